// Debian's CMake 3.25, for what later releases changed or removed. Tests that need it are skipped without it.
import { spawnSync } from 'node:child_process';

export const OLD_CMAKE = '/usr/bin/cmake';
export const hasOldCMake = /version 3\.25\./.test(
  spawnSync(OLD_CMAKE, ['--version'], { encoding: 'utf8' }).stdout ?? '',
);
export const needsOldCMake = { skip: !hasOldCMake };
