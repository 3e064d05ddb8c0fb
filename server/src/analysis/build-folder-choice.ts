/** Decides whose configuration a project has, and finds its build folder. Paths are in bytes. */
import { fromBytes, toBytes } from '../interpreter/bytes';
import { collapsePath, directoryOf, fileNameOf, joinPath } from '../interpreter/paths';
import { peekCacheValue } from '../project/cache-file';
import { type CMakeToolsConfiguration, readCMakeToolsConfiguration } from '../settings';
import { sourceFolderOf } from './cmake-tools';
import type { Configuration, Situation } from './configuration';
import type { Disk } from './surroundings';

/** Below these, and beside the source folder, build folders are looked for. */
const BUILD_FOLDER_NAME = /build|^out$|^bin$|^debug$|^release$/i;
const MOST_NEARBY = 200;

export interface BuildFolderChoice extends Pick<Configuration, 'buildDirectory' | 'buildDirectorySource'> {
  /** The active configuration of CMake Tools for the project. */
  readonly theirs: CMakeToolsConfiguration | undefined;
  /** The same, if it is followed. */
  readonly followed: CMakeToolsConfiguration | undefined;
}

/** A configuration is one whole: ours if the user has given us a preset or a build folder, else that of CMake Tools. */
export function chooseBuildFolder(
  disk: Disk,
  source: string,
  situation: Situation,
  { preset, presets }: Pick<Configuration, 'preset' | 'presets'>,
): BuildFolderChoice {
  const theirs = cmakeToolsProject(disk, source, situation);
  const own = usableFolder(disk, source, settingFolder(source, situation));
  const followed = preset || own ? undefined : theirs;
  const whose = { theirs, followed };
  if (own) return { ...whose, buildDirectory: own, buildDirectorySource: 'setting' };
  const named = usableFolder(disk, source, toBytes(followed?.buildDirectory ?? preset?.binaryDir ?? ''));
  if (named) return { ...whose, buildDirectory: named, buildDirectorySource: followed ? 'cmake-tools' : 'preset' };

  // The cache of another configuration would be mixed with the preset.
  const others = preset ? presets.map(({ binaryDir }) => binaryDir) : [];
  if (preset && theirs?.preset !== preset.name) others.push(theirs?.buildDirectory);
  const taken = new Set(others.map((folder) => folder && disk.realPath(collapsePath(toBytes(folder), source))));
  const nearby = (followed ? [] : nearbyFolders(disk, source, situation.workspaceFolder ?? source)).find(
    (folder) => belongsTo(disk, folder, source) && !taken.has(disk.realPath(folder)),
  );
  return {
    ...whose,
    buildDirectory: nearby ?? joinPath(source, 'build'),
    buildDirectorySource: nearby ? 'nearby' : undefined,
  };
}

function cmakeToolsProject(
  disk: Disk,
  source: string,
  { settings, choice }: Situation,
): CMakeToolsConfiguration | undefined {
  const described = settings.cmakeTools.find(
    (project) => disk.realPath(sourceFolderOf(project)) === disk.realPath(source),
  );
  const buildDirectory = choice.cmakeToolsBuildDirectory ?? '';
  if (described || !usableFolder(disk, source, toBytes(buildDirectory))) return described;
  return readCMakeToolsConfiguration({ sourceDirectory: fromBytes(source), buildDirectory });
}

function settingFolder(source: string, { settings, workspaceFolder = source }: Situation): string {
  return toBytes(settings.buildDirectory).replace(/\$\{(workspaceFolder|sourceDir)\}/g, (_, name) =>
    name === 'sourceDir' ? source : workspaceFolder,
  );
}

/** One setting may cover several projects, and the folder that it names belongs to one of them. */
function usableFolder(disk: Disk, source: string, path: string): string | undefined {
  const folder = path && collapsePath(path, source);
  return folder && belongsTo(disk, folder, source) !== false ? folder : undefined;
}

/** Undefined if the folder has no cache that says. */
function belongsTo(disk: Disk, folder: string, source: string): boolean | undefined {
  const home = peekCacheValue(disk.read(joinPath(folder, 'CMakeCache.txt')) ?? '', 'CMAKE_HOME_DIRECTORY');
  return home ? home === source || disk.realPath(collapsePath(home, folder)) === disk.realPath(source) : undefined;
}

/** The likeliest first. */
function nearbyFolders(disk: Disk, source: string, workspaceFolder: string): string[] {
  const inside = (folder: string, pattern?: RegExp): string[] =>
    disk
      .readDirectory(folder)
      .filter((name) => name !== 'CMakeFiles' && (!pattern || pattern.test(name)))
      .slice(0, MOST_NEARBY)
      .map((name) => joinPath(folder, name))
      .filter((path) => disk.kindOf(path) === 'directory');
  const named = [...new Set([source, workspaceFolder])].flatMap((folder) => inside(folder, BUILD_FOLDER_NAME));
  const below = named.flatMap((folder) => inside(folder));
  const deeper = below
    .filter((folder) => BUILD_FOLDER_NAME.test(fileNameOf(folder)))
    .flatMap((folder) => inside(folder));
  const beside = inside(directoryOf(source), /build/i);
  return [...new Set([joinPath(source, 'build'), ...named, ...below, ...deeper, source, ...inside(source), ...beside])];
}
