/** Works out how a project or script is evaluated: its CMake, build folder, preset and definitions. */
import { readAdditions } from '../interpreter/additions';
import { fromBytes, toBytes } from '../interpreter/bytes';
import type { Installation } from '../interpreter/interpreter';
import { collapsePath, directoryOf, fileNameOf, joinPath } from '../interpreter/paths';
import type { PlatformName } from '../platforms';
import { type CacheFile, parseCacheFile } from '../project/cache-file';
import { ANY_VERSION, type ConfigurePreset } from '../project/presets';
import type { Definition } from '../project/session';
import type { ConfigurationsAnswer } from '../protocol';
import type { Settings } from '../settings';
import { chooseBuildFolder } from './build-folder-choice';
import { follow, type FollowedConfiguration, projectForScript, withCMakeOf } from './cmake-tools';
import { definitionsFrom, presetDefinitions } from './definitions';
import { changesFrom, type EnvironmentChange, settingChanges, withChanges } from './environment';
import { onChosenPlatform, type OtherMachine } from './other-machine/configuration';
import { choosePreset, hasPresetFiles } from './preset-choice';
import type { Disk, Surroundings } from './surroundings';
import type { Caller } from './unreached/callers';

/** A fault in what configures the evaluation, which goes on without it. */
export interface SetupProblem {
  /** In bytes. Undefined for a setting. */
  readonly path?: string;
  /** One-based. */
  readonly line?: number;
  readonly message: string;
}

/** Paths are in bytes. */
export interface Configuration {
  readonly kind: 'project' | 'script';
  /** The project's source folder, or the script. */
  readonly root: string;
  /** For a file that is evaluated as a script, although something else is meant to start it. */
  readonly caller?: Caller;
  readonly settings: Settings;
  readonly installation: Installation;
  /** False for one that only an untrusted cache names. Its modules are read all the same. */
  readonly mayRunInstallation: boolean;
  /** It need not exist. For a script, the folder that it runs in. */
  readonly buildDirectory: string;
  /** Undefined where the build folder is only assumed. */
  readonly buildDirectorySource: ConfigurationsAnswer['buildDirectorySource'];
  readonly cache: CacheFile | undefined;
  readonly presets: readonly ConfigurePreset[];
  readonly preset: ConfigurePreset | undefined;
  /** Why the preset that was asked for cannot be used, with the file and line where one is at fault. */
  readonly presetRefusal?: string;
  /** In bytes: something in the presets that only a CMake newer than the interpreter may know. */
  readonly unrecognised?: string;
  readonly presetDefinitions: readonly Definition[];
  readonly settingDefinitions: readonly Definition[];
  /** The values that the user is trying out. They apply last. */
  readonly whatIfDefinitions: readonly Definition[];
  /** Set where it is evaluated as on another machine. */
  readonly otherMachine?: OtherMachine;
  /** The configuration of CMake Tools, where that is followed. `preset` is then undefined. */
  readonly cmakeTools: FollowedConfiguration | undefined;
  /** What CMake Tools calls its active configuration of the project, followed or not. */
  readonly cmakeToolsName: string | undefined;
  readonly environment: ReadonlyMap<string, string>;
  /** How `environment` came to differ from the editor's, in order. */
  readonly environmentChanges: readonly EnvironmentChange[];
  readonly problems: readonly SetupProblem[];
  /** The files that it was worked out from, present or not. */
  readonly inputs: ReadonlySet<string>;
}

/** What the user chose for one project. */
export interface Choice {
  /** Null for none, whatever the setting says. */
  preset?: string | null;
  cmakeToolsBuildDirectory?: string;
  /** In place of the setting. */
  platform?: PlatformName;
  /** On top of the setting, by `NAME` or `NAME:TYPE`. */
  definitions?: Readonly<Record<string, string>>;
}

export interface Situation {
  readonly settings: Settings;
  readonly workspaceFolder: string | undefined;
  readonly choice: Choice;
}

export function configureScript(
  { disk, ...surroundings }: Surroundings,
  path: string,
  situation: Situation,
): Configuration {
  const { settings, choice, workspaceFolder = directoryOf(path) } = situation;
  const project = projectForScript(settings, path);
  const followed = project && follow(project);
  const installation = surroundings.installation(withCMakeOf(project, settings, disk.environment), undefined);
  const own = settingChanges(settings, disk, { workspaceFolder, sourceDir: directoryOf(path) });
  const environmentChanges = [...(followed?.environment ?? []), ...own];
  const here: Configuration = {
    kind: 'script',
    root: path,
    settings,
    installation,
    mayRunInstallation: true,
    buildDirectory: directoryOf(path),
    buildDirectorySource: undefined,
    cache: undefined,
    presets: [],
    preset: undefined,
    presetDefinitions: [],
    settingDefinitions: definitionsFrom(settings.definitions),
    whatIfDefinitions: definitionsFrom(choice.definitions),
    cmakeTools: followed && { ...followed, commandLine: [] },
    cmakeToolsName: project?.name,
    environment: withChanges(disk, environmentChanges).environment,
    environmentChanges,
    problems: installation.problem ? [{ message: installation.problem }] : [],
    inputs: new Set(),
  };
  return onChosenPlatform(disk, here, situation);
}

