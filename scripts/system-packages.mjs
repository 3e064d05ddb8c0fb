// The programs that tests compare with or run, and the Debian packages that have them.
import { existsSync } from 'node:fs';
import path from 'node:path';

const PACKAGES = {
  '/usr/bin/cmake': 'cmake',
  'g++': 'g++',
  make: 'make',
  ninja: 'ninja-build',
  'pkg-config': 'pkg-config',
  git: 'git',
  python3: 'python3',
  'arm-none-eabi-gcc': 'gcc-arm-none-eabi',
};

/** A sentence that names the packages which this machine lacks. Undefined if it has them all. */
export function missingPackagesNote() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const isInstalled = (program) =>
    folders.some((folder) => ['', '.exe'].some((ending) => existsSync(path.resolve(folder, program + ending))));
  const missing = Object.keys(PACKAGES).filter((program) => !isInstalled(program));
  if (missing.length === 0) return undefined;
  const packages = missing.map((program) => PACKAGES[program]).join(' ');
  return `Some tests need ${missing.join(', ')}. On Debian or Ubuntu: apt-get install ${packages}`;
}
