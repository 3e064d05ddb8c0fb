/** The Scopes view, which follows the cursor until the user picks one run of a line. */
import {
  commands,
  type ExtensionContext,
  type TextEditorSelectionChangeEvent,
  TextEditorSelectionChangeKind,
  window,
  workspace,
} from 'vscode';
import type { TextDocumentPositionParams } from 'vscode-languageclient';
import {
  PICK_RUN_COMMAND,
  type Row,
  type RunOfLine,
  RUNS_OF_LINE,
  type RunsAnswer,
  SCOPES,
  type ScopesAnswer,
} from '../../../server/src/protocol';
import { currentEditor, isCMake } from '../documents';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const VIEW = 'cmakeLens.scopes';
const NO_FILE = 'Put the cursor in a CMake file to see its scopes.';

/** A quick pick would show `$(name)` in a user's value as an icon. */
function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, '\\$&');
}

function cursorOf(server: Server): TextDocumentPositionParams | undefined {
  const editor = currentEditor();
  return (
    editor &&
    server.client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active)
  );
}

async function askForRun(
  server: Server,
  place: TextDocumentPositionParams | undefined,
): Promise<RunOfLine | undefined> {
  const answer = place && (await server.ask<RunsAnswer | null>(RUNS_OF_LINE, place));
  if (!answer?.runs.length)
    return void window.showInformationMessage('Put the cursor on a line of CMake code that runs.');
  const { runs, total } = answer;
  const items = runs.map(({ label, description, run }) => ({
    label: withoutIcons(label),
    description: withoutIcons(description),
    run,
  }));
  const listed = runs.length < total ? ` (the first ${runs.length - 1} and the last of ${total})` : '';
  const options = { placeHolder: `Pick the run to show in the Scopes view${listed}`, matchOnDescription: true };
  return (await window.showQuickPick(items, options))?.run;
}

export function showScopes(context: ExtensionContext, server: Server): RowTree {
  const tree = new RowTree(VIEW);
  let picked: RunOfLine | undefined;
  const refresher = new Refresher(async (token) => {
    if (!tree.view.visible) return;
    const params = picked ?? cursorOf(server);
    tree.view.description = params && `line ${params.position.line + 1}`;
    if (!params) return tree.show([], NO_FILE);
    if (tree.view.message === NO_FILE) tree.show([], 'Evaluating…');
    const answer = await server.ask<ScopesAnswer | null>(SCOPES, params, token);
    if (answer === undefined) return;
    tree.show(answer?.rows ?? [], answer?.note);
  });

  async function showRun(run: RunOfLine | undefined): Promise<void> {
    if (!run) return;
    picked = run;
    await commands.executeCommand(`${VIEW}.focus`);
    await refresher.runNow();
  }

  /** A jump from one of the view's own rows has no kind, or that of a command, and keeps the picked run. */
  function followCursor({ textEditor, kind }: TextEditorSelectionChangeEvent): void {
    if (textEditor !== currentEditor()) return;
    if (kind === TextEditorSelectionChangeKind.Keyboard || kind === TextEditorSelectionChangeKind.Mouse)
      picked = undefined;
    refresher.schedule();
  }

  context.subscriptions.push(
    tree,
    refresher,
    tree.view.onDidChangeVisibility(refresher.schedule),
    server.onDidEvaluate(refresher.schedule),
    window.onDidChangeActiveTextEditor(refresher.schedule),
    window.onDidChangeTextEditorSelection(followCursor),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (isCMake(document) && contentChanges.length > 0) picked = undefined;
    }),
    // A hover's link gives a position. The palette and the view's button mean the cursor.
    commands.registerCommand(PICK_RUN_COMMAND, async (given?: Partial<TextDocumentPositionParams>) =>
      showRun(await askForRun(server, given?.position ? (given as TextDocumentPositionParams) : cursorOf(server))),
    ),
    commands.registerCommand('cmakeLens.showRunInScopes', (node?: { row: Row }) => showRun(node?.row.run)),
    commands.registerCommand('cmakeLens.showScopes', () => commands.executeCommand(`${VIEW}.focus`)),
  );
  return tree;
}
