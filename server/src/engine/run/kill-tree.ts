import { spawnSync } from 'node:child_process';
import path from 'node:path';

const TASKKILL_TIMEOUT_MS = 10_000;

/** Ends a process and all that it started. Outside Windows it has to lead a process group. False if that failed. */
export function killTree(pid: number): boolean {
  if (process.platform === 'win32') {
    const taskkill = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    const options = { stdio: 'ignore', windowsHide: true, timeout: TASKKILL_TIMEOUT_MS } as const;
    return spawnSync(taskkill, ['/pid', String(pid), '/t', '/f'], options).status === 0;
  }
  try {
    return process.kill(-pid, 'SIGKILL');
  } catch (error) {
    // They have all ended already.
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}
