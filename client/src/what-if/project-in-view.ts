/** Names the project that the views of options and changes are about. */
import { Uri } from 'vscode';
import type { TextDocumentIdentifier } from 'vscode-languageclient';
import { currentEditor } from '../documents';
import type { Server } from '../server';

export function topFileOf(project: string): TextDocumentIdentifier {
  return { uri: Uri.joinPath(Uri.parse(project), 'CMakeLists.txt').toString() };
}

/** The CMake file in the editor. Undefined if another kind of file, or none, has the focus. */
export function currentDocument({ client }: Server): TextDocumentIdentifier | undefined {
  const editor = currentEditor();
  return editor && client.code2ProtocolConverter.asTextDocumentIdentifier(editor.document);
}
