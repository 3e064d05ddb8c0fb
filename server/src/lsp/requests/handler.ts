import type { Position, ServerCapabilities, TextDocumentPositionParams } from 'vscode-languageserver';
import type { FeatureContext } from '../../features/context';

export interface Handler<Params = never> {
  /** Throws `Refusal` to answer with an error that the user is shown. */
  answer(context: FeatureContext, params: Params): unknown;
  /** While a long evaluation runs, it is answered from the document alone rather than kept waiting. */
  readonly cannotWait?: boolean;
  /** It mostly needs the evaluation only as far as its position, and is then answered before the rest has run. */
  readonly isAboutOneLine?: boolean;
}

/** Requests that are answered from an evaluation, and what the server announces for them. */
export interface RequestGroup {
  /** By method. Parameters without a `textDocument` get the context of some document of the workspace. */
  readonly handlers: Readonly<Record<string, Handler>>;
  readonly capabilities: ServerCapabilities;
}

export function atPosition(
  feature: (context: FeatureContext, position: Position) => unknown,
): Handler<TextDocumentPositionParams> {
  return { answer: (context, { position }) => feature(context, position) };
}

export function aboutOneLine(
  feature: (context: FeatureContext, position: Position) => unknown,
): Handler<TextDocumentPositionParams> {
  return { ...atPosition(feature), isAboutOneLine: true };
}
