/** Hovers in the templates of `configure_file()`, and the preview of the files that it makes. */
import path from 'node:path';
import {
  type CancellationToken,
  commands,
  EventEmitter,
  type ExtensionContext,
  type Hover,
  languages,
  type Position,
  type TextDocument,
  Uri,
  ViewColumn,
  window,
  workspace,
} from 'vscode';
import type * as lsp from 'vscode-languageclient';
import { CONFIGURED_FILES, type ConfiguredFile, PREVIEW_COMMAND, TEMPLATE_HOVER } from '../../server/src/protocol';
import { isCMake } from './documents';
import { Refresher } from './refresher';
import type { Server } from './server';
import { asPlainText } from './text';

const SCHEME = 'cmake-lens-preview';
/** A template can be in any language, so the server is asked only about what looks like a reference. */
const MENTION = /@[\w/.+-]+@|\$(?:ENV|CACHE)?\{[\w/.+-]+\}|#[ \t]*cmakedefine(?:01)?[ \t]+\w+/;

/** A hover's link gives both. A menu gives a `Uri`. */
interface PreviewArgument {
  readonly uri?: string;
  readonly output?: string;
}

async function hoverIn(
  server: Server,
  document: TextDocument,
  position: Position,
  token: CancellationToken,
): Promise<Hover | undefined> {
  // The language client already asks about CMake documents.
  if (isCMake(document) || !document.getWordRangeAtPosition(position, MENTION)) return undefined;
  const { line, character } = position;
  const params = { uri: document.uri.toString(), text: document.getText(), position: { line, character } };
  const answer = await server.ask<lsp.Hover | null>(TEMPLATE_HOVER, params, token);
  return answer ? server.client.protocol2CodeConverter.asHover(answer) : undefined;
}

/** Undefined if the server failed. */
async function filesOf(server: Server, uri: string): Promise<ConfiguredFile[] | undefined> {
  const open = workspace.textDocuments.find((document) => document.uri.toString() === Uri.parse(uri).toString());
  const answer = await server.ask<ConfiguredFile[] | null>(CONFIGURED_FILES, { uri, text: open?.getText() });
  return answer === null ? [] : answer;
}

async function contentOf(server: Server, preview: Uri): Promise<string> {
  const { uri, output } = JSON.parse(preview.query) as Required<PreviewArgument>;
  const files = await filesOf(server, uri);
  const file = files?.find((each) => each.output === output);
  if (!file) return files ? 'The project does not make this file in this configuration.\n' : 'There is no preview.\n';
  return file.error === undefined ? file.text : `CMake cannot fill in this template. ${file.error}\n`;
}

async function choose(files: readonly ConfiguredFile[], wanted: string | undefined): Promise<string | undefined> {
  const outputs = files.map(({ output }) => output);
  if (wanted !== undefined && outputs.includes(wanted)) return wanted;
  if (outputs.length === 1) return outputs[0];
  const items = outputs.map((output) => ({ label: asPlainText(output), output }));
  return (await window.showQuickPick(items, { placeHolder: 'The file to preview' }))?.output;
}

async function showPreview(server: Server, argument: Uri | PreviewArgument = {}): Promise<void> {
  const given: PreviewArgument = argument instanceof Uri ? { uri: argument.toString() } : argument;
  const uri = given.uri ?? window.activeTextEditor?.document.uri.toString();
  const files = uri === undefined ? [] : await filesOf(server, uri);
  if (!files) return void window.showErrorMessage('There is no preview. The CMake Lens output channel says why.');
  if (files.length === 0) {
    const message = 'Open a template first. No configure_file() reads this file in the current configuration.';
    return void window.showInformationMessage(message);
  }
  const output = await choose(files, given.output);
  if (output === undefined) return;
  // The name of the output gives the preview its language.
  const query = JSON.stringify({ uri, output });
  const preview = Uri.from({ scheme: SCHEME, path: `/${path.posix.basename(output)}`, query });
  await window.showTextDocument(preview, { viewColumn: ViewColumn.Beside, preserveFocus: true });
}

export function supportTemplates(context: ExtensionContext, server: Server): void {
  const changed = new EventEmitter<Uri>();
  const refresher = new Refresher(async () => {
    for (const { uri } of workspace.textDocuments) if (uri.scheme === SCHEME) changed.fire(uri);
  });
  context.subscriptions.push(
    changed,
    refresher,
    languages.registerHoverProvider(
      { scheme: 'file' },
      { provideHover: (document, position, token) => hoverIn(server, document, position, token) },
    ),
    workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) => contentOf(server, uri),
    }),
    commands.registerCommand(PREVIEW_COMMAND, (argument?: Uri | PreviewArgument) => showPreview(server, argument)),
    server.onDidEvaluate(refresher.schedule),
    // An edit of a CMake file ends in an evaluation, but the server does not hear of other templates.
    workspace.onDidChangeTextDocument(
      ({ document }) => document.uri.scheme === 'file' && !isCMake(document) && refresher.schedule(),
    ),
  );
}
