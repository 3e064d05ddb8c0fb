/** Runs a script or configures a project, as a CMake command line says. */
import { closeSync, openSync } from 'node:fs';
import { version } from '../../../package.json';
import { builtInCommands } from '../commands';
import { findInstallation } from '../host/installation';
import { InstalledToolchain } from '../host/toolchain-probe';
import { fromBytes, toBytes } from '../interpreter/bytes';
import { type Host, HostError } from '../interpreter/host';
import { type Installation, Interpreter } from '../interpreter/interpreter';
import type { Observer } from '../interpreter/messages';
import { collapsePath, joinPath } from '../interpreter/paths';
import { JSON_TRACE_HEADER, Tracer } from '../interpreter/trace';
import { BuildFolder, openBuildFolder, putCacheEntry, readCacheFile, saveCache } from '../project/build-folder';
import { DebugOutput, withCallers } from '../project/debug-output';
import { generatorOf, selectGenerator } from '../project/generator';
import { InstallOrder } from '../project/install-order';
import { configureProject, defineStandardVariables } from '../project/session';
import { useToolchain } from '../project/toolchain';
import { applySteps, warnOfUnusedDefinitions } from './steps';
import { printCache } from './cache-listing';
import { HELP } from './help';
import { emptyOptions, type Options, parseOptions, UsageError } from './options';
import { writeBytes } from './output';
import { applyPreset } from './presets';

export interface RunObserver extends Observer {
  /** Names the folder that paths in messages are shown relative to. */
  start?(topDirectory: string): void;
}

const NO_FOLDERS =
  'No source or binary directory provided. Both will be assumed to be the same as the current working directory, ' +
  'but note that this warning will become a fatal error in future CMake releases.';

/** Ends a run before anything is evaluated. */
class Refusal {
  constructor(readonly text: string) {}
}

/** Takes the arguments after the program's name, in bytes, and returns the exit code. */
export function run(args: readonly string[], host: Host, observer: RunObserver): number {
  const print = (text: string): void => observer.message({ type: 'output', stream: 'stdout', text });
  const fail = (text: string): number => {
    observer.message({ type: 'problem', kind: 'error', text, backtrace: [], bare: true });
    return 1;
  };
  const options = emptyOptions();
  try {
    try {
      parseOptions(args, options);
    } finally {
      for (const line of options.announcements) print(`${line}\n`);
    }
    if (args.length === 0 || options.shows !== undefined) {
      print(options.shows === 'version' ? `cmake-lens version ${version}\n` : HELP);
      return 0;
    }
    if (options.preset === undefined && !options.listsPresets) return evaluate(args, options, host, observer);
    const source = collapsePath(options.source ?? options.paths.at(-1) ?? '.', host.workingDirectory);
    const outcome = applyPreset(args, options, source, host, installationFor(undefined));
    observer.message({ type: 'output', stream: 'stderr', text: toBytes(outcome.stderr) });
    print(toBytes(outcome.stdout));
    return outcome.options ? evaluate(args, outcome.options, host, observer) : Number(outcome.stderr !== '');
  } catch (error) {
    if (error instanceof Refusal) return fail(error.text);
    if (!(error instanceof UsageError)) throw error;
    fail(error.text);
    return error.pointsToHelp ? fail("Run 'cmake --help' for all supported options.") : 1;
  }
}

function installationFor(buildFolderCommand: string | undefined): Installation {
  const installation = findInstallation({
    buildFolderCommand: buildFolderCommand && fromBytes(buildFolderCommand),
    bundledRoot: `${__dirname}/cmake`,
    standIn: process.argv[1],
  });
  if (installation.problem) throw new Refusal(toBytes(installation.problem));
  return installation;
}

