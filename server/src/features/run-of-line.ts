/** Names a moment of the evaluation for the client, and finds it again. */
import { Moment } from '../analysis/moment';
import type { RunOfLine } from '../protocol';
import { commandAt, type FeatureContext, locationOf } from './context';
import * as words from './wording';

const SHOWN_SURROUNDINGS = 3;

/** Undefined for a command that no file holds. */
export function runOf(context: FeatureContext, { visit, time }: Moment): RunOfLine | undefined {
  const location = locationOf(context, visit.call.file.path, visit.call.node);
  // A command that never ended has an infinite time, which JSON cannot carry.
  const run = { start: visit.start, time: Math.min(time, Number.MAX_SAFE_INTEGER) };
  return location && { textDocument: { uri: location.uri }, position: location.range.start, run };
}

/** Undefined if the evaluation has changed, and has no such run any more. */
export function momentOf(context: FeatureContext, { position, run }: RunOfLine): Moment | undefined {
  const { evaluation, path } = context;
  const node = commandAt(context, position)?.node;
  if (!evaluation || !node) return undefined;
  const visits = [...evaluation.visitsOf(path, node), ...evaluation.iterationsOf(path, node)];
  const visit = visits.find(({ start }) => start === run.start);
  const isWithin = visit && run.time >= visit.start && run.time <= evaluation.after(visit).time;
  return isWithin ? new Moment(evaluation, visit, run.time) : undefined;
}

/** The calls and iterations that a moment lies in, innermost first. */
export function describeRun({ evaluation, visit }: Moment): string {
  const around = words.surroundings(visit).slice(0, SHOWN_SURROUNDINGS);
  return around.map((each) => words.surroundingName(evaluation, each)).join(' in ') || 'at the top level';
}
