/** What a build folder carries from one configure step to the next: the cache, and the files about the toolchain. */
import { attempt, type Host, HostError } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { directoryOf, joinPath } from '../interpreter/paths';
import { Recorded, RecordedMap } from '../interpreter/recorded';
import { Table } from '../interpreter/tables';
import { type CacheEntry, type CacheFile, formatCacheFile, parseCacheFile, STORED_PROPERTIES } from './cache-file';
import { findCacheEditor, generatorOf } from './generator';
import { reportBareError } from './modules';

/** They describe the CMake in use, whichever one wrote the cache. */
const TOOL_ENTRY = /^CMAKE_(?:ROOT|COMMAND|CTEST_COMMAND|CPACK_COMMAND)$/;
const VERSION_PARTS = ['Major', 'Minor', 'Patch'];

export class BuildFolder {
  /** The cache that the evaluation started from. */
  readonly loaded: Recorded<CacheFile | undefined>;
  /** The build folder is CMake's, so we leave its cache and its toolchain files as they are. */
  readonly isForeign: Recorded<boolean>;
  /** The cache entries that name another compiler than the folder was configured with. A run then starts again. */
  readonly changedCompilers: RecordedMap<string, CacheEntry>;
  /** The toolchain files that this evaluation has read, by name. */
  readonly files: Table;

  constructor(private readonly cmake: Interpreter) {
    this.loaded = new Recorded<CacheFile | undefined>(cmake, undefined);
    this.isForeign = new Recorded(cmake, false);
    this.changedCompilers = new RecordedMap(cmake);
    this.files = new Table(cmake);
  }

  /** CMAKE_PLATFORM_INFO_DIR. */
  get platformFolder(): string {
    return joinPath(this.cmake.topDirectory.binary, `CMakeFiles/${this.cmake.installation.version}`);
  }

  /** Where toolchain files are written. */
  get outputFolder(): string {
    return this.isForeign.value ? `${directoryOf(this.platformFolder)}/cmake-lens` : this.platformFolder;
  }

  /** A toolchain file that is there already. CMake discards those of a folder whose cache is gone. */
  find(name: string): string | undefined {
    const loaded = this.loaded.value;
    if (this.files.has(name) || !loaded?.entries.has('CMAKE_PLATFORM_INFO_INITIALIZED')) return this.files.get(name);
    const { host, installation, analyst } = this.cmake;
    const folder = joinPath(directoryOf(loaded.path), 'CMakeFiles');
    let version = installation.version;
    // The bundled modules stand in for the CMake that configured the folder.
    if (installation.bundled && analyst) {
      const release = VERSION_PARTS.map((part) => loaded.entries.get(versionEntry(part))?.value).join('.');
      version = host.readDirectory(folder).find((entry) => entry.split('-')[0] === release) ?? version;
    }
    const path = `${folder}/${version}/${name}`;
    return host.kindOf(path) === 'file' ? path : undefined;
  }
}

function versionEntry(part: string): string {
  return `CMAKE_CACHE_${part.toUpperCase()}_VERSION`;
}

function cachePath(folder: string): string {
  return joinPath(folder, 'CMakeCache.txt');
}

/** Undefined if the folder has no cache. */
export function readCacheFile(host: Host, folder: string): CacheFile | undefined {
  const path = cachePath(folder);
  if (host.kindOf(path) !== 'file') return undefined;
  const text = attempt(() => host.readFile(path));
  if (!(text instanceof HostError)) return parseCacheFile(path, text);
  const problem = { line: 1, text: `Unable to read cache file ${path}: ${text.message}` };
  return { path, entries: new Map(), problems: [problem], isOurs: false };
}

export function putCacheEntry({ cache }: Interpreter, { name, value, type, help, properties }: CacheEntry): void {
  cache.put(name, value, type, help);
  for (const property of STORED_PROPERTIES) {
    if (properties[property] !== undefined) cache.property(property).put(name, properties[property]);
  }
}

