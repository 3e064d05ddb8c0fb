/** Asks CMake Tools for its projects, and gathers the active configuration of each. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { commands, Uri, workspace, type WorkspaceFolder } from 'vscode';
import type { CMakeToolsApi, Project } from 'vscode-cmake-tools';
import { type CMakeToolsConfiguration, fields, strings } from '../../../server/src/settings';
import { invocationOf, type ProjectState } from './invocation';
import { findKit, readVariants } from './kits';
import { substitute, type Substitutions } from './substitution';

export interface FoundProject {
  /** Older releases of CMake Tools lack some members. */
  readonly project: Partial<Project>;
  /** Undefined until it has a preset or a kit. */
  readonly configuration: CMakeToolsConfiguration | undefined;
}

const isWindows = process.platform === 'win32';

/** As CMake writes paths: with forward slashes, and an upper-case drive letter. */
function cmakeStyle(file: string): string {
  return isWindows ? file.replaceAll('\\', '/').replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : file;
}

function substitutionsIn(folder: string): Substitutions {
  const named = (workspace.workspaceFolders ?? []).map(({ name, uri }) => [
    `workspaceFolder:${name.toLowerCase()}`,
    uri.fsPath,
  ]);
  const variables = {
    ...Object.fromEntries(named),
    workspaceFolder: folder,
    workspaceRoot: folder,
    workspaceFolderBasename: path.basename(folder),
    workspaceRootFolderName: path.basename(folder),
    userHome: homedir(),
    buildKitHostOs: process.platform,
  };
  return { variables, environment: process.env, inherited: process.env, isWindows };
}

function hasNinja(): boolean {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.some((folder) => existsSync(path.join(folder, isWindows ? 'ninja.exe' : 'ninja')));
}

type ProjectLocation = Pick<ProjectState, 'sourceDirectory' | 'workspaceFolder' | 'settings' | 'substitutions'>;

/** Asks CMake Tools for the name of a project's kit. */
type KitName = () => PromiseLike<unknown> | undefined;

async function kitAndVariants(place: ProjectLocation, kitName: KitName): Promise<Partial<ProjectState>> {
  const { settings, workspaceFolder, substitutions } = place;
  const name = await kitName()?.then(undefined, () => undefined);
  const additional = strings(settings.additionalKits).map((file) => substitute(file, substitutions));
  return {
    kit: typeof name === 'string' ? await findKit(name, workspaceFolder, additional) : undefined,
    variants: (await readVariants(workspaceFolder)) ?? settings.defaultVariants,
    hasNinja: hasNinja(),
  };
}

async function configurationOf(
  project: Partial<Project>,
  place: ProjectLocation,
  kitName: KitName,
): Promise<CMakeToolsConfiguration | undefined> {
  if (project.useCMakePresets && !project.configurePreset) return undefined;
  // Without a kit there is no build folder. Asking for the kit's name would then make CMake Tools prompt for one.
  const buildDirectory = await project.getBuildDirectory?.();
  if (!buildDirectory) return undefined;
  const buildType = await project.getActiveBuildType?.();
  const preset = project.useCMakePresets === false ? undefined : project.configurePreset;
  const state = { ...place, buildDirectory: cmakeStyle(buildDirectory), buildType, preset };
  if (preset) return invocationOf(state);
  if (project.useCMakePresets === false) return invocationOf({ ...state, ...(await kitAndVariants(place, kitName)) });
  // An older release does not tell whether it uses presets, so only its build folder is certain.
  return { ...invocationOf({ ...state, buildType: undefined }), steps: [], unknowns: {} };
}

export async function projectsIn(api: CMakeToolsApi, folder: WorkspaceFolder): Promise<FoundProject[]> {
  const settings = fields(workspace.getConfiguration(undefined, folder.uri).get('cmake'));
  const workspaceFolder = cmakeStyle(folder.uri.fsPath);
  const substitutions = substitutionsIn(workspaceFolder);
  const found: FoundProject[] = [];
  // The API answers for any folder below a project, and does not name the project's own. Only the setting does.
  const sources = strings(settings.sourceDirectory ?? workspaceFolder);
  for (const given of sources) {
    const named = path.resolve(workspaceFolder, substitute(given, substitutions));
    const sourceDirectory = cmakeStyle(named.replace(/[/\\]CMakeLists\.txt$/i, ''));
    const project = await api.getProject(Uri.file(sourceDirectory));
    const place = { sourceDirectory, workspaceFolder, settings, substitutions };
    // Of several projects in one folder, the command answers only for the active one.
    const answers = sources.length === 1 || path.relative(api.getActiveFolderPath?.() ?? '', sourceDirectory) === '';
    const kitName: KitName = () => (answers ? commands.executeCommand('cmake.buildKit', folder) : undefined);
    if (project) found.push({ project, configuration: await configurationOf(project, place, kitName) });
  }
  return found;
}
