/** Chooses what to say about a position. */
import type { Hover, Position } from 'vscode-languageserver-types';
import type { FeatureContext } from './context';
import { variableHover } from './hover-variable';
import { subjectAt } from './subject';

export function hover(context: FeatureContext, position: Position): Hover | null {
  const subject = subjectAt(context, position);
  if (!subject) return null;
  const range = context.document.rangeOf(subject.place.node, subject.occurrence.outer);
  return { contents: { kind: 'markdown', value: variableHover(context, subject, position) }, range };
}
