/** Offers the run that would settle unknown values, in the status bar and behind the link in a hover. */
import {
  type CancellationToken,
  commands,
  type ExtensionContext,
  type Memento,
  StatusBarAlignment,
  Uri,
  window,
  workspace,
} from 'vscode';
import { FORGET_RESULTS, RUN_RESULTS, type RunResultsAnswer, SETTLE_COMMAND } from '../../../server/src/run-protocol';
import { currentEditor } from '../documents';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { asPlainText } from '../text';

const FORGET_COMMAND = 'cmakeLens.forgetRunResults';
/** The key, in the workspace's state, that says that the user has been told what a run does. */
const WAS_WARNED = 'runWarningAccepted';

export class RunResultsStatus {
  readonly item = window.createStatusBarItem('cmakeLens.runResults', StatusBarAlignment.Right, 99);
  private readonly refresher = new Refresher((token) => this.refresh(token));
  private readonly memory: Memento;

  constructor(
    context: ExtensionContext,
    private readonly server: Server,
  ) {
    this.memory = context.workspaceState;
    this.item.name = 'CMake Lens Run Results';
    this.item.command = SETTLE_COMMAND;
    context.subscriptions.push(
      this.item,
      this.refresher,
      server.onDidEvaluate(this.refresher.schedule),
      window.onDidChangeActiveTextEditor(this.refresher.schedule),
      commands.registerCommand(SETTLE_COMMAND, (uri?: unknown) => this.run(uri)),
      commands.registerCommand(FORGET_COMMAND, () => this.forget()),
    );
  }

  private async ask(token?: CancellationToken): Promise<RunResultsAnswer | null | undefined> {
    const editor = currentEditor();
    if (!editor) return null;
    const textDocument = this.server.client.code2ProtocolConverter.asTextDocumentIdentifier(editor.document);
    return this.server.ask<RunResultsAnswer | null>(RUN_RESULTS, { textDocument }, token);
  }

  private async refresh(token: CancellationToken): Promise<void> {
    const answer = await this.ask(token);
    if (answer === undefined) return;
    if (!answer || (!answer.wouldSettle && answer.oldestRun === undefined)) return this.item.hide();
    const { kind, wouldSettle, oldestRun } = answer;
    this.item.text = wouldSettle ? '$(play) Run for values' : '$(history) Values from a run';
    this.item.tooltip = [
      wouldSettle && 'Some values are unknown because they come from programs, compiler checks or downloads.',
      oldestRun !== undefined && `Some values are from a run on ${new Date(oldestRun).toLocaleString()}.`,
      `Click to run the ${kind}${wouldSettle ? '' : ' again'}. That executes its code.`,
    ]
      .filter(Boolean)
      .join('\n');
    this.item.show();
  }

  /** The link in a hover names the document to run. */
  private async run(given: unknown): Promise<unknown> {
    const uri = typeof given === 'string' ? given : (await this.ask())?.uri;
    if (uri === undefined) return void window.showInformationMessage('Open a file of a CMake project to run it.');
    // Run Script itself explains that it needs a trusted workspace.
    if (workspace.isTrusted && !(await this.isAccepted())) return undefined;
    return commands.executeCommand('cmakeLens.runScript', Uri.parse(uri));
  }

  private async isAccepted(): Promise<boolean> {
    if (this.memory.get(WAS_WARNED, false)) return true;
    const detail =
      'Like CMake, it can start programs, download files and change files. A project is configured in a scratch ' +
      'folder, and not in your build folder. You are asked only once in this workspace.';
    const message = "A run executes the project's code.";
    if (!(await window.showWarningMessage(message, { modal: true, detail }, 'Run'))) return false;
    await this.memory.update(WAS_WARNED, true);
    return true;
  }

  private async forget(): Promise<void> {
    try {
      await this.server.client.sendRequest(FORGET_RESULTS, {});
      void window.showInformationMessage('CMake Lens has forgotten the results of all runs.');
    } catch (error) {
      void window.showErrorMessage(asPlainText((error as Error).message));
    }
  }
}
