/** The values that a variable took on a line, whether or not the line names it. */
import { bareName, occurrencesIn } from '../analysis/occurrences';
import { isWrite, MOST_SAMPLES, type Sample } from '../analysis/samples';
import { toBytes } from '../interpreter/bytes';
import { nodeIndexAt } from '../syntax/lookup';
import type { FeatureContext } from './context';
import { momentsAt } from './scopes';
import { type Subject, subjectOf } from './subject';

/** `given` is a name, `ENV{name}` or `CACHE{name}`, with or without `$` and braces. Undefined for a file without commands. */
export function namedSubject(context: FeatureContext, given: string, line: number): Subject | undefined {
  const { evaluation, document, path } = context;
  const { tree } = document;
  const text = given.replace(/^\$\{(.*)\}$|^\$(?=(?:ENV|CACHE)\{)/, '$1');
  const named = bareName({ text, delimiter: 'unquoted', offset: 0, length: text.length }, 0, 'read', false);
  const { namespace, name = text } = named;
  const [start, end] = [0, Infinity].map((character) => document.offsetAt({ line, character }));
  const isCommand = (each: (typeof tree.nodes)[number]) => each.kind === 'command';
  const node = tree.nodes.slice(0, nodeIndexAt(tree, end) + 1).findLast(isCommand) ?? tree.nodes.find(isCommand);
  if (!evaluation || !node) return undefined;
  const place = { path, tree, node };

  const isOnLine = node.start <= end && node.start + node.length > start;
  const written = isOnLine
    ? occurrencesIn(tree, node).filter((each) => each.name === name && each.namespace === namespace)
    : [];
  if (written.length > 0) return subjectOf(evaluation, place, written.find(isWrite) ?? written[0]);
  const moments = momentsAt(context, document.positionAt(isOnLine ? node.start : start));
  const bytes = toBytes(name);
  const samples = moments.slice(0, MOST_SAMPLES).map((moment): Sample => {
    const pasted = namespace === 'variable' ? moment.macroArgument(bytes) : undefined;
    const value = pasted ?? moment.value(namespace, bytes);
    return { moment, namespace, name: bytes, value, isPasted: pasted !== undefined, before: undefined };
  });
  return { evaluation, place, occurrence: named, name, samples, isPartial: moments.length > samples.length };
}
