import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { formatExternally } from '../../server/src/lsp/external-formatter';

const file = path.join(__dirname, 'CMakeLists.txt');
const fake = (script, more = {}) => ({ name: 'gersemi', command: [process.execPath, '-e', script, '--'], ...more });
const upperCase = fake('process.stdout.write(fs.readFileSync(0, "utf8").toUpperCase())');

test('the text goes through stdin and stdout', async () => {
  assert.equal(await formatExternally(upperCase, 'é("$(x)")\n', file), 'É("$(X)")\n');
});

test('line ends and the byte-order mark are kept', async () => {
  assert.equal(await formatExternally(upperCase, '\ufeffa()\r\nb()\r\n', file), '\ufeffA()\r\nB()\r\n');
});

test("it is told to read stdin, in the file's folder", async () => {
  const output = await formatExternally(fake('console.log(process.argv[1], process.cwd())'), '', file);
  assert.equal(output, `- ${realpathSync(__dirname)}\n`);
});

test('a file that is in no folder can be formatted', async () => {
  assert.equal(await formatExternally(upperCase, 'a()', path.join(__dirname, 'absent/new.cmake')), 'A()');
});

const failures = {
  'a missing program': [{ name: 'cmake-format', command: [path.join(__dirname, 'absent')] }, /not found.*cmakelang/],
  'a failure': [fake('console.error("bad line"); process.exit(3)'), /gersemi failed with exit code 3\. bad line$/],
  'no output': [fake(''), /gersemi printed nothing/],
  'a hang': [fake('setInterval(() => {}, 1000)', { timeLimitMs: 100 }), /did not finish within 0\.1 s/],
};
for (const [name, [formatter, message]] of Object.entries(failures)) {
  test(`${name} is a clear error`, () =>
    assert.rejects(formatExternally(formatter, 'a()\n'.repeat(100_000), file), message));
}
