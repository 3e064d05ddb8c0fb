/**
 * Advisory locks. Node cannot ask the system for one, so a lock is a marker in the temporary folder that names the
 * process holding it. It excludes other runs of ours, but not CMake itself.
 */
import * as fs from 'node:fs';
import { realPath } from './disk';
import { load, orHostError, orUndefined, sleep } from './system-calls';

const RETRY_MILLISECONDS = 50;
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

function release(marker: string): void {
  if (held.delete(marker)) fs.rmSync(marker, { force: true });
  if (held.size === 0) process.off('exit', releaseAll);
}

function releaseAll(): void {
  held.forEach(release);
}

export function lockFile(path: string, seconds: number): (() => void) | undefined {
  const marker = markerFor(path);
  const deadline = Date.now() + seconds * 1000;
  while (!claim(marker)) {
    if (Date.now() >= deadline) return undefined;
    sleep(RETRY_MILLISECONDS);
  }
  if (held.size === 0) process.on('exit', releaseAll);
  held.add(marker);
  return () => release(marker);
}
