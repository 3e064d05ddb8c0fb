/** Starts the debugger: from F5, a launch configuration or the Debug button. */
import path from 'node:path';
import {
  commands,
  debug,
  DebugAdapterExecutable,
  type DebugConfiguration,
  type DebugSession,
  type ExtensionContext,
  Uri,
  window,
  workspace,
} from 'vscode';
import { DEBUG_TYPE, EDITOR_STATE, type EditorState, RUN_TARGET } from '../../../server/src/debug-protocol';
import { currentEditor, isCMake } from '../documents';
import { explainTrust } from '../run/commands';
import { currentFilter } from '../run/filter';
import type { Server } from '../server';
import { showDebugValues } from './values';

const UNTITLED = /^untitled:/;

function configurationFor(uri: Uri): DebugConfiguration {
  const program = uri.scheme === 'file' ? uri.fsPath : uri.toString(true);
  return { type: DEBUG_TYPE, request: 'launch', name: `Debug ${path.posix.basename(uri.path)}`, program };
}

function chosenFile(resource?: unknown): Uri | undefined {
  const uri = resource instanceof Uri ? resource : currentEditor()?.document.uri;
  if (!uri) void window.showInformationMessage('Open a CMake file to debug it.');
  return uri;
}

async function debugScript(resource?: unknown): Promise<boolean> {
  if (!workspace.isTrusted) void explainTrust('Debugging');
  const uri = workspace.isTrusted && chosenFile(resource);
  if (!uri) return false;
  // Like Run Script, it uses the unsaved text and leaves the files as they are.
  const options = { suppressSaveBeforeStart: true };
  return debug.startDebugging(workspace.getWorkspaceFolder(uri), configurationFor(uri), options);
}

/** F5 without a launch.json gives an empty configuration. Undefined cancels the start. */
function resolveDebugConfiguration(_folder: unknown, given: DebugConfiguration): DebugConfiguration | undefined {
  if (!workspace.isTrusted) return void explainTrust('Debugging');
  if (given.request) return { ...given, askEditor: true };
  const uri = chosenFile();
  return uri && { ...given, ...configurationFor(uri), askEditor: true };
}

async function editorStateFor({ configuration, workspaceFolder }: DebugSession, server: Server): Promise<EditorState> {
  const program = String(configuration.program);
  const start = workspaceFolder ?? workspace.workspaceFolders?.[0];
  const uri = UNTITLED.test(program) ? Uri.parse(program) : Uri.file(path.resolve(start?.uri.fsPath ?? '', program));
  const documents = workspace.textDocuments.filter(isCMake);
  const untitled = documents.find((document) => document.isUntitled && document.uri.toString() === uri.toString());
  const isProject = !untitled && path.basename(program).toLowerCase() === 'cmakelists.txt';
  return {
    settings: server.settingsFor(uri),
    buffers: documents.filter(({ isUntitled }) => !isUntitled).map((each) => [each.uri.fsPath, each.getText()]),
    folder: (workspaceFolder ?? workspace.getWorkspaceFolder(uri) ?? start)?.uri.fsPath,
    untitledText: untitled?.getText(),
    target: isProject ? await server.ask(RUN_TARGET, { textDocument: { uri: uri.toString() } }) : undefined,
    filter: currentFilter(),
  };
}

export function registerDebugger(context: ExtensionContext, server: Server): void {
  const args = [context.asAbsolutePath('dist/cmake-lens.js'), 'dap'];
  context.subscriptions.push(
    commands.registerCommand('cmakeLens.debugScript', debugScript),
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, { resolveDebugConfiguration }),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor: () =>
        new DebugAdapterExecutable(process.execPath, args, { env: { ELECTRON_RUN_AS_NODE: '1' } }),
    }),
    debug.onDidReceiveDebugSessionCustomEvent(async ({ session, event }) => {
      if (session.type !== DEBUG_TYPE || event !== EDITOR_STATE) return;
      await session.customRequest(EDITOR_STATE, await editorStateFor(session, server));
    }),
  );
  showDebugValues(context);
}
