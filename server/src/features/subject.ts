/** The variable at a position, and the values that it took there. */
import type { Position } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import type { Alternative } from '../analysis/moment';
import { bareName, isCondition, matchBuiltIn, type Occurrence, occurrenceAt } from '../analysis/occurrences';
import { type CommandInFile, type Sample, samplesOf } from '../analysis/samples';
import { argumentAt } from '../syntax/lookup';
import { commandAt, type FeatureContext } from './context';
import { readable } from './wording';

export interface Subject {
  readonly evaluation: Evaluation;
  readonly place: CommandInFile;
  readonly occurrence: Occurrence;
  /** In Unicode. A computed name as it came out, if that was always the same, else as it is written. */
  readonly name: string;
  readonly samples: readonly Sample[];
  /** The command ran more often than it was sampled. */
  readonly isPartial: boolean;
}

export function subjectAt(context: FeatureContext, position: Position): Subject | undefined {
  const { evaluation, document } = context;
  const place = commandAt(context, position);
  if (!evaluation || !place) return undefined;
  const offset = document.offsetAt(position);
  const occurrence = occurrenceAt(place.tree, place.node, offset) ?? outputArgumentAt(evaluation, place, offset);
  return occurrence && subjectOf(evaluation, place, occurrence);
}

export function subjectOf(
  evaluation: Evaluation,
  place: CommandInFile,
  occurrence: Occurrence,
  most?: number,
): Subject {
  const { samples, total } = samplesOf(evaluation, place, occurrence, most);
  const start = place.node.start + occurrence.offset;
  const isOneName = samples.length > 0 && samples.every(({ name }) => name === samples[0].name);
  const name = isOneName ? readable(samples[0].name) : place.tree.text.slice(start, start + occurrence.length);
  return { evaluation, place, occurrence, name, samples, isPartial: total > samples.length };
}

/** An argument of a user's function or macro is a variable's name if the call changed that variable. */
function outputArgumentAt(
  evaluation: Evaluation,
  { path, node }: CommandInFile,
  offset: number,
): Occurrence | undefined {
  const argument = argumentAt(node, offset);
  if (!argument || isCondition(node) || matchBuiltIn(node) || !/^[\w./+-]+$/.test(argument.text)) return undefined;
  const changed = evaluation
    .visitsOf(path, node)
    .slice(0, 100)
    // After a command that does not exist, every word in it is unknown.
    .filter(({ failed }) => !failed)
    .some((visit) =>
      (['variable', 'cache'] as const).some(
        (namespace) =>
          evaluation.before(visit).binding(namespace, argument.text) !==
          evaluation.after(visit).binding(namespace, argument.text),
      ),
    );
  return changed ? bareName(argument, node.args.indexOf(argument), 'write', false) : undefined;
}

/** One distinct value, with all the samples that may hold it. */
export interface Held {
  readonly alternative: Alternative;
  readonly samples: Sample[];
  /** No path that CMake certainly takes certainly has it. */
  conditional: boolean;
}

export const MOST_VALUES = 50;

/**
 * In the order in which they first came up. One more than `MOST_VALUES` shows that there are more. With `byName`, the
 * values of a computed name are kept apart for each variable that it named.
 */
export function distinctValues(samples: readonly Sample[], byName = false): Held[] {
  const found = new Map<string, Held>();
  for (const sample of samples) {
    const alternatives = sample.moment.alternatives(sample.value);
    const conditional = sample.moment.visit.conditional || alternatives.length > 1;
    for (const alternative of alternatives) {
      const { state, text, causes } = alternative;
      const key = `${byName ? sample.name : ''}\u0100${state}${state === 'unknown' ? causes[0].reason : text}`;
      const held = found.get(key);
      if (held) {
        held.samples.push(sample);
        held.conditional &&= conditional;
      } else if (found.size <= MOST_VALUES) {
        found.set(key, { alternative, samples: [sample], conditional });
      }
    }
  }
  return [...found.values()];
}
