/** The Scopes view, which follows the cursor. */
import { commands, type ExtensionContext, window } from 'vscode';
import { SCOPES, type ScopesAnswer } from '../../../server/src/protocol';
import { currentEditor } from '../documents';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const VIEW = 'cmakeLens.scopes';
const NO_FILE = 'Put the cursor in a CMake file to see its scopes.';

export function showScopes(context: ExtensionContext, server: Server): RowTree {
  const tree = new RowTree(VIEW);
  const refresher = new Refresher(async (token) => {
    if (!tree.view.visible) return;
    const editor = currentEditor();
    tree.view.description = editor && `line ${editor.selection.active.line + 1}`;
    if (!editor) return tree.show([], NO_FILE);
    if (tree.view.message === NO_FILE) tree.show([], 'Evaluating…');
    const converter = server.client.code2ProtocolConverter;
    const params = converter.asTextDocumentPositionParams(editor.document, editor.selection.active);
    const answer = await server.ask<ScopesAnswer | null>(SCOPES, params, token);
    if (answer === undefined) return;
    tree.show(answer?.rows ?? [], answer?.note);
  });
  context.subscriptions.push(
    tree,
    refresher,
    tree.view.onDidChangeVisibility(refresher.schedule),
    server.onDidEvaluate(refresher.schedule),
    window.onDidChangeActiveTextEditor(refresher.schedule),
    window.onDidChangeTextEditorSelection(({ textEditor }) => textEditor === currentEditor() && refresher.schedule()),
    commands.registerCommand('cmakeLens.showScopes', () => commands.executeCommand(`${VIEW}.focus`)),
  );
  return tree;
}
