/** The folder that a project is configured into. It lasts until the next run, so that its files can be looked at. */
import { mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { defaultStorageDirectory } from '../../host/installation-storage';

/** Several servers share the storage, so a folder is named after the process that owns it. */
const OWNER = /^(\d+)-/;

function isInUse(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Also removes the folders of this server's earlier runs, and of servers that have ended. */
export async function makeScratchFolder(storageDirectory: string): Promise<string> {
  const parent = path.join(storageDirectory || defaultStorageDirectory(), 'runs');
  await mkdir(parent, { recursive: true });
  for (const name of await readdir(parent)) {
    const owner = OWNER.exec(name)?.[1];
    if (owner === undefined || isInUse(Number(owner))) continue;
    // Windows refuses while a file in it is open. The next run tries again.
    await rm(path.join(parent, name), { recursive: true, force: true }).catch(() => undefined);
  }
  return mkdtemp(path.join(parent, `${process.pid}-`));
}
