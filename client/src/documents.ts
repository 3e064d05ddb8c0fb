import { languages, type TextDocument, type TextEditor, window } from 'vscode';

export const CMAKE_DOCUMENTS = ['file', 'untitled'].map((scheme) => ({ language: 'cmake', scheme }));

export function isCMake(document: TextDocument): boolean {
  return languages.match(CMAKE_DOCUMENTS, document) > 0;
}

/** While an output channel has the focus it counts as the active editor, though the user still works on their file. */
export function currentEditor(): TextEditor | undefined {
  const active = window.activeTextEditor;
  const column = window.tabGroups.activeTabGroup.viewColumn;
  const editor =
    active?.document.uri.scheme === 'output'
      ? window.visibleTextEditors.find(({ viewColumn }) => viewColumn === column)
      : active;
  return editor && isCMake(editor.document) ? editor : undefined;
}
