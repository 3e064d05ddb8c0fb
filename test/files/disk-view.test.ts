import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { test } from 'node:test';
import { DiskView } from '../../server/src/host/disk-view';
import { SandboxHost } from '../../server/src/host/sandbox';
import { Interpreter } from '../../server/src/interpreter/interpreter';
import { scratchFolder } from '../support/differential';

function setUp() {
  const root = scratchFolder({ 'a.txt': 'one', 'dir/b.txt': 'two', 'other/unseen.txt': '' }).replaceAll('\\', '/');
  const view = new DiskView();
  const sandbox = () => {
    const host = new SandboxHost(view, { workingDirectory: root, environment: new Map() });
    const installation = { version: '4.3.1', root, command: 'cmake', bundled: true };
    const places = { sourceDirectory: root, binaryDirectory: root };
    host.attach(
      new Interpreter({ mode: 'script', host, observer: { message() {} }, commands: {}, installation, ...places }),
    );
    return host;
  };
  const look = (host = sandbox()) => [
    host.readFile(`${root}/a.txt`),
    host.readDirectory(`${root}/dir`).join(),
    host.kindOf(`${root}/other/new.txt`),
    host.canAccess(`${root}/a.txt`, 'read'),
    host.realPath(`${root}/dir/../a.txt`).slice(root.length),
  ];
  assert.deepEqual(look(), ['one', 'b.txt', undefined, true, '/a.txt']);
  return { root, view, sandbox, look };
}

test('a second evaluation makes no system call', (context) => {
  const { view, look } = setUp();
  const spies = ['statSync', 'lstatSync', 'readFileSync', 'readdirSync', 'accessSync'].map((name) =>
    context.mock.method(fs, name),
  );
  syncBuiltinESMExports();
  const calls = () => spies.reduce((total, spy) => total + spy.mock.callCount(), 0);
  look();
  assert.equal(calls(), 0);
  view.revalidate();
  assert.ok(calls() > 0);
});

const CHANGES = [
  ['a file is edited', 'a.txt', (path) => fs.writeFileSync(path, 'longer'), 0, 'longer'],
  ['a listed directory gains a file', 'dir/a.txt', (path) => fs.writeFileSync(path, ''), 1, 'a.txt,b.txt'],
  ['a listed directory is removed', 'dir', (path) => fs.rmSync(path, { recursive: true }), 1, ''],
  ['a missing file appears', 'other/new.txt', (path) => fs.writeFileSync(path, ''), 2, 'file'],
];
for (const [name, file, change, index, expected] of CHANGES) {
  for (const method of ['revalidate', 'invalidate']) {
    test(`${method} notices when ${name}`, () => {
      const { root, view, look } = setUp();
      change(`${root}/${file}`);
      assert.notEqual(look()[index], expected);
      assert.equal(view[method](`${root}/${file}`), true);
      assert.equal(look()[index], expected);
      assert.equal(view.revalidate(), false);
    });
  }
}

test('changes to what nobody looked at do not count', () => {
  const { root, view } = setUp();
  fs.writeFileSync(`${root}/other/unseen.txt`, 'x');
  fs.writeFileSync(`${root}/dir/b.txt`, 'listed, but never read');
  fs.writeFileSync(`${root}/unrelated`, '');
  fs.writeFileSync(`${root}/a.txt`, 'one');
  assert.equal(view.revalidate(), false);
});

test('buffers lie over the disk, and exist even where no file does', () => {
  const { root, view, sandbox, look } = setUp();
  view.setBuffer(`${root}/a.txt`, 'unsaved');
  view.setBuffer(`${root}/dir/new/c.txt`, 'never saved');
  assert.deepEqual(look().slice(0, 2), ['unsaved', 'b.txt,new']);
  assert.equal(sandbox().readFile(`${root}/dir/new/c.txt`), 'never saved');
  view.setBuffer(`${root}/a.txt`, undefined);
  view.setBuffer(`${root}/dir/new/c.txt`, undefined);
  assert.deepEqual(look().slice(0, 2), ['one', 'b.txt']);
});

test('a buffer is found by any path to its file', { skip: process.platform === 'win32' }, () => {
  const { root, view, sandbox } = setUp();
  fs.symlinkSync('dir', `${root}/link`);
  view.setBuffer(`${root}/link/b.txt`, 'unsaved');
  assert.equal(sandbox().readFile(`${root}/dir/b.txt`), 'unsaved');
  assert.equal(sandbox().readFile(`${root}/link/./b.txt`), 'unsaved');
});