/** The CMake that evaluates judges the presets. Which one that is may depend on a preset's build folder. */
export function configureProject(surroundings: Surroundings, source: string, situation: Situation): Configuration {
  const lenient = configureWith(surroundings, source, situation, ANY_VERSION);
  if (!hasPresetFiles(surroundings.disk, source)) return onChosenPlatform(surroundings.disk, lenient, situation);
  const judged = configureWith(surroundings, source, situation, lenient.installation.version);
  const inputs = new Set([...lenient.inputs, ...judged.inputs]);
  return onChosenPlatform(surroundings.disk, { ...judged, inputs }, situation);
}

function configureWith(
  surroundings: Surroundings,
  source: string,
  situation: Situation,
  presetsVersion: string,
): Configuration {
  const { disk } = surroundings;
  const { settings, choice, workspaceFolder = source } = situation;
  const ownChanges = settingChanges(settings, disk, { workspaceFolder, sourceDir: source });
  const wanted = choice.preset === undefined ? settings.preset : choice.preset;
  const presets = choosePreset(disk, withChanges(disk, ownChanges), source, wanted, presetsVersion);
  const { preset } = presets;
  const { theirs, followed, buildDirectory, buildDirectorySource } = chooseBuildFolder(
    disk,
    source,
    situation,
    presets,
  );
  const cmakeTools = followed && follow(followed);
  // CMake Tools reads presets in its own way, which allows comments, and reports their faults itself.
  const problems = followed?.preset && !wanted ? [] : [...presets.problems];

  const cachePath = joinPath(buildDirectory, 'CMakeCache.txt');
  const cache = buildDirectorySource && loadCache(disk, source, cachePath, problems);
  const command = settings.trusted ? cache?.entries.get('CMAKE_COMMAND')?.value : undefined;
  const runnable = surroundings.installation(withCMakeOf(followed, settings, disk.environment), command);
  if (runnable.problem) problems.push({ message: runnable.problem });
  const isChosen = settings.trusted || settings.cmakePath !== '' || disk.environment.has('CMAKE_LENS_CMAKE');
  const described = cache && !isChosen ? installationDescribedBy(disk, cache) : undefined;
  const installation = described && described.command !== runnable.command ? described : runnable;
  const environmentChanges = [
    ...(cmakeTools?.environment ?? changesFrom('preset', preset?.environment ?? [])),
    ...ownChanges,
  ];
  return {
    kind: 'project',
    root: source,
    settings,
    installation,
    mayRunInstallation: installation === runnable,
    buildDirectory,
    buildDirectorySource,
    cache,
    presets: presets.presets,
    preset,
    presetRefusal: presets.refusal,
    unrecognised: presets.unrecognised,
    presetDefinitions: presetDefinitions(preset),
    settingDefinitions: definitionsFrom(settings.definitions),
    whatIfDefinitions: definitionsFrom(choice.definitions),
    cmakeTools,
    cmakeToolsName:
      theirs && (theirs.name || fromBytes(fileNameOf(collapsePath(toBytes(theirs.buildDirectory), source)))),
    environment: withChanges(disk, environmentChanges).environment,
    environmentChanges,
    problems,
    inputs: new Set([cachePath, ...presets.files]),
  };
}

/** The CMake that made a cache, as the cache describes it, without running it. */
function installationDescribedBy(disk: Disk, { path, entries }: CacheFile): Installation | undefined {
  const [root, command] = ['CMAKE_ROOT', 'CMAKE_COMMAND'].map((name) => entries.get(name)?.value);
  const numbers = ['MAJOR', 'MINOR', 'PATCH']
    .map((part) => entries.get(`CMAKE_CACHE_${part}_VERSION`)?.value)
    .join('.');
  // Only the name of this folder has a suffix such as -rc1.
  const version = disk
    .readDirectory(joinPath(directoryOf(path), 'CMakeFiles'))
    .find((name) => name.split('-')[0] === numbers);
  const hasModules =
    root !== undefined && disk.kindOf(`${root}/Modules/CMakeSystemSpecificInformation.cmake`) === 'file';
  if (!version || !command || !hasModules) return undefined;
  return { version, root, command, bundled: false, additions: readAdditions(disk, root, version) };
}

function loadCache(disk: Disk, source: string, path: string, problems: SetupProblem[]): CacheFile | undefined {
  if (disk.kindOf(path) === undefined) return undefined;
  const text = disk.read(path);
  const cache = text === undefined ? undefined : parseCacheFile(path, text);
  const [damage] = cache?.problems ?? [];
  if (cache && !damage) return cache;
  const fault = damage ? `is damaged at line ${damage.line}` : 'cannot be read';
  const message = `${fromBytes(path)} ${fault}, so ${fromBytes(fileNameOf(source))} is evaluated as if it were not configured.`;
  problems.push({ path, line: damage?.line, message });
  return undefined;
}
