/** Short values after the arguments that are one reference, and after the variables that a command computes. */
import type { InlayHint, Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { type Occurrence, occurrencesIn } from '../analysis/occurrences';
import { isWrite } from '../analysis/samples';
import { fromBytes } from '../interpreter/bytes';
import { isOn } from '../interpreter/values';
import type { CommandNode } from '../syntax/tree';
import type { FeatureContext } from './context';
import { commandsWithin } from './extents';
import { oneLine } from './markdown';
import { distinctValues, type Held, type Subject, subjectOf } from './subject';
import { readable } from './wording';

const LONGEST = 28;
const LINES_BEFORE_REPEAT = 8;
const SAMPLES = 20;
const MOST_HINTS = 2000;
/** Their values are plain from the line, or from the file's place. */
const OBVIOUS_VARIABLE = /^(?:CMAKE|PROJECT)_(?:CURRENT_)?(?:SOURCE|BINARY|LIST)_DIR$/;
const OBVIOUS_WRITE = /^(?:set|unset|foreach|block|return)$/;

function isWorthAHint(node: CommandNode, occurrence: Occurrence): boolean {
  if (occurrence.access !== 'reference')
    return isWrite(occurrence) && occurrence.access !== 'update' && !OBVIOUS_WRITE.test(node.lowerName);
  // A hint anywhere else would split a string or a name.
  const isWholeArgument = occurrence.outer.length === node.args[occurrence.argument].text.length;
  return isWholeArgument && !OBVIOUS_VARIABLE.test(occurrence.name ?? '');
}

/** Whether the command spells out the value that it gives, as `option(X "" ON)` does. Without one, an option is off. */
function saysValue({ place: { node }, occurrence, samples: [{ before }] }: Subject, value: string): boolean {
  if (node.lowerName === 'option') return (value === 'ON') === (node.args.length > 2 && isOn(before?.argument(2)));
  return node.args.some(({ text }, index) => index !== occurrence.argument && text === readable(value));
}

/** Of what a pattern matched, often only the pattern's own words fit into a hint. */
function saysAllThatFits(node: CommandNode, label: string): boolean {
  return label.endsWith('…') && node.args.some(({ text }) => text.includes(label.slice(0, -1)));
}

/** Undefined where a hint would tell nothing: the value is unknown, has several lines, or has too many alternatives. */
function labelFor(subject: Subject): string | undefined {
  const { evaluation, samples, isPartial, occurrence } = subject;
  if (samples.some(({ value, moment }) => moment.visit.failed || value?.includes('\n'))) return undefined;
  const held = distinctValues(samples);
  if (held.length === 0 || held.some(({ alternative }) => alternative.state === 'unknown')) return undefined;
  if (isWrite(occurrence) && held.length === 1 && saysValue(subject, held[0].alternative.text)) return undefined;
  const label = [...new Set(held.map((each) => short(evaluation, each)))].join(' | ') + (isPartial ? ' | …' : '');
  const isUndecided = held.some(({ alternative }) => alternative.causes.length > 0);
  return isUndecided && label.length > LONGEST ? undefined : oneLine(label, LONGEST);
}

export function inlayHints(context: FeatureContext, range?: Range): InlayHint[] {
  const { evaluation, document, path, settings } = context;
  if (!evaluation || !settings.inlayHints.enabled) return [];
  const hints: InlayHint[] = [];
  /** The line on which each variable was last shown with each value. */
  const shown = new Map<string, number>();
  for (const node of commandsWithin(document, range)) {
    if (hints.length >= MOST_HINTS || node.lowerName.startsWith('end')) continue;
    for (const occurrence of occurrencesIn(document.tree, node)) {
      if (!isWorthAHint(node, occurrence)) continue;
      const subject = subjectOf(evaluation, { path, tree: document.tree, node }, occurrence, SAMPLES);
      const label = labelFor(subject);
      const key = `${subject.name}=${label}`;
      if (label === undefined || node.line - (shown.get(key) ?? -Infinity) <= LINES_BEFORE_REPEAT) continue;
      shown.set(key, node.line);
      if (saysAllThatFits(node, label)) continue;
      hints.push({
        position: document.rangeOf(node, node.args[occurrence.argument]).end,
        label: `= ${label}`,
        paddingLeft: true,
        paddingRight: true,
      });
    }
  }
  return hints;
}

function short({ topDirectory }: Evaluation, { alternative }: Held): string {
  if (alternative.state === 'unset') return 'unset';
  const text = readable(alternative.text.slice(0, 1000)).replaceAll(`${fromBytes(topDirectory)}/`, '…/');
  // The end of a path says more than its start.
  if (/^(?:\/|[A-Z]:\/|\u2026\/)[^;]*$/.test(text) && text.length > LONGEST) return `…${text.slice(1 - LONGEST)}`;
  return text === '' ? '""' : text;
}
