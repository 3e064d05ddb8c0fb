/**
 * Advisory locks, which Node cannot ask the system for. The installed CMake holds one on our behalf. Without it, a
 * lock is a marker in the temporary folder that names the process holding it, which excludes other runs of ours.
 */
import fs = require('node:fs');
import { fromBytes } from '../interpreter/bytes';
import { canAccess, realPath } from './disk';
import { hostError, load, makeTemporaryDirectory, orHostError, orUndefined, sleep } from './system-calls';

type Release = () => void;

const RETRY_MILLISECONDS = 5;
/** How long the installed CMake may take to start or to end. */
const PATIENCE_SECONDS = 20;

/**
 * It holds the lock until its input is closed, as that is when we end. Every system has `sort` to read that input,
 * except Wine, and newer releases of CMake can read it themselves.
 */
const HOLDER = `file(LOCK "\${path}" RESULT_VARIABLE result \${timeout})
file(WRITE "\${CMAKE_CURRENT_LIST_DIR}/result" "\${result}\\n")
if(CMAKE_VERSION VERSION_LESS 3.29)
  execute_process(COMMAND sort OUTPUT_QUIET)
else()
  execute_process(COMMAND "\${CMAKE_COMMAND}" -E cat - OUTPUT_QUIET)
endif()
file(LOCK "\${path}" RELEASE)
file(REMOVE_RECURSE "\${CMAKE_CURRENT_LIST_DIR}")
`;

function waitUntil(test: () => boolean, seconds: number): boolean {
  const deadline = Date.now() + seconds * 1000;
  while (!test()) {
    if (Date.now() >= deadline) return false;
    sleep(RETRY_MILLISECONDS);
  }
  return true;
}

function lockThroughCMake(path: string, seconds: number, command: string): Release | undefined {
  const folder = fromBytes(makeTemporaryDirectory());
  orHostError(() => fs.writeFileSync(`${folder}/lock.cmake`, HOLDER));
  const timeout = Number.isFinite(seconds) ? `TIMEOUT;${seconds}` : '';
  const args = [`-Dpath=${fromBytes(path)}`, `-Dtimeout=${timeout}`, '-P', `${folder}/lock.cmake`];
  const holder = load
    .processes()
    .spawn(fromBytes(command), args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
  holder.unref();
  const result = (): string => orUndefined(() => fs.readFileSync(`${folder}/result`, 'latin1')) ?? '';
  const release = (): void => {
    holder.stdin.destroy();
    waitUntil(() => !fs.existsSync(`${folder}/result`), PATIENCE_SECONDS);
  };
  waitUntil(() => result().endsWith('\n'), seconds + PATIENCE_SECONDS);
  const outcome = result().trimEnd();
  if (outcome === '0') return release;
  release();
  if (outcome === '' || outcome === 'Timeout reached') return undefined;
  throw hostError('ENOLCK', outcome);
}

const held = new Set<string>();

function markerFor(path: string): string {
  const digest = load.crypto().createHash('sha1').update(realPath(path), 'latin1').digest('hex');
  return `${load.os().tmpdir()}/cmake-lens-${digest}.lock`;
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function claim(marker: string): boolean {
  const holder = Number(orUndefined(() => fs.readFileSync(marker, 'latin1')));
  if (holder > 0 && !isAlive(holder)) orHostError(() => fs.rmSync(marker, { force: true }));
  return orHostError(() => {
    try {
      fs.writeFileSync(marker, String(process.pid), { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw error;
    }
  });
}

function unclaim(marker: string): void {
  if (held.delete(marker)) fs.rmSync(marker, { force: true });
  if (held.size === 0) process.off('exit', releaseAll);
}

function releaseAll(): void {
  held.forEach(unclaim);
}

function lockByMarker(path: string, seconds: number): Release | undefined {
  const marker = markerFor(path);
  if (!waitUntil(() => claim(marker), seconds)) return undefined;
  if (held.size === 0) process.on('exit', releaseAll);
  held.add(marker);
  return () => unclaim(marker);
}

export function lockFile(path: string, seconds: number, cmakeCommand: string | undefined): Release | undefined {
  const hasCMake = cmakeCommand !== undefined && canAccess(cmakeCommand, 'execute');
  return hasCMake ? lockThroughCMake(path, seconds, cmakeCommand) : lockByMarker(path, seconds);
}
