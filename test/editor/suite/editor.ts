// What the tests do in the editor.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from './harness';

export const command = vscode.commands.executeCommand;

export const shown = () => vscode.extensions.getExtension('cmake-lens.cmake-lens').activate();

export const uriOf = (file) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, file);

export async function open(file) {
  return (await vscode.window.showTextDocument(uriOf(file))).document;
}

export const write = (file, text) => vscode.workspace.fs.writeFile(uriOf(file), Buffer.from(text));

let scripts = 0;

/** Saves a new script, and opens it. */
export async function openScript(text) {
  const file = `scripts/script${++scripts}.cmake`;
  await write(file, text);
  return open(file);
}

export async function openUntitled(content) {
  const document = await vscode.workspace.openTextDocument({ language: 'cmake', content });
  await vscode.window.showTextDocument(document);
  return document;
}

/** The position of the `|` in a piece of the document's text. */
export function at(document, marked) {
  const start = document.getText().indexOf(marked.replace('|', ''));
  assert.ok(start >= 0, `no ${marked} in ${document.uri}`);
  return document.positionAt(start + Math.max(0, marked.indexOf('|')));
}

export function moveCursor(document, marked) {
  const position = at(document, marked);
  vscode.window.activeTextEditor.selection = new vscode.Selection(position, position);
}

export async function replace(document, old, text) {
  const start = at(document, old);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(start, document.positionAt(document.offsetAt(start) + old.length)), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export async function hoverText(document, marked) {
  const hovers = await command('vscode.executeHoverProvider', document.uri, at(document, marked));
  return hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
}

export function expectHover(document, marked, pattern) {
  return eventually(async () => assert.match(await hoverText(document, marked), pattern));
}

export const errorsOf = ({ uri }) =>
  vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);

/** All items of a tree, as the view gets them, each with its `text`. */
export function itemsOf(tree, parent) {
  return tree.getChildren(parent).flatMap((node) => {
    const item = tree.getTreeItem(node);
    return [{ ...item, kind: node.row.kind, text: `${item.label} ${item.description ?? ''}` }, ...itemsOf(tree, node)];
  });
}

export function configure(name, value) {
  return vscode.workspace.getConfiguration('cmakeLens').update(name, value, vscode.ConfigurationTarget.Workspace);
}

/** Undoes what a test may have left behind. */
export async function reset() {
  await command('cmakeLens.stopScript');
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await command('workbench.action.revertAndCloseActiveEditor');
  }
  await command('workbench.action.closeAllEditors');
  for (const name of ['run.logLevel', 'run.showContext', 'definitions', 'diagnostics.severity', 'inlayHints.enabled']) {
    const settings = vscode.workspace.getConfiguration('cmakeLens');
    const { globalValue, workspaceValue } = settings.inspect(name);
    if (globalValue !== undefined) await settings.update(name, undefined, vscode.ConfigurationTarget.Global);
    if (workspaceValue !== undefined) await configure(name, undefined);
  }
}
