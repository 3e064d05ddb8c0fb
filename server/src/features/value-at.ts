/** `cmakeLens/valueAt`: the facts of the hover, for programs. */
import type { Position } from 'vscode-languageserver-types';
import type { StatedValue, ValueAnswer } from '../protocol';
import type { FeatureContext } from './context';
import { distinctValues, type Held, MOST_VALUES, type Subject, subjectAt } from './subject';
import { readable } from './wording';

export function valueAt(context: FeatureContext, position: Position): ValueAnswer | null {
  const subject = subjectAt(context, position);
  return subject ? answerFor(subject) : null;
}

export function answerFor(subject: Subject): ValueAnswer {
  const held = distinctValues(subject.samples);
  const answer: ValueAnswer = { name: subject.name, values: held.slice(0, MOST_VALUES).map(stated) };
  const { cutShort, limits } = subject.evaluation;
  if (held.length > MOST_VALUES || subject.isPartial || cutShort) answer.truncated = true;
  if (limits.length > 0) answer.incomplete = limits.at(-1)!.reason;
  if (!subject.evaluation.isFinished) answer.evaluating = true;
  // An empty list would say that the line is never reached.
  if (cutShort && held.length === 0) answer.values.push({ state: 'unknown', reason: cutShort.reason });
  else if (held.length === 0 && subject.evaluation.final.runsInCompilerChecks(subject.place.path)) {
    answer.values.push({ state: 'unknown', reason: 'the project skips this line, but a compiler check may run it' });
  }
  return answer;
}

function stated({ alternative: { state, text, causes }, conditional }: Held): StatedValue {
  if (state === 'unknown') return { state, reason: readable(causes[0].reason) };
  const value: StatedValue = state === 'known' ? { state, value: readable(text) } : { state };
  return conditional ? { ...value, conditional } : value;
}
