/** Makes a run start as the analysis of the same file does. */
import { follow, type FollowedConfiguration, projectForScript, withCMakeOf } from '../../analysis/cmake-tools';
import type { Configuration } from '../../analysis/configuration';
import { type EnvironmentChange, settingChanges } from '../../analysis/environment';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { directoryOf, toForwardSlashes } from '../../interpreter/paths';
import type { Settings } from '../../settings';

/** How a file is run. Paths are the file system's own, in Unicode. */
export interface RunTarget {
  /** The top source folder of the project that a CMakeLists.txt belongs to. Undefined for a script. */
  readonly sourceDirectory?: string;
  /** The user's build folder, if it holds a cache. */
  readonly buildDirectory?: string;
  /** The build folder that analysis uses, which need not exist. */
  readonly analysedBuildDirectory?: string;
  readonly preset?: string;
  /** The what-if's `-D` arguments. */
  readonly whatIf?: readonly string[];
  /** The CMake in use, as `CMAKE_LENS_CMAKE` names it. */
  readonly cmakePath: string;
  /** What CMake Tools gives to CMake, if its configuration is followed. */
  readonly cmakeTools?: {
    readonly name: string;
    readonly args: readonly string[];
    readonly unknowns: readonly string[];
  };
  /** In order. Null removes a variable. */
  readonly environment?: ReadonlyArray<readonly [name: string, value: string | null]>;
}

function environmentFor(changes: readonly EnvironmentChange[]): RunTarget['environment'] {
  // The run applies a preset of ours by itself.
  return changes
    .filter(({ source }) => source !== 'preset')
    .map(({ name, value }) => [fromBytes(name), value === undefined ? null : fromBytes(value)]);
}

function reasonsFor(unknowns: FollowedConfiguration['unknowns']): string[] {
  return [...new Set(unknowns.map(({ reason }) => reason))];
}

/** It needs no evaluation, so a script never waits for one. `workspaceFolder` is in bytes. */
export function scriptTarget(settings: Settings, file: string, workspaceFolder: string | undefined): RunTarget {
  const script = toForwardSlashes(toBytes(file));
  const environment = new Map(Object.entries(process.env).map(([name, value = '']) => [toBytes(name), toBytes(value)]));
  const project = projectForScript(settings, script);
  const followed = project && follow(project);
  const sourceDir = directoryOf(script);
  const folders = { sourceDir, workspaceFolder: workspaceFolder ?? sourceDir };
  const own = settingChanges(settings, { environment, platform: process.platform }, folders);
  const unknowns = reasonsFor(followed?.unknowns.filter(({ kind }) => kind === 'environment') ?? []);
  return {
    cmakePath: withCMakeOf(project, settings, environment).cmakePath,
    cmakeTools: project && { name: project.name, args: [], unknowns },
    environment: environmentFor([...(followed?.environment ?? []), ...own]),
  };
}

function argumentsOf({ commandLine, generator }: FollowedConfiguration, isConfigured: boolean): string[] {
  // A configured folder keeps its generator.
  const { name, platform, toolset }: typeof generator = isConfigured ? {} : generator;
  const generating = [name && `-G${name}`, platform && `-A${platform}`, toolset && `-T${toolset}`];
  return [...commandLine.flatMap(({ args }) => args), ...generating].flatMap((each) => (each ? fromBytes(each) : []));
}

/** `isDirectory` tells a CMakeLists.txt, which stands for its whole project, from a file that is run as a script. */
export function analysedTarget(configuration: Configuration, isDirectory: boolean): RunTarget {
  // A run happens on this machine.
  if (configuration.otherMachine) return analysedTarget(configuration.otherMachine.here, isDirectory);
  const { kind, root, cache, buildDirectory, preset, installation, cmakeTools, cmakeToolsName = '' } = configuration;
  const named = installation.bundled ? 'none' : fromBytes(installation.command);
  const cmakePath = configuration.mayRunInstallation ? named : '';
  const environment = environmentFor(configuration.environmentChanges);
  if (kind === 'script' || !isDirectory) return { cmakePath, environment };
  return {
    cmakePath,
    environment,
    sourceDirectory: fromBytes(root),
    buildDirectory: cache && fromBytes(buildDirectory),
    analysedBuildDirectory: fromBytes(buildDirectory),
    preset: preset?.name,
    whatIf: configuration.whatIfDefinitions.map(({ name, type, value }) =>
      fromBytes(`-D${name}${type === 'UNINITIALIZED' ? '' : `:${type}`}=${value}`),
    ),
    cmakeTools: cmakeTools && {
      name: cmakeToolsName,
      args: argumentsOf(cmakeTools, cache !== undefined),
      unknowns: reasonsFor(cmakeTools.unknowns.filter(({ kind: what }) => what === 'environment' || !cache)),
    },
  };
}
