/** The values of a paused run in the editor: beside the code, on hover, and the way back to where one was written. */
import {
  commands,
  debug,
  type Disposable,
  EvaluatableExpression,
  type ExtensionContext,
  InlineValueText,
  languages,
  type Position,
  Range,
  type TextDocument,
  window,
} from 'vscode';
import {
  BACK_TO_CHANGE,
  EXPRESSION_AT,
  type ExpressionAt,
  INLINE_VALUES,
  type InlineValues,
} from '../../../server/src/debug-protocol';
import { CMAKE_DOCUMENTS, currentEditor } from '../documents';
import { asPlainText } from '../text';
import { ourSession } from './session';

/** Undefined if the run has moved on meanwhile. */
async function ask<Answer>(request: string, args: object): Promise<Answer | undefined> {
  return ourSession()
    ?.customRequest(request, args)
    .then(undefined, () => undefined);
}

async function expressionAt(document: TextDocument, position: Position): Promise<EvaluatableExpression | undefined> {
  const { line, character } = position;
  const found = (await ask<ExpressionAt>(EXPRESSION_AT, { text: document.lineAt(line).text, character }))?.range;
  const range = found && new Range(line, found.start, line, found.end);
  return range && new EvaluatableExpression(range, document.getText(range));
}

function registerProviders(): Disposable[] {
  return [
    // When a provider comes or goes, VS Code asks for inlay hints again. The server's are hidden during a session.
    languages.registerInlayHintsProvider(CMAKE_DOCUMENTS, { provideInlayHints: () => [] }),
    languages.registerEvaluatableExpressionProvider(CMAKE_DOCUMENTS, { provideEvaluatableExpression: expressionAt }),
    languages.registerInlineValuesProvider(CMAKE_DOCUMENTS, {
      async provideInlineValues(_document, visible, { frameId }) {
        const values = (await ask<InlineValues>(INLINE_VALUES, { frameId }))?.values ?? [];
        return values
          .filter(({ line }) => visible.start.line < line && line <= visible.end.line + 1)
          .map(({ line, text }) => new InlineValueText(new Range(line - 1, 0, line - 1, 0), text));
      },
    }),
  ];
}

/** The Variables view gives its row. From the editor or the palette, it is the name at the cursor. */
async function goBackToWrite(row?: { variable?: { evaluateName?: string } }): Promise<void> {
  const editor = currentEditor();
  const expression =
    row?.variable?.evaluateName ??
    (editor && (await expressionAt(editor.document, editor.selection.active)))?.expression;
  if (!expression) return void window.showInformationMessage('Put the cursor on a variable to go back to its change.');
  try {
    await ourSession()?.customRequest(BACK_TO_CHANGE, { expression });
  } catch (error) {
    void window.showInformationMessage(asPlainText((error as Error).message));
  }
}

export function showDebugValues(context: ExtensionContext): void {
  // While they are registered, the providers would take hovers away from CMake's own debugger.
  let providers: Disposable[] = [];
  const update = (): void => {
    for (const provider of providers) provider.dispose();
    providers = ourSession() ? registerProviders() : [];
  };
  context.subscriptions.push(
    debug.onDidChangeActiveDebugSession(update),
    commands.registerCommand('cmakeLens.goBackToWrite', goBackToWrite),
  );
}
