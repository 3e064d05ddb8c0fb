/** All the diagnostics of one file. */
import type { Diagnostic } from 'vscode-languageserver-types';
import type { FeatureContext } from './context';
import { openReferences, syntaxProblems } from './problems';

/** `reached` are the file's problems from evaluation. */
export function diagnosticsOf(context: FeatureContext, reached: readonly Diagnostic[]): Diagnostic[] {
  const problems = [...syntaxProblems(context.document), ...reached];
  return [...problems, ...openReferences(context, problems)];
}
