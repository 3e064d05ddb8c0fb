/** Evaluates a project or script in the sandbox, recording all of it, and again from a checkpoint after an edit. */
import { builtInCommands } from '../commands';
import type { Commands } from '../interpreter/command';
import { HostError } from '../interpreter/host';
import { Interpreter } from '../interpreter/interpreter';
import { Journal } from '../interpreter/journal';
import type { ListFile, ListFileCache } from '../interpreter/list-file';
import { isInside } from '../interpreter/paths';
import { Undecided } from '../interpreter/unknown';
import { loadCache } from '../project/build-folder';
import { applyDiagnosticOptions } from '../project/command-line/diagnostic-options';
import { applySteps } from '../project/command-line/steps';
import { presetDiagnosticOptions } from '../project/presets';
import { type GeneratorChoice, selectPossibleGenerator } from '../project/generator';
import {
  applyDefinition,
  configureProject,
  defineStandardVariables,
  loadPreLoadFiles,
  runScript,
} from '../project/session';
import { type Toolchain, useToolchain } from '../project/toolchain';
import { Budget, type Limit, LimitReached } from './budget';
import { markUnknowns } from './cmake-tools';
import type { Configuration } from './configuration';
import { Evaluation } from './evaluation';
import { LoadedFiles } from './loaded-files';
import { Recorder } from './recorder';
import { resume } from './resume';
import type { Source } from './sources';
import type { Sandbox, Surroundings } from './surroundings';
import { commandsForUnknownCaller, runForUnknownCaller } from './unreached/unknown-caller';

const NO_PROBE: Toolchain = {
  probe: () => ({ reason: "the build folder's CMake is run only in a trusted workspace" }),
};

export class Evaluator {
  readonly files: LoadedFiles;
  private readonly cmake: Interpreter;
  private readonly recorder: Recorder;
  private readonly budget = new Budget();
  private sources: Array<[Source, number]> = [];

  constructor(
    private readonly configuration: Configuration,
    private readonly surroundings: Surroundings,
    listFiles: ListFileCache,
  ) {
    const { kind, root, buildDirectory, installation, environment, settings } = configuration;
    const host = surroundings.sandbox(buildDirectory, environment);
    const journal = new Journal();
    const cmake = (this.cmake = new Interpreter({
      mode: kind,
      host,
      observer: { message: (message) => message.type === 'problem' && this.recorder.noteProblem(message) },
      commands: kind === 'script' ? commandsForUnknownCaller(scriptCommands(), configuration.caller) : builtInCommands,
      installation,
      sourceDirectory: kind === 'script' ? buildDirectory : root,
      binaryDirectory: buildDirectory,
      listFiles: listFiles.observed((file) => this.files.noteLoaded(file, !host.isAsOnDisk(file.path))),
      journal,
    }));
    const mayBeEdited = ({ path }: ListFile): boolean => !isInside(path, installation.root) && host.isAsOnDisk(path);
    cmake.analyst = this.recorder = new Recorder(cmake, journal, this.budget, mayBeEdited);
    this.files = new LoadedFiles(cmake.lasting, this.recorder.checkpoints.all);
    noteReads(host, this.files);
    host.attach(cmake);
    const toolchain = configuration.mayRunInstallation ? surroundings.toolchain(settings, installation) : NO_PROBE;
    useToolchain(cmake, {
      probe: (request) => {
        const facts = toolchain.probe(request);
        // A probe has a time limit of its own. On Windows it can take longer than an evaluation may.
        this.budget.replaceWatchdog(surroundings.watchdog(root));
        return facts;
      },
    });
  }

