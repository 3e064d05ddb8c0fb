import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromBytes } from '../../server/src/interpreter/bytes';
import { pathOfUri, uriOfPath } from '../../server/src/lsp/uris';

for (const [uri, path] of [
  ['file:///c%3A/Users/me/a%20b/CMakeLists.txt', 'C:/Users/me/a b/CMakeLists.txt'],
  ['file://server/share/a.cmake', '//server/share/a.cmake'],
  ['file:///home/%E6%BC%A2/a%23b.cmake', '/home/漢/a#b.cmake'],
]) {
  test(`${uri} is ${path}, and back`, () => {
    assert.equal(fromBytes(pathOfUri(uri)), path);
    assert.equal(uriOfPath(pathOfUri(uri)), uri);
  });
}

test('other spellings of a drive give the same path', () =>
  assert.equal(pathOfUri('file:///C:/x/../a.cmake'), 'C:/a.cmake'));
test('a URI that is no file has no path', () => assert.equal(pathOfUri('untitled:Untitled-1'), undefined));
