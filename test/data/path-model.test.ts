// The rules for Windows paths that need no disk. test/windows/ compares their effects with cmake.exe.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toBytes } from '../../server/src/interpreter/bytes';
import { pathStyle } from '../../server/src/interpreter/path-style';
import { directoryOf, fileNameOf, isInside, isSamePath, relativePath } from '../../server/src/interpreter/paths';

const [windows, macOS, linux] = ['win32', 'darwin', 'linux'].map((platform) => pathStyle({ platform }));

test('a backslash separates names only in a Windows path', () => {
  assert.deepEqual(['C:\\a\\b', 'C:/a\\b', '\\\\server\\a\\b', '/a\\b'].map(fileNameOf), ['b', 'b', 'b', 'a\\b']);
  assert.deepEqual(['C:\\a\\b', 'C:\\a', '/a\\b'].map(directoryOf), ['C:\\a', 'C:\\', '/']);
});

test('comparing ignores letter case only in a Windows path', () => {
  assert.ok(isInside('c:/SRC/a', 'C:/src') && isInside('//Server/share/a', '//server/Share'));
  assert.ok(!isInside('/SRC/a', '/src') && !isInside('c:/srcs', 'C:/src') && !isInside('d:/src/a', 'C:/src'));
  assert.ok(isSamePath('c:/a', 'C:/A') && !isSamePath('/a', '/A'));
  assert.equal(relativePath('c:/t/u', 'C:/T/X'), '../X');
  assert.equal(relativePath('c:/t', 'D:/t/x'), 'D:/t/x');
});

test('what is absolute depends on the host', () => {
  const paths = ['\\a', 'c:a', '~/a', 'a'];
  assert.deepEqual(
    paths.filter((path) => windows.isAbsolute(path)),
    ['\\a', 'c:a'],
  );
  assert.deepEqual(
    paths.filter((path) => linux.isAbsolute(path)),
    ['~/a'],
  );
});

test('macOS takes both encodings of an accent for one name, and Windows does not', () => {
  const count = (style) => new Set(['É', 'é', 'e\u0301'].map((name) => style.keyOf(toBytes(name)))).size;
  assert.deepEqual([macOS, windows, linux].map(count), [1, 2, 3]);
});

test('respelling leaves a server and its share alone', () => {
  const listed = (path) => (path.endsWith('missing') ? undefined : fileNameOf(path).toUpperCase());
  assert.equal(windows.respell('//server/share/a/missing', listed), '//server/share/A/missing');
  assert.equal(windows.respell('c:/a/b', listed), 'C:/A/B');
  assert.equal(linux.respell('/a/b', listed), '/a/b');
});
