/** Dims the branches that are not taken in this configuration. */
import {
  type CancellationToken,
  DecorationRangeBehavior,
  type ExtensionContext,
  type TextEditor,
  window,
  workspace,
} from 'vscode';
import { INACTIVE_REGIONS, type InactiveRegionsAnswer } from '../../server/src/protocol';
import { isCMake } from './documents';
import { Refresher } from './refresher';
import type { Server } from './server';
import { SECTION } from './settings';

const SETTING = 'dimInactiveBranches';

export function dimInactiveBranches(context: ExtensionContext, server: Server): void {
  const dimmed = window.createTextEditorDecorationType({
    opacity: '0.5',
    rangeBehavior: DecorationRangeBehavior.ClosedClosed,
  });

  async function dim(editor: TextEditor, token: CancellationToken): Promise<void> {
    const { document } = editor;
    if (!isCMake(document) || !workspace.getConfiguration(SECTION, document.uri).get(SETTING)) {
      return editor.setDecorations(dimmed, []);
    }
    const { version } = document;
    const textDocument = server.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const regions = await server.ask<InactiveRegionsAnswer | null>(INACTIVE_REGIONS, { textDocument }, token);
    // After an edit, the next evaluation brings us here again.
    if (regions === undefined || document.version !== version) return;
    editor.setDecorations(dimmed, await server.client.protocol2CodeConverter.asRanges(regions ?? []));
  }

  const refresher = new Refresher(async (token) => {
    await Promise.all(window.visibleTextEditors.map((editor) => dim(editor, token)));
  });
  context.subscriptions.push(
    dimmed,
    refresher,
    server.onDidEvaluate(refresher.schedule),
    window.onDidChangeVisibleTextEditors(refresher.schedule),
    workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration(`${SECTION}.${SETTING}`) && refresher.schedule(),
    ),
  );
}
