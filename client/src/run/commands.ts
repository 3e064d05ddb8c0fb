/** Run Script and Stop. */
import path from 'node:path';
import {
  CancellationTokenSource,
  commands,
  type ExtensionContext,
  ProgressLocation,
  type TextDocument,
  Uri,
  window,
  workspace,
} from 'vscode';
import { RUN, type RunParams, type RunResult } from '../../../server/src/run-protocol';
import { currentEditor } from '../documents';
import type { Server } from '../server';
import { asPlainText } from '../text';
import type { RunChannel } from './channel';
import { currentFilter } from './filter';

/** A run that ends sooner would only make a notification flash. */
const NOTIFY_AFTER_MS = 1000;

/** `action` is what the user tried, such as "Run Script". */
export async function explainTrust(action: string): Promise<void> {
  const message = `${action} needs a trusted workspace, because a script can change files and start programs.`;
  if (await window.showWarningMessage(message, 'Manage Workspace Trust')) {
    await commands.executeCommand('workbench.trust.manage');
  }
}

function paramsOf(document: TextDocument): RunParams {
  const { uri } = document;
  const folder = (workspace.getWorkspaceFolder(uri) ?? workspace.workspaceFolders?.[0])?.uri.toString();
  return {
    textDocument: { uri: uri.toString() },
    untitled: uri.scheme === 'file' ? undefined : { text: document.getText(), folder },
    filter: currentFilter(),
  };
}

async function showProgress<Result>(name: string, run: Promise<Result>, stop: () => void): Promise<Result> {
  const title = `Running ${asPlainText(name)}`;
  const timer = setTimeout(() => {
    void window.withProgress({ location: ProgressLocation.Notification, title, cancellable: true }, (_, token) => {
      token.onCancellationRequested(stop);
      return run.catch(() => undefined);
    });
  }, NOTIFY_AFTER_MS);
  try {
    return await window.withProgress({ location: ProgressLocation.Window, title }, () => run);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs the document that `resource` names, or else the current one. Undefined if it could not be run. */
export type StartRun = (resource?: unknown, options?: Pick<RunParams, 'profile'>) => Promise<RunResult | undefined>;

export function registerRunCommands(context: ExtensionContext, server: Server, channel: RunChannel): StartRun {
  let running: CancellationTokenSource | undefined;

  function setRunning(run: CancellationTokenSource | undefined): void {
    running = run;
    void commands.executeCommand('setContext', 'cmakeLens.running', run !== undefined);
  }

  async function runScript(resource?: unknown, options?: Pick<RunParams, 'profile'>): Promise<RunResult | undefined> {
    if (!workspace.isTrusted) return void explainTrust('Run Script');
    const document = resource instanceof Uri ? await workspace.openTextDocument(resource) : currentEditor()?.document;
    if (!document) return void window.showInformationMessage('Open a CMake file to run it.');
    const name = path.posix.basename(document.uri.path);
    const run = new CancellationTokenSource();
    setRunning(run);
    channel.open(document.uri);
    try {
      const result = server.client.sendRequest<RunResult>(RUN, { ...paramsOf(document), ...options }, run.token);
      return await showProgress(name, result, () => run.cancel());
    } catch (error) {
      const message = asPlainText(`Could not run ${name}: ${(error as Error).message}`);
      if (!run.token.isCancellationRequested) void window.showErrorMessage(message);
      return undefined;
    } finally {
      if (running === run) setRunning(undefined);
    }
  }

  context.subscriptions.push(
    commands.registerCommand('cmakeLens.runScript', (resource?: unknown) => runScript(resource)),
    commands.registerCommand('cmakeLens.stopScript', () => running?.cancel()),
  );
  return runScript;
}