function evaluate(args: readonly string[], options: Options, host: Host, observer: RunObserver): number {
  const { hasScript, flags } = options;
  const here = host.workingDirectory;
  const { source, binary } = !hasScript ? projectFolders(options, host) : { source: here, binary: here };
  const cacheFile = !hasScript ? readCacheFile(host, binary) : undefined;
  const command = options.fresh ? undefined : cacheFile?.entries.get('CMAKE_COMMAND')?.value;
  const installation = installationFor(command);
  observer.start?.(source);
  const start = (): Interpreter => {
    const started: Interpreter = new Interpreter({
      mode: !hasScript ? 'project' : 'script',
      host,
      observer: options.debugOutput && !hasScript ? withCallers(observer, () => started) : observer,
      commands: builtInCommands,
      installation,
      sourceDirectory: source,
      binaryDirectory: binary,
      flags,
    });
    if (flags.trace.mode !== undefined) started.state(Tracer).update();
    started.state(DebugOutput).isOn = options.debugOutput === true;
    for (const [name, value] of options.environment) started.environment.set(name, value);
    defineStandardVariables(started);
    return started;
  };
  let cmake = start();
  const endTrace = startTrace(cmake, options);
  try {
    if (!openBuildFolder(cmake, cacheFile, options)) return 1;
    if (!hasScript && options.paths.length === 0 && (options.source ?? options.binary) === undefined) {
      cmake.report('warning', NO_FOLDERS, []);
    }
    applySteps(cmake, options, [installation.command, ...args]);
    if (!hasScript && !options.viewsOnly) cmake = configure(cmake, options, start);
    if (!hasScript && options.listing) printCache(cmake, options.listing);
  } finally {
    endTrace();
  }
  return cmake.exitCode || Number(cmake.hadError);
}

function projectFolders({ source, binary, paths }: Options, host: Host): { source: string; binary: string } {
  const here = host.workingDirectory;
  // Without -S, a folder that was configured before knows its source.
  const existing = collapsePath(paths.at(-1) ?? binary ?? '.', here).replace(/\/CMakeCache\.txt$/, '');
  const home = source === undefined ? readCacheFile(host, existing)?.entries.get('CMAKE_HOME_DIRECTORY') : undefined;
  const named = home ? existing : source === undefined ? undefined : paths.at(-1);
  const folders = {
    source: collapsePath(source ?? home?.value ?? paths.at(-1) ?? '.', here).replace(/\/CMakeLists\.txt$/, ''),
    binary: collapsePath(binary ?? named ?? '.', here),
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
function configure(first: Interpreter, options: Options, start: () => Interpreter): Interpreter {
  try {
    if (!configureOnce(first, options)) return first;
    const cmake = first.state(BuildFolder).changedCompilers.size > 0 ? withNewCache(first, start()) : first;
    if (cmake !== first && !configureOnce(cmake, { ...options, generator: generatorOf(first).name })) return cmake;
    // CMake does the rest during and after generating.
    cmake.state(InstallOrder).warn();
    if (!options.ignoresUnused) warnOfUnusedDefinitions(cmake, options);
    saveCache(cmake);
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
  if (cmake.state(BuildFolder).changedCompilers.size === 0) saveCache(cmake);
  reportFailure(cmake);
  return false;
}

/** Gives `next` the compilers that `previous` found changed, and nothing else of its cache. */
function withNewCache(previous: Interpreter, next: Interpreter): Interpreter {
  const { changedCompilers, isForeign } = previous.state(BuildFolder);
  const entries = [...changedCompilers.values()];
  const text =
    'You have changed variables that require your cache to be deleted.\n' +
    'Configure will be re-run and you may have to reset some variables.\n' +
    `The following variables have changed:\n${entries.map(({ name, value }) => `${name}= ${value}\n`).join('')}`;
  previous.observer.message({ type: 'note', level: 'NOTICE', text });
  next.state(BuildFolder).isForeign = isForeign;
  for (const entry of entries) putCacheEntry(next, entry);
  return next;
}

function reportFailure(cmake: Interpreter): void {
  const logs = cmake.isAtLeast('3.26') ? [] : ['CMakeOutput.log', 'CMakeError.log'];
  const paths = logs.map((log) => joinPath(cmake.topDirectory.binary, `CMakeFiles/${log}`));
  const pointers = paths.filter((path) => cmake.host.kindOf(path)).map((path) => `\nSee also "${path}".`);
  cmake.status(`Configuring incomplete, errors occurred!${pointers.join('')}`);
}

/** Returns what ends it. */
function startTrace(cmake: Interpreter, { flags: { trace }, traceFile }: Options): () => void {
  if (trace.mode === undefined) return () => undefined;
  let pending = trace.json ? JSON_TRACE_HEADER : '';
  if (traceFile === undefined) {
    cmake.observer.message({ type: 'output', stream: 'stderr', text: pending });
    return () => undefined;
  }
  let descriptor: number;
  try {
    descriptor = openSync(Buffer.from(collapsePath(traceFile, cmake.host.workingDirectory), 'latin1'), 'w');
  } catch (error) {
    throw new Refusal(`Error opening trace file ${traceFile}: ${(error as Error).message}`);
  }
  trace.redirect = (line) => {
    pending += line;
    if (pending.length < 1 << 16) return;
    writeBytes(descriptor, pending);
    pending = '';
  };
  return () => {
    writeBytes(descriptor, pending);
    closeSync(descriptor);
  };
}