/** Call it after `defineStandardVariables` and before any definitions. */
export function loadCache(cmake: Interpreter, file: CacheFile): void {
  cmake.state(BuildFolder).loaded.set(file);
  for (const entry of file.entries.values()) if (!TOOL_ENTRY.test(entry.name)) putCacheEntry(cmake, entry);
}

/**
 * Loads the build folder's own cache for a run, unless it is to start `fresh`. False if it reported that the cache is
 * another project's.
 */
export function openBuildFolder(cmake: Interpreter, file: CacheFile | undefined, { fresh = false } = {}): boolean {
  if (!file) return true;
  cmake.state(BuildFolder).isForeign.set(!file.isOurs);
  if (fresh) return true;
  const { host } = cmake;
  const { source, binary } = cmake.topDirectory;
  const otherThan = (name: string, expected: string): string | undefined => {
    const value = file.entries.get(name)?.value;
    return value === undefined || value === expected || host.isSameFile(value, expected) ? undefined : value;
  };
  for (const { text } of file.problems) reportBareError(cmake, text);
  const created = otherThan('CMAKE_CACHEFILE_DIR', binary);
  if (created !== undefined) {
    const text = `The current CMakeCache.txt directory ${file.path} is different than the directory ${created} where CMakeCache.txt was created. This may result in binaries being created in the wrong place. If you are not sure, reedit the CMakeCache.txt`;
    reportBareError(cmake, text);
  }
  const home = otherThan('CMAKE_HOME_DIRECTORY', source);
  if (home !== undefined) {
    const text = `The source "${source}/CMakeLists.txt" does not match the source "${home}/CMakeLists.txt" used to generate cache.  Re-run cmake with a different source directory.`;
    reportBareError(cmake, text);
    return false;
  }
  loadCache(cmake, file);
  return true;
}

export function cacheEntryOf({ cache }: Interpreter, name: string): CacheEntry {
  const properties = STORED_PROPERTIES.map((property) => [property, cache.property(property).get(name)]);
  const help = cache.property('HELPSTRING').get(name) ?? '';
  return { name, type: cache.type(name)!, value: cache.value(name), help, properties: Object.fromEntries(properties) };
}

function countDirectories({ children }: Interpreter['directory']): number {
  return children.all().reduce((count, child) => count + countDirectories(child), 1);
}

/** Ends a run's configure step, with or without errors. Throws `HostError` if the file cannot be written. */
export function saveCache(cmake: Interpreter): void {
  const { cache, host, topDirectory } = cmake;
  const { binary } = topDirectory;
  const internal = (name: string, value: string, help: string): void => cache.put(name, value, 'INTERNAL', help);
  internal('CMAKE_CACHEFILE_DIR', binary, 'This is the directory where this CMakeCache.txt was created');
  internal('CMAKE_NUMBER_OF_MAKEFILES', String(countDirectories(topDirectory)), 'number of local generators');
  if (!cmake.hadError && generatorOf(cmake).name.startsWith('Ninja')) findCacheEditor(cmake);
  const numbers = cmake.installation.version.split(/[.-]/);
  VERSION_PARTS.forEach((part, index) => {
    internal(versionEntry(part), numbers[index], `${part} version of cmake used to create the current loaded cache`);
  });
  const entries = cache.names().map((name) => cacheEntryOf(cmake, name));
  const broken = entries.filter(({ value }) => value?.includes('\n'));
  broken.sort((a, b) => Number(a.type === 'INTERNAL') - Number(b.type === 'INTERNAL'));
  for (const { name } of broken) {
    cmake.report('warning', `Value of ${name} contained a newline; truncating`, []);
  }
  // CMake may have configured the folder while we ran.
  if (cmake.state(BuildFolder).isForeign.value || readCacheFile(host, binary)?.isOurs === false) return;
  const temporary = `${cachePath(binary)}.${Math.random().toString(36).slice(2)}.tmp`;
  try {
    host.writeFile(temporary, formatCacheFile(entries, binary));
    host.rename(temporary, cachePath(binary));
  } finally {
    host.remove(temporary);
  }
}
