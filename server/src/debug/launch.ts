/** Turns launch arguments into the plan of a run, the same that Run Script would make. */
import { statSync } from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import type { EditorState, LaunchArguments } from '../debug-protocol';
import { Engine } from '../engine';
import { localMachine } from '../engine/machine';
import { CannotRun, type Plan, planRun } from '../engine/run/plan';
import { analysedTarget, type RunTarget } from '../engine/run/target';
import { workspaceAround } from '../host/workspace-around';
import { orUndefined } from '../host/system-calls';
import { fromBytes, toBytes } from '../interpreter/bytes';
import { LOG_LEVELS } from '../interpreter/messages';
import { toForwardSlashes } from '../interpreter/paths';
import { fields, readSettings, type Settings } from '../settings';
import { type DebugOptions, RequestError } from './messages';

const DEFAULT_HISTORY_MEGABYTES = 256;
const TEXT_SETTINGS = ['preset', 'buildDirectory', 'cmakePath'] as const;

export interface Launch extends Plan {
  readonly options: DebugOptions;
  /** What the client calls the program, if that is no path. */
  readonly untitledUri: string | undefined;
}

/** Throws `RequestError` for arguments of the wrong type. */
export function checkArguments(args: Partial<LaunchArguments>): asserts args is LaunchArguments {
  const { program, definitions, historyLimit, logLevel } = args;
  const demand = (holds: boolean, text: string): void => {
    if (!holds) throw new RequestError(`In the launch configuration, ${text}.`);
  };
  demand(typeof program === 'string' && program !== '', '"program" must name a CMake script or a CMakeLists.txt');
  for (const name of TEXT_SETTINGS) demand(typeof (args[name] ?? '') === 'string', `"${name}" must be a string`);
  demand(!definitions || fields(definitions) === definitions, '"definitions" must be an object of names and values');
  demand(
    historyLimit === undefined || (typeof historyLimit === 'number' && historyLimit >= 1 && historyLimit <= 16384),
    '"historyLimit" must be a number of megabytes from 1 to 16384',
  );
  demand(!logLevel || LOG_LEVELS.includes(logLevel), `"logLevel" must be one of ${LOG_LEVELS.join(', ')}`);
}

/** A folder stands for its CMakeLists.txt. */
function programFile(program: string, editor: EditorState | undefined): string {
  const given = path.resolve(editor?.folder ?? '', program);
  const file = orUndefined(() => statSync(given))?.isDirectory() ? path.join(given, 'CMakeLists.txt') : given;
  if (orUndefined(() => statSync(file))?.isFile() || editor?.buffers.some(([open]) => open === file)) return file;
  throw new RequestError(`Cannot debug ${file}: there is no such file.`);
}

/** Without an editor to say otherwise, a user who starts a run trusts it. */
function settingsFor(args: LaunchArguments, editor: EditorState | undefined): Settings {
  const base = editor ? fields(editor.settings) : { trusted: true };
  const given = TEXT_SETTINGS.filter((name) => args[name]).map((name) => [name, args[name]]);
  return readSettings({
    ...base,
    ...Object.fromEntries(given),
    ...((args.preset || args.buildDirectory) && { cmakeTools: [] }),
    definitions: { ...fields(base.definitions), ...args.definitions },
  });
}

/** Finds the project of a CMakeLists.txt and its configuration, where no language server has done so. */
function findTarget(bundles: string, uri: string, settings: Settings, editor: EditorState | undefined): RunTarget {
  const folder = editor?.folder ?? workspaceAround(path.dirname(URI.parse(uri).fsPath));
  const engine = new Engine(localMachine(bundles));
  engine.configure([{ uri: URI.file(folder).toString(), settings }], settings);
  for (const [file, text] of editor?.buffers ?? []) engine.setText(URI.file(file).toString(), text);
  // Evaluating as far as the file's first command is enough to know its project.
  const first = engine.files.document(engine.pathOf(uri))?.tree.nodes.find(({ kind }) => kind === 'command');
  const position = first && { line: first.line - 1, character: Number.MAX_SAFE_INTEGER };
  const configuration = engine.contextFor(uri, position)?.evaluation?.configuration;
  if (!configuration) throw new RequestError(`Cannot debug ${URI.parse(uri).fsPath}: it cannot be read.`);
  if (settings.preset && !configuration.preset && configuration.kind === 'project') {
    const missing = `${fromBytes(configuration.root)} has no usable configure preset "${settings.preset}".`;
    throw new RequestError(configuration.presetRefusal ?? missing);
  }
  return analysedTarget(configuration, true);
}

/** `bundles` is the folder of the built product. Throws `RequestError`. */
export async function planLaunch(bundles: string, args: LaunchArguments, editor?: EditorState): Promise<Launch> {
  const settings = settingsFor(args, editor);
  const { folder, untitledText: text, buffers = [] } = editor ?? {};
  const untitled = text === undefined ? undefined : { text, folder: folder && URI.file(folder).toString() };
  const uri = untitled ? args.program : URI.file(programFile(args.program, editor)).toString();
  const filter = { ...editor?.filter, ...(args.logLevel && { logLevel: args.logLevel }) };
  const known = TEXT_SETTINGS.some((name) => args[name]) ? undefined : (editor?.target as RunTarget | undefined);
  const plan = await planRun(
    { textDocument: { uri }, untitled, filter },
    {
      settingsFor: async () => settings,
      buffers: () => new Map(buffers),
      folderOf: () => folder && toForwardSlashes(toBytes(folder)),
      runTargetOf: async () => known ?? findTarget(bundles, uri, settings, editor),
    },
  ).catch((error: unknown) => {
    if (!(error instanceof CannotRun)) throw error;
    throw new RequestError(error.reason === 'untrusted' ? 'Debugging needs a trusted workspace.' : error.message);
  });
  const options = {
    stopOnEntry: args.stopOnEntry === true && !args.noDebug,
    stopAtEnd: args.stopAtEnd !== false && !args.noDebug,
    stepIntoModules: args.stepIntoModules === true,
    historyMegabytes: args.historyLimit ?? DEFAULT_HISTORY_MEGABYTES,
    filter,
  };
  // The user may change variables in this run, so analysis must not take its results for the project's.
  return { ...plan, job: { ...plan.job, results: undefined }, options, untitledUri: untitled && uri };
}
