/** The comments with which gersemi and cmake-format are switched off and on again. Our formatter obeys them too. */
import type { TextEdit } from 'vscode-languageserver-types';
import type { Document } from './document';

const SWITCH = /#[ \t]*(?:gersemi|cmake-format|fmt):[ \t]*(off|on)\b/g;

/** Without the edits between an `off` comment and the next `on` comment, or else the end of the file. */
export function outsideSwitchedOff(document: Document, edits: TextEdit[]): TextEdit[] {
  const stretches: Array<{ from: number; to: number }> = [];
  for (const { index, 1: state } of document.tree.text.matchAll(SWITCH)) {
    const isOff = stretches.at(-1)?.to === Infinity;
    if (state === 'off' && !isOff) stretches.push({ from: index, to: Infinity });
    else if (state === 'on' && isOff) stretches.at(-1)!.to = document.tree.text.lastIndexOf('\n', index);
  }
  return edits.filter(({ range }) => {
    const start = document.offsetAt(range.start);
    return !stretches.some(({ from, to }) => from < start && start <= to);
  });
}
