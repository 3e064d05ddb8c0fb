/** Evaluates a project or script in the sandbox, recording all of it. */
import { builtInCommands } from '../commands';
import type { Commands } from '../interpreter/command';
import { HostError } from '../interpreter/host';
import { Interpreter } from '../interpreter/interpreter';
import { Journal } from '../interpreter/journal';
import type { ListFile, ListFileCache } from '../interpreter/list-file';
import { Undecided } from '../interpreter/unknown';
import { loadCache } from '../project/build-folder';
import { selectGenerator } from '../project/generator';
import { applyDefinition, configureProject, defineStandardVariables, runScript } from '../project/session';
import { type Toolchain, useToolchain } from '../project/toolchain';
import { Budget, type Limit, LimitReached } from './budget';
import type { Configuration } from './configuration';
import { Evaluation, type InitialSource } from './evaluation';
import { Recorder } from './recorder';
import type { Sandbox, Surroundings } from './surroundings';

/** The files whose content an evaluation asked for, each with how often that was for anything but running it. */
export type Reads = Map<string, number>;

const NO_PROBE: Toolchain = {
  probe: () => ({ reason: "the build folder's CMake is run only in a trusted workspace" }),
};

export function evaluate(
  configuration: Configuration,
  surroundings: Surroundings,
  listFiles: ListFileCache,
  reads: Reads,
): Evaluation {
  const { kind, root, buildDirectory, installation, environment, settings } = configuration;
  const host = noteReads(surroundings.sandbox(buildDirectory, environment), reads);
  const journal = new Journal();
  const loaded = new Set<ListFile>();
  const cmake = new Interpreter({
    mode: kind,
    host,
    observer: { message: (message) => message.type === 'problem' && recorder.noteProblem(message) },
    commands: kind === 'script' ? scriptCommands() : builtInCommands,
    installation,
    sourceDirectory: kind === 'script' ? buildDirectory : root,
    binaryDirectory: buildDirectory,
    listFiles: listFiles.observed((file) => {
      loaded.add(file);
      reads.set(file.path, reads.get(file.path)! - 1);
    }),
    journal,
  });
  const recorder: Recorder = new Recorder(cmake, journal, new Budget(surroundings.watchdog(root)));
  cmake.analyst = recorder;
  host.attach(cmake);
  useToolchain(cmake, configuration.mayRunInstallation ? surroundings.toolchain(settings, installation) : NO_PROBE);

  const sources = fillCache(cmake, journal, configuration);
  let cutShort: Limit | undefined;
  try {
    if (kind === 'script') runScript(cmake, root, [installation.command, '-P', root]);
    else if (selectGenerator(cmake, generatorOf(configuration))) configureProject(cmake);
    else cutShort = { reason: 'the generator is not one that this CMake has', visit: undefined };
  } catch (error) {
    // What CMake does by itself after the last command may need an unknown value, and no hover depends on it.
    if (!(error instanceof Undecided && recorder.visits.size > 0))
      cutShort = { reason: reasonFor(error), visit: recorder.visit };
  }
  return new Evaluation(configuration, recorder, sources, cutShort, loaded);
}

function reasonFor(error: unknown): string {
  if (error instanceof LimitReached || error instanceof Undecided) return error.reason;
  if (error instanceof RangeError) return `evaluation exceeds a limit: ${error.message}`;
  if (error instanceof HostError) return `a file cannot be used: ${error.message}`;
  if (error instanceof Error) return `CMake Lens has a fault: ${error.message}`;
  throw error;
}

function noteReads(host: Sandbox, reads: Reads): Sandbox {
  const readFile = host.readFile.bind(host);
  host.readFile = (path, range) => {
    reads.set(path, (reads.get(path) ?? 0) + 1);
    return readFile(path, range);
  };
  return host;
}

function fillCache(cmake: Interpreter, journal: Journal, configuration: Configuration): Array<[InitialSource, number]> {
  const { cache, presetDefinitions, settingDefinitions } = configuration;
  const steps: Array<[InitialSource, () => void]> = [
    ['CMake', () => defineStandardVariables(cmake)],
    ['build folder', () => cache && loadCache(cmake, cache)],
    ['preset', () => presetDefinitions.forEach((definition) => applyDefinition(cmake, definition))],
    ['setting', () => settingDefinitions.forEach((definition) => applyDefinition(cmake, definition))],
  ];
  return steps.map(([source, step]) => {
    step();
    return [source, journal.now];
  });
}

/** A configured folder keeps its generator. */
function generatorOf({ cache, preset }: Configuration): Parameters<typeof selectGenerator>[1] {
  if (cache || !preset) return {};
  const [platform, toolset] = [preset.architecture, preset.toolset].map(({ value, strategy }) =>
    strategy === 'external' ? undefined : value,
  );
  return { name: preset.generator, platform, toolset };
}

let forScripts: Commands | undefined;

/** A file with project commands is a module that nothing includes yet, so they are no errors there. */
function scriptCommands(): Commands {
  const run = (): never => {
    throw new Undecided('no project includes this file, and a script has no targets');
  };
  return (forScripts ??= Object.fromEntries(
    Object.entries(builtInCommands).map(([name, command]) => [
      name,
      command.projectOnly ? { signature: command.signature, run } : command,
    ]),
  ));
}
