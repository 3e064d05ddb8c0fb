// The cases are in test/features/lint/<code>.txt. Each starts with `=== name`, and has these parts:
//   the text           a script, which is also tried as the body of a project. `«…»` is each range that is reported.
//   `--- path`         another file. A case whose first part is a CMakeLists.txt is a project only.
//   `--- settings`     as JSON.
//   `--- reports`      a line for each diagnostic: its severity, its code unless it is the file's, and its message.
//   `--- fix: title`   the marked file after that action.
// Nothing else may be reported, so a case without marks is a near miss.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { RULES } from '../../server/src/analysis/lint';
import { codeActions } from '../../server/src/features/fixes';
import { analyse, CURSOR, PROJECT } from '../support/fixture';

const FOLDER = 'test/features/lint';
const LEVELS = ['', 'error', 'warning', 'information', 'hint'];

function readCases(code) {
  const [, ...pieces] = readFileSync(path.join(FOLDER, `${code}.txt`), 'utf8').split(/^=== (.*)\n/m);
  return pairs(pieces).map(([name, body]) => {
    const [script, ...rest] = `${body.trimEnd()}\n`.split(/^--- (.*)\n/m);
    const { settings = '{}', reports = '', ...parts } = Object.fromEntries(pairs(rest));
    const entries = Object.entries(parts).map(([key, text]) => [
      key,
      text.replace('<project>\n', PROJECT).replace('<C project>\n', PROJECT.replace('NONE', 'C')),
    ]);
    const fixes = entries.filter(([key]) => key.startsWith('fix: '));
    const files = Object.fromEntries(entries.filter((entry) => !fixes.includes(entry)));
    return { name, script, files, fixes, reports, settings: JSON.parse(settings) };
  });
}

function pairs(items) {
  return items.flatMap((item, index) => (index % 2 === 0 ? [[item, items[index + 1]]] : []));
}

/** `head` is what was put before the case's own text. */
function verify(code, files, { settings, reports, fixes }, head = '') {
  const names = Object.keys(files);
  const name = names.find((each) => files[each].includes('«')) ?? names[0];
  const text = files[name].replace(/[«»]/g, '');
  const inCache = (content) => content.replaceAll('<root>', fixture.root);
  const fixture = analyse({ ...files, [name]: CURSOR + text }, settings);
  for (const each of names.filter((other) => other.endsWith('CMakeCache.txt')))
    writeFileSync(path.join(fixture.root, each), inCache(files[each]));
  const found = fixture.diagnostics();
  const document = TextDocument.create(fixture.uri, 'cmake', 0, text);

  const headLines = head.split('\n').length - 1;
  const said = found.map(({ severity, code: own, message }) => {
    const words = fixture.tidy(message).replace(/\s*\n\s*/g, ' ');
    const asScript = words
      .replace(/(Line |CMakeLists\.txt:)(\d+)/g, (_, start, line) => start + (line - headLines))
      .replace('CMakeLists.txt:', 'script.cmake:')
      .replace('the top directory', 'the script');
    return `${LEVELS[severity]}${own === code ? '' : ` [${own ?? ''}]`}: ${head ? asScript : words}\n`;
  });
  assert.equal(said.join(''), reports);
  const marks = found.flatMap(({ range: { start, end } }) => [
    { range: { start, end: start }, newText: '«' },
    { range: { start: end, end }, newText: '»' },
  ]);
  assert.equal(TextDocument.applyEdits(document, marks), files[name]);

  for (const [key, fixed] of fixes) {
    const actions = codeActions(fixture.context, found[0].range);
    const action = actions.find(({ title }) => `fix: ${title}` === key);
    assert.ok(action, `${key} is not among: ${actions.map(({ title }) => title).join(', ')}`);
    const result = TextDocument.applyEdits(document, action.edit.changes[fixture.uri]);
    assert.equal(result.replace(head, ''), fixed);
    fixture.engine.setText(fixture.uri, result);
    assert.ok(fixture.diagnostics().length < found.length, `${key} mends nothing`);
    fixture.engine.setText(fixture.uri, text);
  }
}

