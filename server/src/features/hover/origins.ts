/** The part of a hover that says which scope holds a variable, what set it, and what it hides. */
import { defaultOf, initialBehind, initialReadAt } from '../../analysis/given-values';
import type { Alternative, Moment } from '../../analysis/moment';
import type { Sample } from '../../analysis/samples';
import { recorded } from '../../analysis/visit';
import { arrivingWrites, writesOf } from '../../analysis/writes';
import type { Binding } from '../../interpreter/bindings';
import { fromBytes } from '../../interpreter/bytes';
import { hasUnknown } from '../../interpreter/unknown';
import { comesFrom, environmentOrigin, setBy, sourceOf } from '../given';
import { code, plain } from '../markdown';
import { type Phrases, placeOf, usersVisit } from '../phrases';
import * as words from '../wording';

const SHOWN = 3;

/** A value within a sentence. */
export function inline(alternative: Alternative): string {
  if (alternative.state === 'unset') return 'unset';
  if (words.isWhollyUnknown(alternative)) return 'unknown';
  return alternative.text === '' ? 'empty' : code(words.readable(alternative.text.slice(0, 1000)), 120);
}

function some(texts: Iterable<string>, separator: string, more: string): string {
  const all = [...texts];
  return all.slice(0, SHOWN).join(separator) + (all.length > SHOWN ? more : '');
}

/** Markdown about an entry that the project declares and the user has given a value. */
export interface GivenValue {
  /** Follows the value: "from the preset; the default is `OFF`". */
  readonly clause: string;
  /** Takes the place of the origins. */
  readonly declaration: string;
}

/** Undefined unless every sample holds the same given value. */
export function givenValueIn(say: Phrases, samples: readonly Sample[]): GivenValue | undefined {
  const [{ moment, name, namespace, value }] = samples;
  const initial = hasUnknown(name) || value === undefined ? undefined : initialReadAt(moment, namespace, name);
  const isSame = (other: Sample): boolean =>
    other.name === name && !other.isPasted && initialReadAt(other.moment, namespace, name) === initial;
  if (!initial || !samples.every(isSame)) return undefined;
  const source = sourceOf(moment, name, initial);
  const declared = source === 'CMake' ? undefined : defaultOf(moment.evaluation, name);
  if (!declared) return undefined;
  const fallback =
    declared.value === undefined
      ? ''
      : declared.value === value
        ? '; that is also the default'
        : `; the default is ${inline(moment.alternatives(declared.value)[0])}`;
  return {
    clause: plain(comesFrom(source)) + fallback,
    declaration: `A ${cacheEntry(moment, name)}, declared by ${say.visit(usersVisit(moment.evaluation, declared.visit))}.`,
  };
}

/** Paragraphs of Markdown. */
export function origins(say: Phrases, samples: readonly Sample[]): string[] {
  const named = samples.filter(({ name }) => !hasUnknown(name));
  /** By holder, the ways in which it got there. */
  const holders = new Map<string, Set<string>>();
  for (const [holder, how] of named.flatMap((sample) => originsOf(say, sample))) {
    holders.set(holder, (holders.get(holder) ?? new Set<string>()).add(how));
  }
  const lines = [...holders].map(([holder, ways]) => {
    const how = some([...ways].filter(Boolean), ', or ', ', or elsewhere');
    return `${holder}${how && `, ${how}`}.`;
  });
  return [some(lines, '  \n', '  \n…'), named.map((sample) => hiddenEntry(say, sample)).find(Boolean) ?? ''];
}

function originsOf(say: Phrases, sample: Sample): Array<[holder: string, how: string]> {
  const { moment, namespace, name, isPasted, value } = sample;
  if (isPasted)
    return [
      [
        `An argument of macro ${code(`${fromBytes(moment.visit.frame.name)}()`)}`,
        'which is pasted in and is no variable',
      ],
    ];
  const writes = arrivingWrites(moment, namespace, name);
  if (writes.length > 0)
    return writes.map((binding) => [
      holderOf(moment, name, binding),
      howSet(say, moment, name, binding, writes.length === 1),
    ]);
  if (namespace === 'environment') {
    const origin = environmentOrigin(moment, name, value !== undefined);
    return origin ? [[plain(origin), '']] : [];
  }
  const lost = value === undefined ? lostWrite(say, sample) : undefined;
  return lost ? [[lost, '']] : [];
}

function cacheEntry({ evaluation, time }: Moment, name: string): string {
  const type = evaluation.cacheTypeAt(name, time);
  return type && !hasUnknown(type) && type !== 'UNINITIALIZED' ? `cache entry (${type})` : 'cache entry';
}

function holderOf(moment: Moment, name: string, { scope }: Binding): string {
  return scope.kind === 'cache'
    ? `A ${cacheEntry(moment, name)}`
    : `In ${plain(words.scopeName(moment.evaluation, scope))}`;
}

/** `inDetail`, a write inside a standard module is named beside the user's command that led to it. */
function howSet(say: Phrases, moment: Moment, name: string, binding: Binding, inDetail = true): string {
  const { evaluation } = moment;
  const { scope } = binding;
  const visit = recorded(binding.origin);
  const initial = initialBehind(evaluation, name, [binding]);
  if (initial || !visit) return plain(setBy(sourceOf(moment, name, initial ?? binding)));
  if (visit === moment.visit && visit.iteration === 0) return '';
  if (visit === scope.opener && scope.kind === 'function') return `passed at ${say.place(placeOf(visit))}`;
  const verb = binding.value === undefined ? 'unset' : 'set';
  const isUsers = usersVisit(evaluation, visit) === visit;
  const isElsewhere = isUsers && visit.scope !== scope && visit.scope.kind === 'function';
  const from = isElsewhere ? ` in ${plain(words.scopeName(evaluation, visit.scope))}` : '';
  const isObvious = isUsers && visit.call.node.lowerName === verb;
  return `${verb} ${isObvious ? `at ${say.place(placeOf(visit))}` : `by ${say.visit(inDetail ? visit : usersVisit(evaluation, visit))}`}${from}`;
}

function hiddenEntry(say: Phrases, { moment, namespace, name, isPasted }: Sample): string {
  const entry = moment.binding('cache', name);
  const hides = namespace === 'variable' && !isPasted && moment.binding('variable', name)?.value !== undefined;
  if (!hides || entry?.value === undefined) return '';
  const values = moment.alternatives(entry.value).map(inline).join(' or ');
  const given = initialReadAt(moment, 'cache', name);
  const how = entry.sources && !given ? '' : howSet(say, moment, name, given ?? entry);
  return `It hides the ${cacheEntry(moment, name)} ${values}${how && `, ${how}`}.`;
}

/** For an unset variable, the write that its author may have counted on. */
function lostWrite(say: Phrases, { moment, namespace, name }: Sample): string | undefined {
  const writes = writesOf(moment, namespace, name).filter(({ visit, binding }) => visit && binding.value !== undefined);
  const write =
    writes.findLast(({ fate }) => fate === 'scope-ended' || fate === 'went-to-parent') ??
    writes.find(({ fate }) => fate === 'later');
  if (!write || write.visit === moment.visit) return undefined;
  const by = say.visit(write.visit!);
  if (write.fate === 'later') return `It is set only later, by ${by}`;
  if (write.fate === 'went-to-parent') return `${by} set it in the parent scope only`;
  return `${by} set it in ${plain(words.scopeName(moment.evaluation, write.binding.scope))}, whose scope ended`;
}
