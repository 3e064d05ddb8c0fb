// Locates the reference CMake of the cmake-runtime package.
import { chmodSync, readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export const referenceCMake = createRequire(import.meta.url)('cmake-runtime')('cmake');
// The package ships the program without the run bit.
if (!(statSync(referenceCMake).mode & 0o100)) chmodSync(referenceCMake, 0o755);

const share = path.join(referenceCMake, '../../share');
/** Its CMAKE_ROOT: the folder that holds Modules and Help. */
export const referenceRoot = path.join(
  share,
  readdirSync(share).find((name) => name.startsWith('cmake-')),
);
