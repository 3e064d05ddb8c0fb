// A C compiler for Wine. Debian's MinGW is a Linux program, so `forwarder.c` leaves requests for it in a folder, and
// this module carries them out.
import { execFile, execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const PREFIX = 'x86_64-w64-mingw32-';
const TOOLS = ['gcc', 'ar', 'ranlib', 'windres'];

/** Installs the tools in C:/MinGW/bin, and answers them until the returned watcher is closed. */
export function serveCompiler(driveC) {
  const [programs, requests] = ['bin', 'requests'].map((name) => path.join(driveC, 'MinGW', name));
  for (const folder of [programs, requests]) fs.mkdirSync(folder, { recursive: true });
  const [first, ...others] = TOOLS.map((tool) => path.join(programs, `${tool}.exe`));
  execFileSync(`${PREFIX}gcc`, ['-o', first, fileURLToPath(new URL('forwarder.c', import.meta.url))]);
  for (const other of others) fs.copyFileSync(first, other);

  const forLinux = (word) =>
    word.startsWith('-D') ? word : word.replaceAll('\\', '/').replace(/c:\//gi, `${driveC}/`);
  // Requests stay in place: if one vanished as it is being renamed, Wine would report the renaming as failed.
  const taken = new Set();
  return fs.watch(requests, (_, name) => {
    const request = path.join(requests, name);
    if (!name.endsWith('.request') || taken.has(name)) return;
    taken.add(name);
    const [cwd, program, ...args] = fs.readFileSync(request, 'utf8').split('\0').slice(0, -1).map(forLinux);
    const tool = PREFIX + path.parse(program).name.toLowerCase();
    execFile(tool, args, { cwd, env: { PATH: process.env.PATH, LC_ALL: 'C' } }, (error, stdout, stderr) => {
      fs.writeFileSync(`${request}.partial`, `${error ? 1 : 0}${stdout}\0${stderr}`);
      fs.renameSync(`${request}.partial`, request.replace(/request$/, 'answer'));
    });
  });
}
