// file(DOWNLOAD) and file(UPLOAD) over HTTP, against a server of the test's own on the loopback interface.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from '../support/differential';

const ROUTES = {
  '/text': (_request, response) => response.end('hello'),
  '/moved': (_request, response) => response.writeHead(302, { location: 'text' }).end(),
  '/loop': (_request, response) => response.writeHead(302, { location: 'loop' }).end(),
  '/missing': (_request, response) => response.writeHead(404).end('not here'),
  '/headers': ({ headers }, response) =>
    response.end(`${headers.authorization} ${headers['x-extra']} ${headers.range}`),
  '/short': (request, response) =>
    response.writeHead(200, { 'content-length': 9 }).write('', () => request.socket.end()),
  'http://127.0.0.1:1/far': (_request, response) => response.end('through the proxy'),
  '/silent': () => {},
  '/closed': (request) => request.socket.end(),
  '/upload': async (request, response) => {
    uploads.push(`${request.method} ${Buffer.concat(await request.toArray())}`);
    response.end();
  },
};
const uploads = [];

const SCRIPT = `
function(fetch path)
  file(DOWNLOAD \${server}/\${path} got STATUS status \${ARGN})
  file(READ got content)
  message("\${path} \${status} [\${content}]")
endfunction()
fetch(text SHOW_PROGRESS)
fetch(moved EXPECTED_MD5 5d41402abc4b2a76b9719d911017c592)
fetch(moved)
fetch(loop)
fetch(missing)
fetch(headers USERPWD me:secret HTTPHEADER "X-Extra: yes" RANGE_START 1 RANGE_END 2)
file(WRITE netrc "machine other login no password no\\nmachine 127.0.0.1\\n  login me password word\\n")
fetch(headers NETRC REQUIRED NETRC_FILE netrc)
fetch(short)
fetch(closed)
fetch(silent TIMEOUT 1)
file(UPLOAD netrc \${server}/upload STATUS status)
file(UPLOAD netrc \${server}/missing STATUS refused)
file(DOWNLOAD \${server}/text LOG log)
string(REGEX MATCH "HTTP/1.1 200 OK" log "\${log}")
message("\${status} \${refused} \${log}")
set(ENV{http_proxy} \${server})
block()
  set(server http://127.0.0.1:1)
  fetch(far)
endblock()
unset(ENV{http_proxy})
string(REPLACE http: https: server \${server})
fetch(text)
`;

test('transfers end as they do in CMake', async (context) => {
  const server = createServer((request, response) => ROUTES[request.url](request, response)).listen(0, '127.0.0.1');
  context.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const args = [`-Dserver=http://127.0.0.1:${server.address().port}`, '-P', 'script.cmake'];
  const run = (program, ...prefix) =>
    promisify(execFile)(program, [...prefix, ...args], {
      cwd: scratchFolder({ 'script.cmake': SCRIPT }),
      env: { PATH: process.env.PATH, CMAKE_LENS_CMAKE: referenceCMake },
    });
  const [expected, actual] = await Promise.all([run(referenceCMake), run(process.execPath, product)]);
  assert.equal(actual.stderr, expected.stderr);
  assert.match(actual.stderr, /through the proxy/);
  assert.match(actual.stdout, /-- \[download 100% complete\]\n$/);
  assert.deepEqual(uploads, [uploads[0], uploads[0]]);
  assert.match(uploads[0], /^PUT machine other/);
});