  /** Call it once. */
  evaluate(): Evaluation {
    const { cmake, configuration } = this;
    const { kind, root, installation } = configuration;
    return this.record(() => {
      this.sources = fillCache(cmake, this.recorder.journal, configuration);
      if (kind === 'project') loadPreLoadFiles(cmake);
      if (kind === 'project' && !selectPossibleGenerator(cmake, generatorOf(configuration)))
        throw new LimitReached('the generator is not one that this CMake has');
      this.recorder.checkpoints.start();
      if (configuration.caller) runForUnknownCaller(this.recorder, configuration, configuration.caller);
      else if (kind === 'script') runScript(cmake, root, [installation.command, '-P', root]);
      else configureProject(cmake);
    });
  }

  /**
   * Evaluates again what comes after the edits to its list files, also if it was interrupted. The evaluations that it
   * gave before are spoilt. Undefined if it has no checkpoint before the edits.
   */
  resume(): Evaluation | undefined {
    const { cmake, recorder } = this;
    this.files.dropOutdated((file) => cmake.listFiles.reclaim(file, cmake.identity));
    if (recorder.checkpoints.all.length === 0) return undefined;
    const checkpoint = recorder.checkpoints.rewind();
    return this.record(() => resume(recorder, checkpoint));
  }

  private record(run: () => void): Evaluation {
    const { configuration, recorder } = this;
    this.budget.start(this.surroundings.watchdog(configuration.root), recorder.count);
    let cutShort: Limit | undefined;
    try {
      run();
    } catch (error) {
      // What CMake does by itself after the last command may need an unknown value, and no hover depends on it.
      if (!(error instanceof Undecided && recorder.visits.size > 0))
        cutShort = { reason: reasonFor(error), visit: recorder.visit };
    }
    return new Evaluation(configuration, recorder, this.sources, cutShort, this.files.all());
  }
}

function reasonFor(error: unknown): string {
  if (error instanceof LimitReached || error instanceof Undecided) return error.reason;
  if (error instanceof RangeError) return `evaluation exceeds a limit: ${error.message}`;
  if (error instanceof HostError) return `a file cannot be used: ${error.message}`;
  if (error instanceof Error) return `CMake Lens has a fault: ${error.message}`;
  throw error;
}

function noteReads(host: Sandbox, files: LoadedFiles): void {
  const readFile = host.readFile.bind(host);
  host.readFile = (path, range) => {
    files.noteRead(path);
    return readFile(path, range);
  };
  // The sandbox reads the original only when the copy is read.
  const copyFile = host.copyFile.bind(host);
  host.copyFile = (from, to) => {
    files.noteRead(from);
    copyFile(from, to);
  };
}

function fillCache(cmake: Interpreter, journal: Journal, configuration: Configuration): Array<[Source, number]> {
  const { cache, cmakeTools, preset, presetDefinitions, settingDefinitions, settings } = configuration;
  const steps: Array<readonly [Source, () => void]> = [
    ['CMake', () => defineStandardVariables(cmake)],
    ['build folder', () => cache && loadCache(cmake, cache)],
    [{ ofCMakeTools: 'the configuration' }, () => markUnknowns(cmake, configuration)],
    ...(cmakeTools?.commandLine ?? []).map(
      ({ source, options }) => [source, () => applySteps(cmake, options, [])] as const,
    ),
    ['preset', () => presetDefinitions.forEach((definition) => applyDefinition(cmake, definition))],
    [
      settings.fromCommandLine ? 'command line' : 'setting',
      () => settingDefinitions.forEach((definition) => applyDefinition(cmake, definition)),
    ],
  ];
  if (configuration.unrecognised) cmake.newer?.unrecognised(configuration.unrecognised);
  const diagnosticOptions = preset ? presetDiagnosticOptions(preset) : [];
  // The command line of CMake Tools has applied its own.
  if (!cmakeTools?.commandLine.length) steps.push(['CMake', () => applyDiagnosticOptions(cmake, diagnosticOptions)]);
  return steps.map(([source, step]) => {
    step();
    return [source, journal.now];
  });
}

/** A configured folder keeps its generator. */
function generatorOf({ cache, preset, cmakeTools }: Configuration): GeneratorChoice {
  if (cmakeTools && !cache) return cmakeTools.generator;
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
