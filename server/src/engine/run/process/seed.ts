/** Starts a scratch folder from the user's build folder: its cache, and what CMake found out about the toolchain. */
import * as fs from 'node:fs';
import path from 'node:path';
import { orUndefined } from '../../../host/system-calls';
import { toBytes } from '../../../interpreter/bytes';
import { isInside, toForwardSlashes } from '../../../interpreter/paths';
import { formatCacheFile, parseCacheFile } from '../../../project/cache-file';
import { quoteArgument } from '../../../project/toolchain';

const CACHE = 'CMakeCache.txt';
const PRE_LOAD = 'PreLoad.cmake';

/** Package managers put toolchains and packages in the build folder. Those are only read, so they stay where they are. */
const INPUT_NAME = /^CMAKE_(?:TOOLCHAIN_FILE|(?:PREFIX|MODULE)_PATH|PROJECT_\w*INCLUDE\w*|\w+_COMPILER|MAKE_PROGRAM)$/;
const INPUT_HELP = /^(?:Path to a (?:library|file|program)\.|The directory containing a CMake configuration file)/;
const OUTPUT_NAME = /_BINARY_DIR$|^CMAKE_CACHEFILE_DIR$|^CMAKE_FIND_PACKAGE_REDIRECTS_DIR$|^FETCHCONTENT_BASE_DIR$/;

/** Matches a folder's path where it is not the start of a longer name, nor the end of a longer path. */
function folderPattern(spellings: readonly string[]): RegExp {
  const choices = spellings.map((folder) => folder.replace(/[^\w/]/g, '\\$&')).join('|');
  const flags = process.platform === 'win32' ? 'gi' : 'g';
  return new RegExp(`(?<=^|[\\s;,="']|(?:^|\\s)-\\w)(?:${choices})(?=$|[/;"'\\s])`, flags);
}

/** Points a cache's paths into the build folder at the scratch folder. All is in bytes, with forward slashes. */
function relocateCache(cache: string, source: string, build: string, scratch: string): string {
  const { entries } = parseCacheFile(CACHE, cache);
  const pattern = folderPattern([build, entries.get('CMAKE_CACHEFILE_DIR')?.value || build]);
  // After a build in the source tree, only an entry's name tells on which side its path is.
  const holdsSources = source === build || isInside(source, build);
  const moved = [...entries.values()].map((entry) => {
    const { name, help, value } = entry;
    const isInput = holdsSources || INPUT_NAME.test(name) || INPUT_HELP.test(help);
    if (isInput && !OUTPUT_NAME.test(name) && !value?.endsWith('/CMakeFiles/pkgRedirects')) return entry;
    return { ...entry, value: value?.replace(pattern, () => scratch) };
  });
  return formatCacheFile(moved, scratch);
}

function namesIn(folder: string, pattern: RegExp): string[] {
  return (orUndefined(() => fs.readdirSync(folder)) ?? []).filter((name) => pattern.test(name));
}

/** The build folder's own PreLoad.cmake runs from where it is, since it may name files beside it. */
function forwardPreLoad(build: string, scratch: string): void {
  const file = path.join(build, PRE_LOAD);
  if (!fs.existsSync(file)) return;
  const code = `include(${quoteArgument(toForwardSlashes(toBytes(file)))})\n`;
  fs.writeFileSync(path.join(scratch, PRE_LOAD), code, 'latin1');
}

export function seedScratchFolder(source: string, build: string, scratch: string): void {
  forwardPreLoad(build, scratch);
  const cache = orUndefined(() => fs.readFileSync(path.join(build, CACHE), 'latin1'));
  if (cache === undefined) return;
  const [from, old, fresh] = [source, build, scratch].map((folder) => toForwardSlashes(toBytes(folder)));
  fs.writeFileSync(path.join(scratch, CACHE), relocateCache(cache, from, old, fresh), 'latin1');
  for (const version of namesIn(path.join(build, 'CMakeFiles'), /^\d+\.\d+/)) {
    const [known, copy] = [build, scratch].map((folder) => path.join(folder, 'CMakeFiles', version));
    fs.mkdirSync(copy, { recursive: true });
    for (const name of namesIn(known, /\.cmake$/)) fs.copyFileSync(path.join(known, name), path.join(copy, name));
  }
}
