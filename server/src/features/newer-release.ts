/** The notice that the installed CMake is newer than the interpreter, at the first construct where that matters. */
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { noticeText } from '../interpreter/newer-release';
import { type FeatureContext, locationOf } from './context';
import { SOURCE } from './problems';
import { readable } from './wording';

export const NEWER_CMAKE = 'newer-cmake';

/** One inside a standard module is shown at the user's command that led there. */
export function newerReleaseNotice(
  context: Pick<FeatureContext, 'files'>,
  evaluation: Evaluation,
): { path: string; diagnostic: Diagnostic } | undefined {
  const { kind, root, installation } = evaluation.configuration;
  const notice = evaluation.final.newerNotice;
  if (!notice) return undefined;
  const entry = notice.backtrace.find(({ path, node }) => node && !evaluation.isCMakesOwn(path));
  const location =
    entry && locationOf(context, entry.path, entry.node!, { offset: 0, length: entry.node!.name.length });
  const consequence = `What it does not recognise, such as ${readable(notice.construct)}, is taken as unknown and not as an error.`;
  return {
    path: location ? entry.path : kind === 'script' ? root : `${root}/CMakeLists.txt`,
    diagnostic: {
      range: location?.range ?? Range.create(0, 0, 0, 0),
      severity: DiagnosticSeverity.Information,
      code: NEWER_CMAKE,
      source: SOURCE,
      message: noticeText(installation.version, consequence),
    },
  };
}
