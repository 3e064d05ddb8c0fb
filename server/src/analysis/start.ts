/** What an evaluation does before the first command of its project or script, and how it gets there. */
import { builtInCommands } from '../commands';
import type { Commands } from '../interpreter/command';
import type { Interpreter } from '../interpreter/interpreter';
import { Undecided } from '../interpreter/unknown';
import { loadCache } from '../project/build-folder';
import { applyDiagnosticOptions } from '../project/command-line/diagnostic-options';
import { applySteps } from '../project/command-line/steps';
import { type GeneratorChoice, selectPossibleGenerator } from '../project/generator';
import { presetDiagnosticOptions } from '../project/presets';
import {
  applyDefinition,
  configureProject,
  type Definition,
  defineStandardVariables,
  loadPreLoadFiles,
  runScript,
} from '../project/session';
import type { AbstractInterpreter } from './abstract-interpreter';
import { LimitReached } from './budget';
import { markUnknowns } from './cmake-tools';
import type { Configuration } from './configuration';
import { enterOtherMachine, withUnknownMacros } from './other-machine/environment';
import type { Source } from './sources';
import { commandsForUnknownCaller, runForUnknownCaller } from './unreached/unknown-caller';

/** The time up to which each source filled the cache, ascending. */
export type CacheSources = ReadonlyArray<readonly [Source, number]>;

export function commandsFor({ kind, caller }: Configuration): Commands {
  return kind === 'script' ? commandsForUnknownCaller(scriptCommands(), caller) : builtInCommands;
}

/** Runs the project or script, once `fillCache` has run. */
export function runRoot(analyst: AbstractInterpreter, configuration: Configuration): void {
  const { cmake } = analyst;
  const { kind, root, installation, caller } = configuration;
  if (caller) return runForUnknownCaller(analyst, configuration, caller);
  if (kind === 'script') return runScript(cmake, root, [installation.command, '-P', root]);
  loadPreLoadFiles(cmake);
  if (!selectPossibleGenerator(cmake, generatorOf(configuration))) {
    throw new LimitReached('the generator is not one that this CMake has');
  }
  configureProject(cmake);
}

export function fillCache(cmake: Interpreter, configuration: Configuration): CacheSources {
  const { cache, cmakeTools, preset, presetDefinitions, settingDefinitions, whatIfDefinitions, settings } =
    configuration;
  const applyOfPreset = ({ value, ...rest }: Definition): void =>
    applyDefinition(cmake, { ...rest, value: withUnknownMacros(cmake, configuration, value) });
  const steps: Array<readonly [Source, () => void]> = [
    ['CMake', () => enterOtherMachine(cmake, configuration)],
    ['CMake', () => defineStandardVariables(cmake)],
    ['build folder', () => cache && loadCache(cmake, cache)],
    [{ ofCMakeTools: 'the configuration' }, () => markUnknowns(cmake, configuration)],
    ...(cmakeTools?.commandLine ?? []).map(
      ({ source, options }) => [source, () => applySteps(cmake, options, [])] as const,
    ),
    ['preset', () => presetDefinitions.forEach(applyOfPreset)],
    [
      settings.fromCommandLine ? 'command line' : 'setting',
      () => settingDefinitions.forEach((definition) => applyDefinition(cmake, definition)),
    ],
    ['what-if', () => whatIfDefinitions.forEach((definition) => applyDefinition(cmake, definition))],
  ];
  if (configuration.unrecognised) cmake.newer?.unrecognised(configuration.unrecognised);
  const diagnosticOptions = preset ? presetDiagnosticOptions(preset) : [];
  // The command line of CMake Tools has applied its own.
  if (!cmakeTools?.commandLine.length) steps.push(['CMake', () => applyDiagnosticOptions(cmake, diagnosticOptions)]);
  return steps.map(([source, step]) => {
    step();
    return [source, cmake.log.now];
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

/** A file with project commands is a module that nothing includes yet, so they are no errors there. */
function scriptCommands(): Commands {
  const run = (): never => {
    throw new Undecided('no project includes this file, and a script has no targets');
  };
  return Object.fromEntries(
    Object.entries(builtInCommands).map(([name, command]) => [
      name,
      command.projectOnly ? { signature: command.signature, effects: command.effects, run } : command,
    ]),
  );
}
