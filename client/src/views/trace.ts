/** Trace Variable, and the view that shows its answer. */
import path from 'node:path';
import {
  commands,
  type ExtensionContext,
  Position,
  type TextDocument,
  type TextDocumentChangeEvent,
  Uri,
  window,
  workspace,
} from 'vscode';
import { TextDocumentIdentifier, type TextDocumentPositionParams } from 'vscode-languageclient';
import { TRACE, TRACE_COMMAND, type TraceAnswer } from '../../../server/src/protocol';
import { currentEditor } from '../documents';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { RowTree } from './row-tree';

const VIEW = 'cmakeLens.trace';

/** The traced place. It moves with the text around it. */
interface Anchor {
  readonly document: TextDocument;
  offset: number;
}

/** A hover's link gives a position. Menus give a URI, and mean the cursor. */
async function anchorOf(argument: Partial<TextDocumentPositionParams> | undefined): Promise<Anchor | undefined> {
  if (argument?.position && TextDocumentIdentifier.is(argument.textDocument)) {
    const document = await workspace.openTextDocument(Uri.parse(argument.textDocument.uri));
    return { document, offset: document.offsetAt(new Position(argument.position.line, argument.position.character)) };
  }
  const editor = currentEditor();
  return editor && { document: editor.document, offset: editor.document.offsetAt(editor.selection.active) };
}

function follow(anchor: Anchor, { document, contentChanges }: TextDocumentChangeEvent): void {
  if (document.uri.toString() !== anchor.document.uri.toString()) return;
  for (const { rangeOffset, rangeLength, text } of contentChanges) {
    if (rangeOffset + rangeLength <= anchor.offset) anchor.offset += text.length - rangeLength;
    else anchor.offset = Math.min(anchor.offset, rangeOffset + text.length);
  }
}

export function showTraces(context: ExtensionContext, server: Server): RowTree {
  const tree = new RowTree(VIEW);
  let anchor: Anchor | undefined;

  const refresher = new Refresher(async (token) => {
    if (!anchor) return;
    const { document, offset } = anchor;
    const position = document.positionAt(offset);
    const params = server.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    const answer = await server.ask<TraceAnswer | null>(TRACE, params, token);
    if (answer === undefined) return;
    const place = `${path.posix.basename(document.uri.path)}:${position.line + 1}`;
    if (answer) tree.show(answer.rows, undefined, answer.name);
    else tree.show([], `There is no variable at this place in ${place}. Put the cursor on a name, and trace again.`);
  });

  async function trace(argument?: Partial<TextDocumentPositionParams>): Promise<void> {
    const chosen = await anchorOf(argument);
    if (!chosen) return void window.showInformationMessage('Put the cursor on a variable in a CMake file to trace it.');
    anchor = chosen;
    await commands.executeCommand('setContext', 'cmakeLens.hasTrace', true);
    await commands.executeCommand(`${VIEW}.focus`);
    await window.withProgress({ location: { viewId: VIEW } }, () => refresher.runNow());
  }

  context.subscriptions.push(
    tree,
    refresher,
    commands.registerCommand(TRACE_COMMAND, trace),
    workspace.onDidChangeTextDocument((change) => anchor && follow(anchor, change)),
    server.onDidEvaluate(() => tree.view.visible && refresher.schedule()),
    tree.view.onDidChangeVisibility(({ visible }) => visible && refresher.schedule()),
  );
  return tree;
}
