/** Decides how a document is run. */
import { homedir } from 'node:os';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { actualCase } from '../../host/disk';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { LOG_LEVELS } from '../../interpreter/messages';
import { directoryOf, toForwardSlashes } from '../../interpreter/paths';
import type { RunParams } from '../../run-protocol';
import type { Settings } from '../../settings';
import { pathOfUri, uriOfPath } from '../uris';
import type { Job } from './job';
import { makeScratchFolder } from './scratch';
import { type RunTarget, scriptTarget } from './target';

/** What planning needs to know of the workspace. Paths are the file system's own, in Unicode. */
export interface RunWorkspace {
  settingsFor(uri: string): Promise<Settings>;
  /** The text of each open document that has a path, by that path. */
  buffers(): Map<string, string>;
  /** The workspace folder that holds a document, in bytes. */
  folderOf?(uri: string): string | undefined;
  runTargetOf(uri: string): Promise<RunTarget>;
}

/** The document cannot be run, or may not be. */
export class CannotRun extends Error {
  constructor(
    readonly reason: 'no file' | 'untrusted',
    message: string,
  ) {
    super(message);
  }
}

export interface Plan {
  readonly job: Job;
  /** The path that the document has in the run. */
  readonly file: string;
  /** The lines that say what is run. */
  readonly heading: readonly string[];
  readonly uriOf: (file: string) => string;
}

function pathOf(uri: string | undefined): string | undefined {
  const bytes = uri && pathOfUri(uri);
  return bytes ? path.normalize(fromBytes(bytes)) : undefined;
}

function identityOf(file: string): string {
  return actualCase(toForwardSlashes(toBytes(file)));
}

function fileOf({ textDocument: { uri }, untitled }: RunParams): string {
  const file = untitled
    ? path.join(pathOf(untitled.folder) ?? homedir(), path.posix.basename(URI.parse(uri).path))
    : pathOf(uri);
  if (file) return file;
  throw new CannotRun('no file', `${uri} is not a file, and its text was not given.`);
}

/** Throws `CannotRun`. */
export async function planRun(params: RunParams, workspace: RunWorkspace): Promise<Plan> {
  const { textDocument, untitled, filter } = params;
  const settings = await workspace.settingsFor(textDocument.uri);
  if (!settings.trusted) throw new CannotRun('untrusted', 'Run Script needs a trusted workspace.');
  const file = fileOf(params);
  // Only a project's file has to wait for analysis, which knows its root.
  const isProject = !untitled && path.basename(file).toLowerCase() === 'cmakelists.txt';
  const target: RunTarget = isProject
    ? await workspace.runTargetOf(textDocument.uri)
    : scriptTarget(settings, file, workspace.folderOf?.(untitled?.folder ?? textDocument.uri));
  const { sourceDirectory: source, buildDirectory: build, preset, cmakeTools, environment = [] } = target;
  const buffers = [...workspace.buffers()];
  if (untitled) buffers.push([file, untitled.text]);
  // A run names files as the project wrote them, which may be in another letter case than the editor's.
  const openUris = new Map(buffers.map(([open]) => [identityOf(open), URI.file(open).toString()]));
  openUris.set(identityOf(file), textDocument.uri);
  const uriOf = (other: string): string => openUris.get(identityOf(other)) ?? uriOfPath(identityOf(other));

  const definitions = definitionsOf(target, settings);
  const heading = definitions.length > 0 ? [`With ${definitions.join(' ')}`] : [];
  // Values are left out, since an environment often holds secrets.
  if (environment.length > 0)
    heading.push(`Environment changed: ${[...new Set(environment.map(([name]) => name))].join(', ')}`);
  heading.push(...(cmakeTools?.unknowns ?? []).map((reason) => `Some values are missing, because ${reason}.`));
  const scratch = source === undefined ? '' : await makeScratchFolder(settings.storageDirectory);
  const job = jobFor(target, settings, { file, scratch, buffers, logLevel: filter?.logLevel });
  if (source === undefined) {
    // An untitled document has no path under which analysis would look for its results.
    return {
      job: untitled ? { ...job, results: undefined } : job,
      file,
      uriOf,
      heading: [`Running ${file}`, ...heading],
    };
  }
  heading.unshift(
    `Configuring ${source}${preset ? ` with the preset ${preset}` : ''}${cmakeTools ? ` as CMake Tools does (${cmakeTools.name})` : ''}`,
    `Scratch folder: ${scratch}`,
    ...(build === undefined ? [] : [`Starting from a copy of the cache in ${build}`]),
  );
  return { job, file, uriOf, heading };
}

function definitionsOf({ whatIf = [] }: RunTarget, { definitions }: Settings): string[] {
  return [...Object.entries(definitions).map(([name, value]) => `-D${name}=${value}`), ...whatIf];
}

export interface JobOptions extends Pick<Job, 'buffers'> {
  /** The script, where the target is no project. */
  readonly file: string;
  /** The folder that a project is configured into. */
  readonly scratch: string;
  readonly logLevel?: string;
}

export function jobFor(target: RunTarget, settings: Settings, { file, scratch, buffers, logLevel }: JobOptions): Job {
  const { sourceDirectory: source, buildDirectory: build, preset, cmakePath, cmakeTools, environment = [] } = target;
  const { storageDirectory } = settings;
  // The filter does the hiding. The option is for scripts that ask for the level.
  const level = LOG_LEVELS.filter((name) => name === logLevel).map((name) => `--log-level=${name}`);
  const options = [...definitionsOf(target, settings), ...level];
  const common = { cmakePath, environment, buffers };
  if (source === undefined) {
    const root = fromBytes(identityOf(file));
    const results = { storageDirectory, root, build: directoryOf(root) };
    return { ...common, args: [...options, '-P', file], workingDirectory: path.dirname(file), results };
  }
  const { analysedBuildDirectory: analysed } = target;
  return {
    ...common,
    args: [...(cmakeTools?.args ?? (preset ? [`--preset=${preset}`] : [])), '-S', source, '-B', scratch, ...options],
    workingDirectory: source,
    seed: build === undefined ? undefined : { source, build, scratch },
    results: analysed === undefined ? undefined : { storageDirectory, root: source, build: analysed, scratch },
  };
}
