/** Runs a script or configures a project, as a CMake command line says. */
import { closeSync, openSync } from 'node:fs';
import { version } from '../../../../package.json';
import { commandsForRun } from '../../commands/on-demand';
import { findInstallation } from '../../host/installation';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import type { Host } from '../../interpreter/host';
import { type Installation, Interpreter } from '../../interpreter/interpreter';
import type { Observer } from '../../interpreter/messages';
import { collapsePath } from '../../interpreter/paths';
import { JSON_TRACE_HEADER, Tracer } from '../../interpreter/trace';
import type { UndoLog } from '../../interpreter/undo-log';
import { DebugOutput, withCallers } from '../../project/debug-output';
import { defineStandardVariables } from '../../project/session';
import { applySteps } from '../../project/command-line/steps';
import { emptyOptions, type Options, parseOptions, UsageError } from '../../project/command-line/options';
import { writeBytes } from '../../host/descriptors';
import { Refusal } from './refusal';

export interface RunObserver extends Observer {
  /** What `--help` prints. */
  readonly usage?: string;
  /** Names the folder that paths in messages are shown relative to. */
  start?(topDirectory: string): void;
  /** The log that the run's state changes through. The debugger gives one that keeps history. */
  readonly log?: UndoLog;
  /** Hears of each interpreter before its first command. A changed compiler makes a second one. */
  attach?(cmake: Interpreter): void;
}

const NO_FOLDERS =
  'No source or binary directory provided. Both will be assumed to be the same as the current working directory, ' +
  'but note that this warning will become a fatal error in future CMake releases.';

/** A script starts sooner without these. The build makes a bundle of each `require`. */
const load = {
  projects: (): typeof import('./configure') => require('./configure'),
  presets: (): typeof import('./presets') => require('./presets'),
  profiler: (): typeof import('./profile/recorder') => require('./profile/recorder'),
};

/**
 * Takes the arguments after the program's name, in bytes, and returns the exit code. A preset may not change the
 * environment variables that `fixedVariables` names.
 */
export function run(
  args: readonly string[],
  host: Host,
  observer: RunObserver,
  fixedVariables: readonly string[] = [],
): number {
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
      print(options.shows === 'version' ? `cmake-lens version ${version}\n` : (observer.usage ?? ''));
      return 0;
    }
    if (options.preset === undefined && !options.listsPresets) return evaluate(args, options, host, observer);
    const source = collapsePath(options.source ?? options.paths.at(-1) ?? '.', host.workingDirectory);
    const outcome = load.presets().applyPreset(args, options, source, host, installationFor);
    observer.message({ type: 'output', stream: 'stderr', text: toBytes(outcome.stderr) });
    print(toBytes(outcome.stdout));
    for (const name of fixedVariables) outcome.options?.environment.delete(name);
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
  const projects = hasScript ? undefined : load.projects();
  const { source, binary } = projects?.projectFolders(options, host) ?? { source: here, binary: here };
  const cacheFile = projects?.readCacheFile(host, binary);
  const command = options.fresh ? undefined : cacheFile?.entries.get('CMAKE_COMMAND')?.value;
  const installation = installationFor(command);
  observer.start?.(source);
  const isProfiled = (options.profilingFormat ?? options.profilingOutput) !== undefined;
  const profile = isProfiled ? load.profiler().startProfile(options, host) : undefined;
  const start = (): Interpreter => {
    const started: Interpreter = new Interpreter({
      mode: !hasScript ? 'project' : 'script',
      host,
      observer: options.debugOutput && !hasScript ? withCallers(observer, () => started) : observer,
      commands: commandsForRun,
      installation,
      sourceDirectory: source,
      binaryDirectory: binary,
      flags,
      log: observer.log,
    });
    observer.attach?.(started);
    if (flags.trace.mode !== undefined) started.state(Tracer).update();
    if (profile) started.setHook(profile, true);
    started.state(DebugOutput).isOn.set(options.debugOutput === true);
    for (const [name, value] of options.environment) started.environment.set(name, value);
    defineStandardVariables(started);
    return started;
  };
  let cmake = start();
  const endTrace = startTrace(cmake, options);
  try {
    if (projects && !projects.openBuildFolder(cmake, cacheFile, options)) return 1;
    if (!hasScript && options.paths.length === 0 && (options.source ?? options.binary) === undefined) {
      cmake.report('warning', NO_FOLDERS, []);
    }
    if (options.unrecognised) cmake.newer?.unrecognised(options.unrecognised);
    applySteps(cmake, options, [installation.command, ...args]);
    if (projects && !options.viewsOnly) {
      const configure = (): Interpreter => projects.configure(cmake, options, start);
      cmake = profile ? profile.configuring(configure) : configure();
    }
    if (options.listing) projects?.printCache(cmake, options.listing);
  } finally {
    endTrace();
    profile?.close();
  }
  return cmake.exitCode || Number(cmake.hadError);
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
