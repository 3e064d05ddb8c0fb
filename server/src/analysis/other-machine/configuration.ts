/** The configuration of a project or script on another machine. This machine's build folder and kit do not apply there. */
import { toBytes } from '../../interpreter/bytes';
import { collapsePath, directoryOf, joinPath } from '../../interpreter/paths';
import { OTHER_PLATFORMS, type OtherPlatformName } from '../../platforms';
import type { Configuration, Situation } from '../configuration';
import { presetDefinitions } from '../definitions';
import { changesFrom, type Inherited, settingChanges, withChanges } from '../environment';
import { choosePreset } from '../preset-choice';
import type { Disk } from '../surroundings';
import { markedEnvironment } from './environment';

export interface OtherMachine {
  readonly platform: OtherPlatformName;
  /** The system of this machine. */
  readonly ownSystem: NodeJS.Platform;
  /** The folders that it is taken to have as they are here. */
  readonly sharedFolders: readonly string[];
  /** The configuration on this machine, which a run uses. */
  readonly here: Configuration;
}

/** A project may reach for the folders beside its own. */
function withNeighbours(folder: string): string {
  const parent = directoryOf(folder);
  return directoryOf(parent) === parent ? folder : parent;
}

/** Returns `here` if the platform is this machine. */
export function onChosenPlatform(disk: Disk, here: Configuration, situation: Situation): Configuration {
  const { settings, choice } = situation;
  const platform = choice.platform ?? settings.platform;
  if (platform === 'host') return here;
  const isProject = here.kind === 'project';
  const source = isProject ? here.root : directoryOf(here.root);
  const { workspaceFolder = source } = situation;
  const { system } = OTHER_PLATFORMS[platform];
  const empty: Inherited = { environment: new Map(), platform: system };
  const marked: Inherited = { environment: markedEnvironment(disk, [...here.inputs], settings), platform: system };
  const own = settingChanges(settings, marked, { workspaceFolder, sourceDir: source });
  const wanted = choice.preset === undefined ? settings.preset : choice.preset;
  const presets = isProject
    ? choosePreset(disk, withChanges(marked, own), source, wanted, here.installation.version)
    : undefined;
  const preset = presets?.preset;
  const environmentChanges = [...changesFrom('preset', preset?.environment ?? []), ...own];

  // What this machine has generated in a build folder is not what that one would.
  const named =
    preset?.binaryDir && !preset.binaryDir.includes('$penv{')
      ? collapsePath(toBytes(preset.binaryDir), source)
      : undefined;
  const isFree = named !== undefined && disk.kindOf(named) === undefined;
  const buildDirectory = isProject ? (isFree ? named : joinPath(source, `build-as-${platform}`)) : source;
  const sharedFolders = [
    withNeighbours(workspaceFolder),
    withNeighbours(source),
    buildDirectory,
    here.installation.root,
  ];
  const { problem } = here.installation as { problem?: string };
  return {
    ...here,
    otherMachine: { platform, ownSystem: disk.platform, sharedFolders, here },
    buildDirectory,
    buildDirectorySource: isFree ? 'preset' : undefined,
    cache: undefined,
    presets: presets?.presets ?? [],
    preset,
    presetRefusal: presets?.refusal,
    presetDefinitions: presetDefinitions(preset),
    cmakeTools: undefined,
    cmakeToolsName: undefined,
    environment: withChanges(empty, environmentChanges).environment,
    environmentChanges,
    problems: [...(presets?.problems ?? []), ...(problem ? [{ message: problem }] : [])],
    inputs: new Set([...here.inputs, ...(presets?.files ?? [])]),
  };
}
