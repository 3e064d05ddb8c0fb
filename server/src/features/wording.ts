/** Puts values, scopes and places into words. All of it is plain text, in Unicode. */
import type { Evaluation } from '../analysis/evaluation';
import type { Alternative, Moment } from '../analysis/moment';
import type { Label } from '../analysis/unknowns/decisions';
import type { Raw } from '../analysis/unknowns/placeholders';
import { recorded, type RecordedVisit } from '../analysis/visit';
import type { Scope } from '../interpreter/bindings';
import { fromBytes } from '../interpreter/bytes';
import { directoryOf, fileNameOf, isInside, relativePath } from '../interpreter/paths';
import type { ArgumentNode, CommandNode } from '../syntax/tree';
import { oneLine } from './markdown';

const UNKNOWN_PART = '‹unknown›';

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Bytes that may hold placeholders. */
export function readable(raw: string): string {
  return raw
    .split(/[^\0-\xff]+/)
    .map(fromBytes)
    .join(UNKNOWN_PART);
}

export function isWhollyUnknown({ state, text }: Alternative): boolean {
  return state === 'unknown' && readable(text) === UNKNOWN_PART;
}

/** A value in a few words, for a row or a hint. */
export function brief(moment: Moment, raw: Raw, length = 80): string {
  const words = moment.alternatives(raw).map((alternative) => {
    if (alternative.state === 'unset') return 'unset';
    return isWhollyUnknown(alternative) ? 'unknown' : `"${readable(alternative.text.slice(0, 4 * length))}"`;
  });
  return oneLine([...new Set(words)].join(' or '), length);
}

/** From the project's source folder; a standard module by its name alone. */
export function shortPath(evaluation: Evaluation, path: string): string {
  const { topDirectory, configuration } = evaluation;
  const top = configuration.kind === 'script' ? directoryOf(configuration.root) : topDirectory;
  if (evaluation.isCMakesOwn(path)) return fromBytes(fileNameOf(path));
  return fromBytes(isInside(path, top) ? relativePath(top, path) : path);
}

/** A setting that may be a path in the source folder, which is then shown from there. */
export function shortValue({ topDirectory }: Evaluation, value: string): string {
  return readable(isInside(value, topDirectory) && value !== topDirectory ? relativePath(topDirectory, value) : value);
}

export function placeName(evaluation: Evaluation, path: string, node: CommandNode): string {
  return `${shortPath(evaluation, path)}:${node.line}`;
}

export function visitName(evaluation: Evaluation, { call }: RecordedVisit): string {
  return placeName(evaluation, call.file.path, call.node);
}

function asWritten({ text, delimiter }: ArgumentNode): string {
  return delimiter === 'unquoted' ? text : `"${text}"`;
}

function spaced(words: readonly string[]): string {
  return words.join(' ').replaceAll('( ', '(').replaceAll(' )', ')');
}

export function commandText(node: CommandNode, length = 60): string {
  return `${node.name}(${oneLine(spaced(node.args.slice(0, 40).map(asWritten)), length)})`;
}

/** A condition as it was where it was tested, with its references expanded where they are known. */
export function conditionText(evaluation: Evaluation, { head, holds }: Label): string {
  const moment = evaluation.before(head);
  const words = head.call.node.args.map((argument, index) => {
    const value = argument.delimiter === 'unquoted' ? moment.certain(moment.argument(index)) : undefined;
    return value ? fromBytes(value) : asWritten(argument);
  });
  const text = spaced(words);
  if (holds) return text;
  if (words.length === 2 && words[0] === 'NOT') return words[1];
  return words.length === 1 ? `NOT ${text}` : `NOT (${text})`;
}

export function scopeName(evaluation: Evaluation, scope: Scope): string {
  if (scope.kind === 'function') return `function ${fromBytes(scope.name)}()`;
  if (scope.kind === 'block')
    return scope.opener ? `the block at ${visitName(evaluation, recorded(scope.opener)!)}` : 'a block';
  if (scope.kind !== 'directory') return `the ${scope.kind}`;
  if (scope.parent) return `directory ${shortPath(evaluation, scope.name)}`;
  if (evaluation.configuration.caller?.kind === 'includer') return 'the scope that includes this file';
  return evaluation.configuration.kind === 'script' ? 'the script' : 'the top directory';
}

/** The calls, includes and iterations that a visit lies in, innermost first. */
export function surroundings(visit: RecordedVisit): RecordedVisit[] {
  const around = visit.iteration > 0 ? [visit] : [];
  for (let inner = visit; inner.parent; inner = inner.parent) {
    if (inner.parent.iteration > 0 || inner.parent.frame !== inner.frame) around.push(inner.parent);
  }
  return around;
}

/** `iteration 2 (x = "b")`, or the call as it is written. */
export function surroundingName(evaluation: Evaluation, visit: RecordedVisit): string {
  const { node } = visit.call;
  if (visit.iteration === 0) return commandText(node);
  const moment = evaluation.before(visit);
  const name = node.lowerName === 'foreach' ? moment.certain(moment.argument(0)) : undefined;
  const value = name ? moment.value('variable', name) : undefined;
  return `iteration ${visit.iteration}${value === undefined ? '' : ` (${fromBytes(name!)} = ${brief(moment, value, 40)})`}`;
}
