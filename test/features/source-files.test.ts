// List files follow the source files: renamed, added and deleted.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { addSourceActions } from '../../server/src/features/add-source';
import { codeActions } from '../../server/src/features/fixes';
import { editsForRenames } from '../../server/src/features/navigation/file-renames';
import { scratchFolder } from '../support/differential';
import { analyse, PROJECT, withoutCursors } from '../support/fixture';
import { startServer } from '../support/server';

/** The new text of each file that an edit changes. */
function applied(files, { uriOf }, edit) {
  const changed = Object.entries(files).flatMap(([name, text]) => {
    const document = TextDocument.create('', 'cmake', 0, withoutCursors(text).text);
    const edits = edit?.changes[uriOf(name)];
    return edits ? [[name, TextDocument.applyEdits(document, edits).replace(PROJECT, '')]] : [];
  });
  return Object.fromEntries(changed);
}

function renaming(title, lists, others, renames, expected) {
  test(title, () => {
    const files = { ...lists, ...Object.fromEntries(others.map((name) => [name, ''])) };
    files['CMakeLists.txt'] = PROJECT + files['CMakeLists.txt'];
    const fixture = analyse(files);
    const pairs = Object.entries(renames).map(([from, to]) => ({
      from: `${fixture.root}/${from}`,
      to: `${fixture.root}/${to}`,
    }));
    assert.deepEqual(applied(files, fixture, editsForRenames(fixture.context, pairs)), expected);
  });
}

const spellings = (name) => `add_custom_target(t SOURCES src/${name} "\${CMAKE_SOURCE_DIR}/src/${name}" other/a.c)
set(L src/${name})\nif(NO)\nlist(APPEND L src/${name})\nendif()\nmessage("see src/a.c")\nadd_subdirectory(src)`;
renaming(
  'a renamed file, in each spelling and on branches that are not taken',
  { 'CMakeLists.txt': spellings('a.c'), 'src/CMakeLists.txt': 'set(M a.c)' },
  ['src/a.c', 'other/a.c'],
  { 'src/a.c': 'src/b.c' },
  { 'CMakeLists.txt': spellings('b.c'), 'src/CMakeLists.txt': 'set(M b.c)' },
);
const folder = (name) => `add_subdirectory(${name})\nset(DIR \${CMAKE_SOURCE_DIR}/${name})\nset(L \${DIR}/a.c)
target_include_directories(lib INTERFACE ${name} $<BUILD_INTERFACE:\${CMAKE_SOURCE_DIR}/${name}>)\nset(TARGETS lib)`;
const inFolder = (up) => `add_library(lib INTERFACE a.c ${up}common.h)`;
renaming(
  'a moved folder, with the paths that lead out of it, but not the target of its name',
  { 'CMakeLists.txt': folder('lib'), 'lib/CMakeLists.txt': inFolder('../') },
  ['lib/a.c', 'common.h'],
  { lib: 'src/core' },
  { 'CMakeLists.txt': folder('src/core'), 'lib/CMakeLists.txt': inFolder('../../') },
);
renaming(
  'a module, and a name that needs quotes',
  { 'CMakeLists.txt': 'set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\ninclude(Old)\nset(L a.c)' },
  ['Old.cmake', 'a.c'],
  { 'Old.cmake': 'New.cmake', 'a.c': 'my $a.c' },
  { 'CMakeLists.txt': 'set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\ninclude(New)\nset(L "my \\$a.c")' },
);

test('the server answers workspace/willRenameFiles with no file open', async (t) => {
  const server = await startServer(scratchFolder({ 'CMakeLists.txt': `${PROJECT}set(L a.c)`, 'a.c': '' }));
  t.after(() => server.stop());
  const files = [{ oldUri: server.uriOf('a.c'), newUri: server.uriOf('b.c') }];
  const { changes } = await server.connection.sendRequest('workspace/willRenameFiles', { files });
  assert.equal(changes[server.uriOf('CMakeLists.txt')][0].newText, 'b.c');
});

test('a source that no target has can be added, in the layout of the list', () => {
  const list = (added) => `file(GLOB G g*.c)\nadd_library(g INTERFACE \${G})\nif(NO)\nset(W win.c)\nendif()
add_library(‸app STATIC\n  src/a.c # first\n${added})`;
  const sources = Object.fromEntries(
    ['src/a.c', 'src/new.c', 'src/notes.txt', 'win.c', 'globbed.c'].map((name) => [name, '']),
  );
  const files = { 'CMakeLists.txt': PROJECT + list(''), ...sources };
  const fixture = analyse(files);
  const actions = addSourceActions(fixture.context, fixture.position);
  assert.deepEqual(
    actions.map(({ title }) => title),
    ['Add src/new.c to app'],
  );
  assert.equal(applied(files, fixture, actions[0].edit)['CMakeLists.txt'], withoutCursors(list('  src/new.c\n')).text);
});

for (const [where, before, after] of [
  ['the command', 'add_custom_target(t SOURCES a.c ‸gone.c)', 'add_custom_target(t SOURCES a.c)'],
  [
    'a variable',
    'set(L\n  gone.c\n  a.c)\nadd_custom_target(t SOURCES ‸${L})',
    'set(L\n  a.c)\nadd_custom_target(t SOURCES ${L})',
  ],
]) {
  test(`a deleted source can be removed from ${where}`, () => {
    const files = { 'CMakeLists.txt': PROJECT + before, 'a.c': '' };
    const fixture = analyse(files);
    const actions = codeActions(fixture.context, { start: fixture.position, end: fixture.position });
    const { edit, isPreferred } = actions.find(({ title }) => title === 'Remove gone.c from the sources');
    assert.deepEqual([applied(files, fixture, edit)['CMakeLists.txt'], isPreferred], [after, undefined]);
  });
}
