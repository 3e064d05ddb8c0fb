/** The notice that code ran which analysis could not read, at the first command where that switches checks off. */
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { isInPackageSearch } from '../analysis/lint/linted-file';
import { type FeatureContext, locationOf } from './context';
import { usersVisit } from './phrases';
import { SOURCE } from './problems';

export const UNREAD_CODE = 'unread-code';

export function unreadCodeNotice(
  context: Pick<FeatureContext, 'files'>,
  evaluation: Evaluation,
): { path: string; diagnostic: Diagnostic } | undefined {
  const { caller, settings } = evaluation.configuration;
  // Without its caller, those checks are off in a file anyway. A command that failed has an error of its own.
  const first = caller ? undefined : evaluation.unknownCode.find((visit) => visit && !visit.failed);
  if (!first) return undefined;
  const { file, node } = usersVisit(evaluation, first).call;
  const location = locationOf(context, file.path, node, { offset: 0, length: node.name.length });
  if (!location || evaluation.isCMakesOwn(file.path)) return undefined;
  const way = settings.fromCommandLine ? 'The option --run' : 'A run';
  const typos = evaluation.configuration.otherMachine && isInPackageSearch(first) ? ' unless they look like typos' : '';
  const message =
    `${node.name}() runs code that CMake Lens cannot read, and that code may define anything. ` +
    `So unknown targets are not reported${typos}, nor are unknown commands and misspelt variables after this line.` +
    (evaluation.results?.hasMissed ? ` ${way} may make it known.` : '');
  const severity = DiagnosticSeverity.Information;
  return {
    path: file.path,
    diagnostic: { range: location.range, severity, code: UNREAD_CODE, source: SOURCE, message },
  };
}
