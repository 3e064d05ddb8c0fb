/** `cmakeLens/runResults`: whether a run would settle unknown values, and whether stored results are in use. */
import { type Evaluation, topFileOf } from '../analysis/evaluation';
import type { RunResultsAnswer } from '../run-protocol';
import type { FeatureContext, Files } from './context';

/** The document to run for an evaluation. Undefined where a run would teach it nothing. */
export function uriToRun(files: Files, { configuration, results }: Evaluation): string | undefined {
  // A module, or a script that needs its caller's definitions, cannot be run by itself.
  const uri = results && !configuration.caller ? files.uriOf(topFileOf(configuration)) : undefined;
  return uri?.startsWith('file:') ? uri : undefined;
}

export function runResults({ evaluation, files }: FeatureContext): RunResultsAnswer | null {
  const uri = evaluation && uriToRun(files, evaluation);
  if (!evaluation || uri === undefined) return null;
  const { recalled, hasMissed } = evaluation.results!;
  const times = recalled.filter(({ source }) => source === 'run').map(({ time }) => time);
  const oldestRun = times.length > 0 ? times.reduce((a, b) => Math.min(a, b)) : undefined;
  return { uri, kind: evaluation.configuration.kind, wouldSettle: hasMissed, oldestRun };
}
