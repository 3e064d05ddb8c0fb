import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyse, PROJECT } from '../support/fixture';

const UNKNOWN = 'execute_process(COMMAND a OUTPUT_VARIABLE U)\n';
const OWN_CODES = [undefined, 'syntax', 'unmatched-block', 'unknown-command', 'limit', 'encoding'];

/** Each expected problem is `severity line:from-to` and the start of its message. */
function check(title, input, ...expected) {
  test(title, () => {
    const found = analyse(input)
      .diagnostics()
      .filter(({ code }) => OWN_CODES.includes(code));
    const lines = found.map(({ severity, range: { start, end }, message }, index) =>
      `${['error', 'warning'][severity - 1]} ${start.line + 1}:${start.character}-${end.character} ${message}`.slice(
        0,
        expected[index]?.length,
      ),
    );
    assert.deepEqual(lines, expected);
  });
}

check('a clean script', 'set(A 1)\nmessage(STATUS "${A}")');
check(
  'an error of a command, in CMake’s words',
  'set(L a)\n  list(GET L 5 x)',
  'error 2:2-17 list index: 5 out of range (-1, 0)',
);
check(
  'an unknown command is marked by its name',
  'nosuchcommand(a b)',
  'error 1:0-13 Unknown CMake command "nosuchcommand".',
);
check('a bad reference is marked by its argument', 'message(a "${b" c)', 'error 1:10-15 Syntax error in cmake code');
check(
  'a reference left open where nothing runs',
  'if(NO)\nmessage("${b")\nendif()',
  'warning 2:8-13 There is an unterminated variable reference.',
);
check('a warning', 'message(WARNING "take care")', 'warning 1:0-28 take care');
check('two separate mistakes', 'list(NOPE a)\nmath(EXPR a "1/0")', 'error 1:0-12 list', 'error 2:0-18 math');
check(
  'nothing after FATAL_ERROR is certainly reached',
  'message(FATAL_ERROR one)\nmessage(FATAL_ERROR two)',
  'error 1:0-24 one',
);
check('an error in a loop shows once', 'foreach(i 1 2 3)\nmessage(WARNING same)\nendforeach()', 'warning 2:0-21 same');
check(
  'the inner of two blocks lacks its end',
  'if(A)\n  if(B)\n    set(C 1)\nendif()',
  'error 2:2-4 Flow control statements are not properly nested: this if() has no endif().',
);
check(
  'a stray end',
  'set(A 1)\nendforeach()',
  'error 2:0-10 Flow control statements are not properly nested: this endforeach() has no foreach().',
);
check('a half-typed line reddens only itself', 'include(\nset(A 1)\nmessage(${A})', 'error 1:');
check('nothing on an undecided path', `${UNKNOWN}if(U)\nmessage(FATAL_ERROR no)\nelse()\nlist(NOPE a)\nendif()`);
check('nothing after an undecided return()', `${UNKNOWN}if(U)\nreturn()\nendif()\nmessage(FATAL_ERROR no)`);
check('a command that unread code may define', `${UNKNOWN}include(\${U})\nfrom_there()`);
check('a module that nothing includes yet', 'target_link_libraries(app PRIVATE m)\nhelper_of_the_includer()');
check('the placeholders of a template', {
  'Config.cmake.in': '@PACKAGE_INIT@\nif(@WITH_X@)\n  check_required_components(X)\nendif()',
});
check(
  'a minimum version that is too old is reported, and evaluation goes on',
  { 'CMakeLists.txt': 'cmake_minimum_required(VERSION 2.8)\nproject(Old NONE)\nmessage(WARNING later)' },
  'error 1:0-35 Compatibility with CMake < 3.5 has been removed',
  'warning 3:0-22 later',
);
check(
  'an error in a standard module goes to the command that led there',
  {
    'CMakeLists.txt': `${PROJECT}include(CMakePackageConfigHelpers)\nwrite_basic_package_version_file(v.cmake VERSION 1 NOPE)`,
  },
  'error 4:0-56 Unknown keywords given to WRITE_BASIC_CONFIG_VERSION_FILE',
);

check(
  'a size check does not hide later mistakes',
  {
    'CMakeLists.txt':
      'cmake_minimum_required(VERSION 3.25)\nproject(P C)\ninclude(CheckTypeSize)\ncheck_type_size(int N)\nnosuchcommand()',
  },
  'error 5:0-13 Unknown CMake command',
);

test('the call stack is related information, and a file that is not open gets its problems too', () => {
  const { diagnostics, tidy } = analyse({
    'CMakeLists.txt': `${PROJECT}include(f.cmake)\n‸f()`,
    'f.cmake': 'function(f)\n  message(SEND_ERROR bad)\nendfunction()',
  });
  const [{ message, relatedInformation }] = diagnostics('f.cmake');
  const stack = relatedInformation.map(
    ({ location, message }) => `${tidy(location.uri)}:${location.range.start.line + 1} ${message}`,
  );
  assert.deepEqual([message, stack], ['bad', ['CMakeLists.txt:4 called from f()']]);
});

const CR = 'The lines of this file end in CR alone, so CMake sees one line.';
check(
  'CR line ends after a comment',
  '# A script\rmessage(a)\r',
  `warning 1:0-10 ${CR} Save it with LF or CRLF line ends. Now all`,
);
check('CR line ends without one', 'set(A 1)\rset(B 1)\r', `warning 1:0-8 ${CR}`, 'error 2:0-3 Parse error');
check('one CR that hides a command', 'set(A 1)\n# why\r  set(B 1)\n', 'warning 3:2-10 CMake takes this for part');
check('one CR that hides an argument', 'set(A # why\r b\n)', 'warning 2:1-2 CMake takes this for part');
check(
  'one CR between commands',
  'set(A 1)\rset(B 1)\n',
  'warning 2:0-3 The line above ends in CR',
  'error 2:0-3 Parse',
);
check('a CR that does no harm', '# a\r# b\r\r\nset(A "x\ry"\rz)\n#[[a\rb]]\n');
check('a no-break space', 'set(A\u00a0b)\nset(B "a\u00a0b")', 'warning 1:5-6 U+00A0 is not a space');

test('UTF-16 without a byte-order mark is named', () => {
  const [first] = analyse(Buffer.from('# A script\nset(A 1)\n', 'utf16le').toString('latin1')).diagnostics();
  assert.match(first.message, /seems to be UTF-16/);
});

test('CR line ends are reported although the editor has converted them', () => {
  const { engine, uri, diagnostics } = analyse('# A script\rmessage(a)\r');
  engine.setText(uri, '# A script\nmessage(a)\n');
  assert.deepEqual(
    diagnostics().map(({ message }) => message.startsWith(CR)),
    [true],
  );
});
