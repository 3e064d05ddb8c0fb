// Semantic tokens, inlay hints and dimming, each drawn into the text.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { inactiveRegions } from '../../server/src/features/inactive-regions';
import { inlayHints } from '../../server/src/features/inlay-hints';
import { semanticTokens, TOKEN_LEGEND } from '../../server/src/features/semantic-tokens';
import { analyse } from '../support/fixture';

/** `expected` is the script with what `draw` adds to it, in `«»`. */
function check(title, draw, expected, settings = {}) {
  test(title, () => {
    const text = expected.replace(/«[^»]*»/g, '');
    const marks = draw(analyse(text, settings).context).map(([at, mark]) => ({
      range: { start: at, end: at },
      newText: `«${mark}»`,
    }));
    assert.equal(TextDocument.applyEdits(TextDocument.create('', 'cmake', 0, text), marks), expected);
  });
}

function tokens(context) {
  const { data } = semanticTokens(context);
  const marks = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    character = data[at] > 0 ? data[at + 1] : character + data[at + 1];
    line += data[at];
    const modifiers = TOKEN_LEGEND.tokenModifiers.filter((_, bit) => data[at + 4] & (1 << bit));
    marks.push([
      { line, character: character + data[at + 2] },
      [TOKEN_LEGEND.tokenTypes[data[at + 3]], ...modifiers].join('.'),
    ]);
  }
  return marks;
}
const hints = (context) => inlayHints(context).map(({ position, label }) => [position, label]);
const dimmed = (context) =>
  inactiveRegions(context).flatMap(({ start, end }) => [
    [start, 'dim'],
    [end, 'end'],
  ]);

check(
  'tokens of definitions and conditions',
  tokens,
  `macro«keyword»(m«macro.declaration» p«parameter.declaration»)
  if«keyword»(NOT«keyword» A«variable» STREQUAL«keyword» text OR«keyword» "😀\${p«parameter»}")
  endif«keyword»()
endmacro«keyword»()
m«macro»(APPEND)`,
);
check(
  'a word is a keyword only where the command takes it as one',
  tokens,
  `list«function.defaultLibrary»(APPEND«enumMember» L«variable.modification» APPEND \${A_\${CMAKE_VERSION«variable.defaultLibrary»}})
set_target_properties«function.defaultLibrary»(app«class» PROPERTIES«enumMember» FOLDER«property» FOLDER)
include«function.defaultLibrary»(CTest«namespace» OPTIONAL«enumMember»`,
);
check(
  'each level of a generator expression is coloured',
  tokens,
  `message«function.defaultLibrary»("$<«keyword»$<«keyword»CONFIG«function.defaultLibrary»:Debug«enumMember»>«keyword»:a>«keyword»>b")
message«function.defaultLibrary»($<«keyword»TARGET_PROPERTY«function.defaultLibrary»:app«class»,TYPE«property»>«keyword»)`,
);
check(
  'hints',
  hints,
  `set(A 1)
set(E "")
string(TOUPPER b B«= B»)
foreach(i 1 2)
  message(\${i}«= 1 | 2» "\${E}"«= ""» \${N}«= unset» \${X_\${A}}«= unset» \${CMAKE_CURRENT_LIST_DIR})
endforeach()
string(CONCAT TEXT "two\\nlines" \${B})
list(GET A 5 FAILS)
string(RANDOM R)
message("in a string: \${A}" in_a_name_\${A} \${A}/path "\${R}")
option(SAID "" ON)
option(IMPLIED "")
option(COMPUTED "" "\${A}"«= 1»)
string(REPEAT ab 50 LONG«= abababababababababababababab…»)
string(REGEX MATCH "a pattern that fills the whole hint [0-9]" MATCHED "a pattern that fills the whole hint 12")
message(\${MATCHED})
if(NO)
  message(\${A})
endif()`,
);
check('hints have a switch', hints, 'set(A 1)\nmessage(${A})', { inlayHints: { enabled: false } });
check(
  'only branches that are certainly not taken are dimmed',
  dimmed,
  `string(RANDOM U)
if(NO)
  «dim»if(U)
    set(A 1)
  endif()«end»
elseif(U)
  set(A 2)
elseif(TRUE)
  set(A 3)
else()
  «dim»set(A 4)«end»
endif()
if(A B)
  set(A 5)
endif()`,
);
check('dimming has a switch', dimmed, 'if(NO)\nset(A 1)\nendif()', { dimInactiveBranches: false });
