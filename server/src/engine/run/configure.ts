/** The part of a run that only a project needs. */
import { InstalledToolchain } from '../../host/toolchain-probe';
import { type Host, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { inDiskCase } from '../../interpreter/path-spelling';
import { collapsePath, joinPath } from '../../interpreter/paths';
import { BuildFolder, putCacheEntry, readCacheFile, saveCache } from '../../project/build-folder';
import { generatorOf, selectGenerator, warnOfIgnoredEnvironment } from '../../project/generator';
import { InstallOrder } from '../../project/install-order';
import { configureProject, loadPreLoadFiles } from '../../project/session';
import { useToolchain } from '../../project/toolchain';
import type { Options } from '../../project/command-line/options';
import { generate, reportFailedGeneration } from './generate';
import { Refusal } from './refusal';
import { warnOfUnusedDefinitions } from '../../project/command-line/steps';

export { openBuildFolder, readCacheFile } from '../../project/build-folder';
export { printCache } from './cache-listing';

export function projectFolders({ source, binary, paths }: Options, host: Host): { source: string; binary: string } {
  const here = host.workingDirectory;
  // Without -S, a folder that was configured before knows its source.
  const existing = collapsePath(paths.at(-1) ?? binary ?? '.', here).replace(/\/CMakeCache\.txt$/, '');
  const home = source === undefined ? readCacheFile(host, existing)?.entries.get('CMAKE_HOME_DIRECTORY') : undefined;
  const named = home ? existing : source === undefined ? undefined : paths.at(-1);
  const folders = {
    source: inDiskCase(host, collapsePath(source ?? home?.value ?? paths.at(-1) ?? '.', here)).replace(
      /\/CMakeLists\.txt$/,
      '',
    ),
    binary: inDiskCase(host, collapsePath(binary ?? named ?? '.', here)),
  };
  if (host.kindOf(joinPath(folders.source, 'CMakeLists.txt')) !== undefined) return folders;
  const kind = host.kindOf(folders.source);
  const fault = {
    directory: 'does not appear to contain CMakeLists.txt',
    file: 'is a file, not a directory',
    other: 'is a file, not a directory',
  };
  throw new Refusal(
    `The source directory "${folders.source}" ${kind ? fault[kind] : 'does not exist'}.\n` +
      'Specify --help for usage, or press the help button on the CMake GUI.',
  );
}

/** Returns the interpreter that had the last word: a changed compiler makes CMake start again. */
export function configure(first: Interpreter, options: Options, start: () => Interpreter): Interpreter {
  try {
    warnOfIgnoredEnvironment(first);
    loadPreLoadFiles(first);
    if (!configureOnce(first, options)) return first;
    const cmake = first.state(BuildFolder).changedCompilers.keys().length > 0 ? withNewCache(first, start()) : first;
    if (cmake !== first && !configureOnce(cmake, { ...options, generator: generatorOf(first).name })) return cmake;
    generate(cmake);
    const hasFailed = cmake.hadError;
    cmake.state(InstallOrder).warn();
    if (!options.ignoresUnused) warnOfUnusedDefinitions(cmake, options);
    saveCache(cmake);
    if (hasFailed) reportFailedGeneration(cmake);
    return cmake;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    throw new Refusal(`Unable to write to the build directory "${first.topDirectory.binary}": ${error.message}`);
  }
}

/** Returns whether it came to its end without an error. */
function configureOnce(cmake: Interpreter, { generator: name, platform, toolset }: Options): boolean {
  const started = Date.now();
  if (!selectGenerator(cmake, { name, platform, toolset })) return false;
  useToolchain(cmake, new InstalledToolchain({ installation: cmake.installation, trusted: true }));
  configureProject(cmake);
  if (cmake.exitCode !== undefined) return false;
  if (!cmake.hadError) {
    saveCache(cmake);
    cmake.status(`Configuring done (${((Date.now() - started) / 1000).toFixed(1)}s)`);
    return true;
  }
  // The new compiler's name must not be saved beside the old compiler's files, where it would no longer be noticed.
  if (cmake.state(BuildFolder).changedCompilers.keys().length === 0) saveCache(cmake);
  reportFailure(cmake);
  return false;
}

/** Gives `next` the compilers that `previous` found changed, and nothing else of its cache. */
function withNewCache(previous: Interpreter, next: Interpreter): Interpreter {
  const { changedCompilers, isForeign } = previous.state(BuildFolder);
  const entries = changedCompilers.entries().map(([, entry]) => entry);
  const text =
    'You have changed variables that require your cache to be deleted.\n' +
    'Configure will be re-run and you may have to reset some variables.\n' +
    `The following variables have changed:\n${entries.map(({ name, value }) => `${name}= ${value}\n`).join('')}`;
  previous.observer.message({ type: 'note', level: 'NOTICE', text });
  next.state(BuildFolder).isForeign.set(isForeign.value);
  for (const entry of entries) putCacheEntry(next, entry);
  return next;
}

function reportFailure(cmake: Interpreter): void {
  const logs = cmake.isAtLeast('3.26') ? [] : ['CMakeOutput.log', 'CMakeError.log'];
  const paths = logs.map((log) => joinPath(cmake.topDirectory.binary, `CMakeFiles/${log}`));
  const pointers = paths.filter((path) => cmake.host.kindOf(path)).map((path) => `\nSee also "${path}".`);
  cmake.status(`Configuring incomplete, errors occurred!${pointers.join('')}`);
}
