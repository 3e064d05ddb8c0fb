// What a team shares: the project file, `format`, and reports for CI.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { product, scratchFolder } from '../support/differential';
import { analyse, PROJECT } from '../support/fixture';
import { startServer } from '../support/server';

function project(files) {
  const root = scratchFolder(files);
  return {
    root,
    run: (...args) => spawnSync(process.execPath, [product, ...args], { cwd: root, encoding: 'utf8' }),
    read: (file, encoding = 'utf8') => readFileSync(path.join(root, file), encoding),
  };
}

const MESSY = 'IF(A)\nset(B   1)\nENDIF()\n';
const IF_ENV = 'if(ENV{A})\nendif()\n';

test('format changes files, and with --check only lists them', () => {
  const { run, read } = project({
    'a.cmake': MESSY,
    'wide.cmake': 'if(A)\n    set(B)\nendif()\n',
    'x.cmake.in': MESSY,
  });
  const checked = run('format', '--check');
  assert.deepEqual(
    [checked.status, checked.stdout, read('a.cmake')],
    [1, 'a.cmake\n1 of 2 files would be changed.\n', MESSY],
  );
  assert.equal(run('format').status, 0);
  assert.equal(read('a.cmake'), 'if(A)\n  set(B 1)\nendif()\n');
  assert.equal(run('format', '--check').status, 0);
});

test('format keeps line ends and encodings, and leaves a broken file alone', () => {
  const { root, run, read } = project({ 'broken.cmake': 'IF(A)\nset(B   1\n', 'marked.cmake': '\ufeffSET(A  é)\r\n' });
  writeFileSync(path.join(root, 'latin.cmake'), 'SET(A  é)\n', 'latin1');
  const { status, stderr } = run('format');
  assert.deepEqual([status, stderr], [1, 'cmake-lens format: broken.cmake was left alone: it has a syntax error.\n']);
  assert.deepEqual(
    [read('broken.cmake'), read('marked.cmake'), read('latin.cmake', 'latin1')],
    ['IF(A)\nset(B   1\n', '\ufeffset(A é)\r\n', 'set(A é)\n'],
  );
});

const STYLED = {
  '.editorconfig':
    'root = true\n[*]\nindent_size = 8\n[{CMakeLists.txt,*.cmake}]\nindent_size = 3\n[tabs/**.cmake]\nindent_style = tab\n',
  '.cmake-lens.json': '{ // shared\n "exclude": ["vendor/"], "format": { "commandCase": "unchanged" } }',
  'own/.cmake-lens.json': '{ "format": { "indent": 1, "commandCase": "upper" } }',
  ...Object.fromEntries(['a', 'tabs/deep/a', 'own/a', 'vendor/x/a'].map((name) => [`${name}.cmake`, MESSY])),
};
const FORMATTED = {
  'a.cmake': 'IF(A)\n   set(B 1)\nENDIF()\n',
  'tabs/deep/a.cmake': 'IF(A)\n\tset(B 1)\nENDIF()\n',
  'own/a.cmake': 'IF(A)\n SET(B 1)\nENDIF()\n',
  'vendor/x/a.cmake': MESSY,
};

test('format follows .editorconfig and the project file', () => {
  const { run, read } = project(STYLED);
  run('format');
  for (const [file, text] of Object.entries(FORMATTED)) assert.equal(read(file), text, file);
});

test('the editor follows them too', async (t) => {
  const server = await startServer(scratchFolder(STYLED));
  t.after(() => server.stop());
  const { TextDocument } = await import('vscode-languageserver-textdocument');
  for (const [file, text] of Object.entries(FORMATTED)) {
    await server.open(file, MESSY);
    const edits = await server.request('textDocument/formatting', file, {
      options: { tabSize: 6, insertSpaces: true },
    });
    assert.equal(TextDocument.applyEdits(TextDocument.create('', 'cmake', 0, MESSY), edits), text, file);
  }
});

test('the comments that switch other formatters off are obeyed', () => {
  const text = (spaces) =>
    `set(A${spaces}1)\n# gersemi: off\nSET(B   1)  \n# gersemi: on\nset(C${spaces}1)\n# cmake-format: off\n  set(D   1)\n`;
  const { run, read } = project({ 'a.cmake': text('   ') });
  run('format');
  assert.equal(read('a.cmake'), text(' '));
});

test('the project file sets severities and exclusions, over the settings of the editor', () => {
  const { diagnostics } = analyse(
    {
      'CMakeLists.txt': `${PROJECT}${IF_ENV}include(vendor/v.cmake)\n`,
      'vendor/v.cmake': 'message(WARNING old)\n',
      '.cmake-lens.json': '{ "severity": { "if-env": "error", "x": "loud" }, "exclude": ["vendor"], "colour": 1 }',
    },
    { diagnostics: { severity: { 'if-env': 'off' } } },
  );
  assert.deepEqual(
    diagnostics().map(({ code, severity }) => [code, severity]),
    [['if-env', 1]],
  );
  assert.deepEqual(diagnostics('vendor/v.cmake'), []);
  assert.deepEqual(
    diagnostics('.cmake-lens.json').map(({ message }) => message),
    [
      'The file has no setting "colour". It takes severity, exclude, format.',
      'The severity of "x" must be error, warning, information, hint or off.',
    ],
  );
});

test('check follows the project file, and its own options first', () => {
  const { run } = project({ 'a.cmake': IF_ENV, '.cmake-lens.json': '{ "severity": { "if-env": "error" } }' });
  assert.deepEqual([run('check').status, run('check', '--severity', 'if-env=hint').status], [1, 0]);
});

test('a broken project file stops format', () => {
  const { run, read } = project({ 'a.cmake': MESSY, '.cmake-lens.json': '{\n "exclude": [' });
  const { status, stderr } = run('format');
  assert.deepEqual([status, read('a.cmake')], [2, MESSY]);
  assert.match(stderr, /\.cmake-lens\.json: Line 2 is not valid JSON/);
});

const REPORTED = { 'a b,c.cmake': `${IF_ENV}message(FATAL_ERROR "100%\\n::error::made up")\n` };

test('check --format github keeps each message on one line', () => {
  const { status, stdout } = project(REPORTED).run('check', '--format', 'github');
  const [warning, error, rest] = stdout.split('\n');
  assert.match(warning, /^::warning file=a b%2Cc\.cmake,line=1,col=4,endColumn=10,title=if-env::/);
  assert.match(error, /^::error file=a b%2Cc\.cmake,line=3,.*title=cmake::100%25%0A::error::made up$/);
  assert.deepEqual([status, rest], [1, '']);
});

test('check --format sarif', () => {
  const [{ tool, results }] = JSON.parse(project(REPORTED).run('check', '--format', 'sarif').stdout).runs;
  assert.deepEqual(
    results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level]),
    [
      ['if-env', 'warning'],
      ['cmake', 'error'],
    ],
  );
  assert.deepEqual(results[0].locations[0].physicalLocation, {
    artifactLocation: { uri: 'a%20b%2Cc.cmake' },
    region: { startLine: 1, startColumn: 4, endLine: 1, endColumn: 10 },
  });
});
