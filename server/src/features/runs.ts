/** `cmakeLens/runsOfLine`: each time that evaluation passed a line, for the user to pick one. */
import type { Position } from 'vscode-languageserver-types';
import type { Moment } from '../analysis/moment';
import type { RunsAnswer } from '../protocol';
import type { FeatureContext } from './context';
import { describeRun, runOf } from './run-of-line';
import { momentsAt } from './scopes';
import { subjectAt } from './subject';
import * as words from './wording';

const SHOWN_RUNS = 1000;

export function runsAt(context: FeatureContext, position: Position): RunsAnswer {
  const subject = subjectAt(context, position);
  const all: ReadonlyArray<{ moment: Moment; name?: string; value?: string }> =
    subject && !subject.isPartial ? subject.samples : momentsAt(context, position).map((moment) => ({ moment }));
  const runs = all.flatMap(({ moment, name, value }, index) => {
    const run = (index < SHOWN_RUNS - 1 || index === all.length - 1) && runOf(context, moment);
    if (!run) return [];
    const description = name === undefined ? '' : `${words.readable(name)} = ${words.brief(moment, value)}`;
    return { label: `${index + 1}. ${describeRun(moment)}`, description, run };
  });
  return { runs, total: all.length };
}