for (const code of readdirSync(FOLDER).map((name) => path.basename(name, '.txt'))) {
  describe(code, () => {
    for (const each of readCases(code)) {
      const { name, script, files } = each;
      test(name, () => {
        if (script === '') return verify(code, files, each);
        verify(code, { 'script.cmake': script, ...files }, each);
        verify(code, { 'CMakeLists.txt': PROJECT + script, ...files }, each, PROJECT);
      });
    }
  });
}

test('each rule has cases that fire, near misses, a section in the docs and a setting', () => {
  const docs = readFileSync('docs/diagnostics.md', 'utf8');
  const manifest = readFileSync('package.json', 'utf8');
  for (const code of Object.keys(RULES)) {
    const fires = new Set(readCases(code).map(({ reports }) => /^\w+:/m.test(reports)));
    assert.equal(fires.size, 2, code);
    assert.ok(docs.includes(`\n## ${code}\n`), code);
    assert.ok(manifest.includes(`"${code}": {`), code);
  }
});

test('a fix keeps the line ends of the file', () => {
  const text = 'function(f)\r\n\tset(X 1 PARENT_SCOPE) # why\r\n\tmessage("${‸X}")\r\nendfunction()\r\nf()\r\n';
  const { context, position, uri } = analyse(text);
  const edits = codeActions(context, { start: position, end: position }).map(
    ({ edit }) => edit.changes[uri][0].newText,
  );
  assert.deepEqual(edits, [
    '\r\n\tset(X 1)',
    '# cmake-lens: ignore-next-line parent-scope-not-local\r\n\t',
    '# cmake-lens: ignore-file parent-scope-not-local\r\n',
  ]);
});

test('related information leads to the write, in another file too', () => {
  const { diagnostics, uriOf } = analyse({
    'CMakeLists.txt': `${PROJECT}add_subdirectory(sub)\nmessage("\${LIBS}")\n`,
    'sub/CMakeLists.txt': '\nset(LIBS m)\n',
  });
  const [{ location }] = diagnostics()[0].relatedInformation;
  assert.deepEqual([location.uri, location.range.start.line], [uriOf('sub/CMakeLists.txt'), 1]);
});

test('an error in a file that is not open has its code, and can be silenced there', () => {
  const { diagnostics } = analyse({
    'CMakeLists.txt': `${PROJECT}include(a.cmake)\n`,
    'a.cmake': 'mesage(a)\nmesage(b) # cmake-lens: ignore\n',
  });
  assert.deepEqual(
    diagnostics('a.cmake').map(({ code, range }) => [code, range.start.line]),
    [['unknown-command', 0]],
  );
});

describe('a fix is preferred only if it keeps what the code says', () => {
  const fixesAt = (text) => {
    const { context, position } = analyse(text);
    return codeActions(context, { start: position, end: position })
      .filter(({ title }) => !title.startsWith('Silence'))
      .map(({ title, isPreferred }) => title + (isPreferred ? ' (preferred)' : ''));
  };
  const cases = {
    'set(USE_GUI ON)\nif(‸!USE_GUI)\nendif()': ['Change to NOT USE_GUI (preferred)'],
    'set(USE_GUI ON)\nif(‸~USE_GUI)\nendif()': [],
    'set(USE_GUI ON)\nif(NOT ‸!USE_GUI)\nendif()': [],
    'if(‸!A STREQUAL b)\nendif()': ['Change to NOT A'],
    'if(A OR B ‸&& C)\nendif()': ['Change to AND'],
    'if(A ‸== 1)\nendif()': ['Change to STREQUAL', 'Change to EQUAL'],
    'set(DEBUG ON)\nmessage("${‸NDEBUG}")': ['Change to DEBUG'],
    'set(COLOUR red)\nmessage("a ${‸COLOR}")': ['Change to COLOUR (preferred)'],
    'function(enable_tracing)\nendfunction()\n‸disable_tracing()': ['Change to enable_tracing'],
    '‸mesage(a)': ['Change to message (preferred)'],
    'set(A "")\nif(‸${A} AND B)\nendif()': ['Quote ${A}'],
  };
  for (const [text, expected] of Object.entries(cases))
    test(
      text.split('\n').find((line) => line.includes(CURSOR)),
      () => assert.deepEqual(fixesAt(text), expected),
    );
});
