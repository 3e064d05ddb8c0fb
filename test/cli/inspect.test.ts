// `cmake-lens check` and `cmake-lens explain`, as built.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from '../support/differential';
import { PROJECT } from '../support/fixture';

function run(cwd, command, ...args) {
  const all = [product, command, '--cmake', referenceCMake, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, all, { cwd, encoding: 'utf8' });
  return { status, stdout: stdout.replace(/(?<=sub)\\+/g, '/'), stderr };
}

describe('check', () => {
  const root = scratchFolder({
    'CMakeLists.txt': `${PROJECT}add_subdirectory(sub)\nif(BROKEN)\n\tmesage(a)\nendif()\nfile(WRITE made.txt "")\n`,
    'CMakePresets.json': '{ "version": 3, "configurePresets": [{ "name": "b", "cacheVariables": { "BROKEN": "1" } }] }',
    'sub/CMakeLists.txt': 'set(COLOUR red)\nmessage("色 ${COLOR}")\n',
    'unused.cmake': 'message(FATAL_ERROR "\x1b[2Jneeds its caller")\n',
  });
  const codes = (...args) => {
    const { status, stdout } = run(root, 'check', '--json', ...args);
    return [status, ...JSON.parse(stdout).map(({ severity, code }) => `${severity} ${code}`)];
  };

  test('prints excerpts, fails on an error, and writes nothing', () => {
    assert.deepEqual(run(root, 'check', '-DBROKEN=1'), {
      status: 1,
      stderr: '',
      stdout: `CMakeLists.txt:5:2: error: Unknown CMake command "mesage". Did you mean "message"? [unknown-command]
    5 |     mesage(a)
      |     ^^^^^^

sub/CMakeLists.txt:2:14: warning: COLOR is never set. Did you mean COLOUR, which is "red"? [misspelled-variable]
    2 | message("色 \${COLOR}")
      |               ^^^^^
  sub/CMakeLists.txt:1: note: COLOUR is set here

Checked 2 files: 1 error, 1 warning. Left out 1 file that no project uses (see --all).
`,
    });
    assert.deepEqual(readdirSync(root).sort(), ['CMakeLists.txt', 'CMakePresets.json', 'sub', 'unused.cmake']);
  });

  test('gives a file the context of its project, as JSON', () => {
    const { status, stdout } = run(`${root}/sub`, 'check', '--format', 'json', 'CMakeLists.txt');
    const file = 'CMakeLists.txt';
    assert.equal(status, 0);
    assert.deepEqual(JSON.parse(stdout), [
      {
        ...{ file, line: 2, column: 14, endLine: 2, endColumn: 19 },
        severity: 'warning',
        code: 'misspelled-variable',
        message: 'COLOR is never set. Did you mean COLOUR, which is "red"?',
        related: [{ file, line: 1, column: 1, endLine: 1, endColumn: 16, message: 'COLOUR is set here' }],
      },
    ]);
  });

  test('takes a preset, severities and the level to fail on', () => {
    assert.deepEqual(codes('--preset', 'b', '--severity', 'misspelled-variable=off'), [1, 'error unknown-command']);
    assert.deepEqual(codes('--fail-on', 'warning'), [1, 'warning unknown-command', 'warning misspelled-variable']);
  });

  test('colours on request, and lets no escape of the project through', () => {
    const { status, stdout } = run(root, 'check', '--all', '--color', 'always');
    assert.equal(status, 1);
    assert.ok(stdout.includes('\x1b[1;31merror:\x1b[0m \ufffd[2Jneeds its caller'), stdout);
    assert.ok(!stdout.includes('\x1b[2J'));
  });

  test('checks the scripts of a folder without a project, and ends an endless one', () => {
    const folder = scratchFolder({
      'a.cmake': 'set(s x)\nwhile(1)\nstring(APPEND s "${s}")\nendwhile()\n',
      'b.cmake': '',
    });
    assert.match(run(folder, 'check').stdout, /a value grew beyond[^]*Checked 2 files: 1 warning\.\n$/);
  });

  for (const [args, complaint] of [
    [['nowhere'], '"nowhere" does not exist'],
    [['--fast'], "Unknown option '--fast'"],
    [['--format', 'xml'], '--format must be one of text, json'],
    [['--severity', 'if-env=loud'], 'not "loud"'],
    [['--preset', 'none'], 'no usable configure preset "none"'],
  ]) {
    test(`refuses ${args.join(' ')}`, () => {
      const { status, stdout, stderr } = run(root, 'check', ...args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.ok(stderr.includes(complaint), stderr);
    });
  }
});

describe('explain', () => {
  const root = scratchFolder({
    'CMakeLists.txt': `${PROJECT}set(X a)\nfunction(f)\n  set(X lost)\nendfunction()\nf()\nadd_subdirectory(sub)\n`,
    'sub/CMakeLists.txt': 'list(APPEND X b)\n\nif(FALSE)\n  message(never)\nendif()\n',
  });
  const valuesAt = (name, place, ...args) =>
    JSON.parse(run(root, 'explain', name, '--at', place, '--json', ...args).stdout).values;

  test('prints the value and its trace, on a line that does not name it', () => {
    const { status, stdout } = run(root, 'explain', 'X', '--at', 'sub/CMakeLists.txt:2');
    assert.equal(status, 0);
    const rows = stdout.split('\n').filter((line) => /^(?:X|[├└])/.test(line));
    const expected = [/^X = "a;b"/, /^├─ "a" by set.*CMakeLists\.txt:3/, /^├─ "lost".*scope ended/, /^└─ \+ b by list/];
    assert.equal(rows.length, expected.length, stdout);
    rows.forEach((row, index) => assert.match(row, expected[index]));
  });

  test('answers for an assignment, the cache, an unset name and a line never reached', () => {
    assert.deepEqual(valuesAt('X', 'CMakeLists.txt:5'), [{ state: 'known', value: 'lost' }]);
    assert.deepEqual(valuesAt('CACHE{X}', 'CMakeLists.txt:7', '-D', 'X=given'), [{ state: 'known', value: 'given' }]);
    assert.deepEqual(valuesAt('${Y}', 'CMakeLists.txt:7'), [{ state: 'unset' }]);
    assert.deepEqual(valuesAt('X', 'sub/CMakeLists.txt:4'), []);
  });

  for (const [args, complaint] of [
    [['X'], '--at <file>:<line>'],
    [['--at', 'CMakeLists.txt:1'], 'name of one variable'],
    [['X', '--at', 'CMakeLists.txt:99'], 'has no line 99'],
    [['X', '--at', 'sub:1'], 'not a list file'],
  ]) {
    test(`refuses ${args.join(' ')}`, () => {
      const { status, stderr } = run(root, 'explain', ...args);
      assert.equal(status, 2);
      assert.ok(stderr.includes(complaint), stderr);
    });
  }
});

test('no control character of a project reaches the terminal, and JSON keeps its value', () => {
  const value = 'a\x1b[2J\x9b2J\x7f\u202e\u2066\x07b';
  const root = scratchFolder({ 'a.cmake': `set(A "${value}")\nmessage(WARNING "${value}")\n` });
  const explain = ['explain', 'A', '--at', 'a.cmake:2'];
  for (const args of [['check'], ['check', '--json'], explain, [...explain, '--json'], ['check', value]]) {
    const { stdout, stderr } = run(root, ...args);
    assert.match(stdout + stderr, /2J/);
    assert.doesNotMatch(stdout + stderr, /[\x07\x1b\x7f\x9b\u202e\u2066]/, args.join(' '));
  }
  assert.equal(JSON.parse(run(root, 'check', '--json').stdout)[0].message, value);
});
