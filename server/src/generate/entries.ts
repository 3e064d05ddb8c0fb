/** Turns the entries of a property into items: evaluates their expressions, on each path that analysis left open. */
import { expandList } from '../interpreter/lists';
import { Target } from '../project/model';
import type { Origin } from '../project/model/origin';
import type { Properties } from '../project/model/properties';
import type { Entry } from '../project/model/property-history';
import { itemsOf } from '../project/model/unknowns';
import { type Build, configOf, type Usage } from './build';
import { evaluateKnown } from './expressions/evaluate';
import { hasExpression, splitOutsideExpressions } from './expressions/parser';
import type { Generation } from './generation';
import { carried, type Item, type Step } from './items';
import { linkLanguage } from './link-language';
import { onEachPath } from './paths';
import { targetQueries } from './target-queries';

/** What a property is evaluated for. */
export interface Consumer {
  readonly build: Build;
  /** The target that is being built. */
  readonly head: Target;
  /** The compile language, or the link language for link options. */
  readonly language?: string;
  /** Set for a list of libraries. */
  readonly usage?: Usage;
}

/** The text with its generator expressions evaluated. It is (part of) that property of `owner`. */
export function evaluate(consumer: Consumer, owner: Properties, property: string, text: string): string {
  if (!hasExpression(text)) return text;
  const { build, head, usage } = consumer;
  const { generation } = build;
  const current = owner instanceof Target ? owner : head;
  const needsLinkLanguage = usage !== undefined && !build.isChoosingLinkLanguage && text.includes('LINK_LANG');
  return evaluateKnown(text, {
    cmake: generation.cmake,
    targets: targetQueries(generation),
    directory: current.owner,
    // Most expressions have a value even where the build type is not known.
    get configuration() {
      return configOf(build);
    },
    head,
    current,
    language: needsLinkLanguage ? linkLanguage(build, head) : consumer.language,
    property: { target: current, name: property, usage },
  });
}

/** A target's property that holds one value, with its expressions evaluated. */
export function evaluatedProperty(
  build: Build,
  target: Target,
  property: string,
  language?: string,
): string | undefined {
  const text = build.generation.property(target, property);
  return text && evaluate({ build, head: target, language }, target, property, text);
}

/** The entries of a property, divided further so that an unknown item does not hide its neighbours. */
export function piecesOf(generation: Generation, owner: Properties, property: string): readonly Entry[] {
  if (owner.table.peek(property) === undefined) return [];
  const { cmake } = generation;
  const divide = (text: string): string[] =>
    // A backslash or a bracket may keep a semicolon from dividing the list.
    (/\\;|\[/.test(text) ? [text] : splitOutsideExpressions(text)).flatMap((piece) =>
      cmake.isPartial(piece) && !hasExpression(piece) ? itemsOf(cmake, piece) : piece,
    );
  return generation.remember(owner, `pieces of ${property}`, () =>
    owner.entries(property).flatMap((entry) => divide(entry.text).map((text) => ({ ...entry, text }))),
  );
}

/** The items of a list property. */
export function propertyItems(consumer: Consumer, owner: Properties, property: string): Item[] {
  const pieces = piecesOf(consumer.build.generation, owner, property);
  const items = pieces.flatMap((piece) =>
    pieceItems(consumer, owner, property, piece, propertyStep(owner, property, piece.origin), (value) => value),
  );
  return withUnknownChanges(consumer.build.generation, owner, property, items);
}

/** The items of one piece. `convert` may throw `Undecided`, and `keyOf` tells its results apart. */
export function pieceItems<Value>(
  consumer: Consumer,
  owner: Properties,
  property: string,
  { text, conditions = [], rewrittenBy }: Entry,
  step: Step,
  convert: (item: string) => Value,
  keyOf?: (value: Value) => unknown,
): Array<Item<Value>> {
  const { generation } = consumer.build;
  const { cmake } = generation;
  const steps = rewrittenBy ? [step, { ...step, origin: rewrittenBy }] : [step];
  const compute = (): Array<Item<Value>> => {
    const list = evaluate(consumer, owner, property, cmake.known<string | undefined>(text) ?? '');
    return expandList(list).map((item) => ({ value: convert(item), steps }));
  };
  const isThere = (): boolean => conditions.every(({ selector, branches }) => branches.includes(cmake.known(selector)));
  // After a loop of unknown length it is not known whether the entry is there, but its text may well be.
  const untold = conditions.length > 0 ? generation.outcomes(isThere).unknown : undefined;
  if (untold === undefined) return onEachPath(generation, () => (isThere() ? compute() : []), steps, keyOf);
  return onEachPath(generation, compute, steps, keyOf).map((item) => carried(item, { steps: [], conditional: untold }));
}

/** Allows for commands that analysis could not run, which may have added to the property or replaced it. */
export function withUnknownChanges<Value>(
  generation: Generation,
  owner: Properties,
  property: string,
  items: Array<Item<Value>>,
): Array<Item<Value>> {
  const held = owner.held(property);
  if (held === owner.table.peek(property)) return items;
  const { unknown, undecided } = generation.outcomes(() => generation.cmake.known(held));
  const reason = unknown ?? undecided;
  if (reason === undefined) return items;
  const mayBeGone = generation.project.mayHaveReplaced(owner.scope, owner.name, property);
  const kept = mayBeGone ? items.map((item) => carried(item, { steps: [], conditional: reason })) : items;
  return [...kept, { unknown: reason, steps: [propertyStep(owner, property, undefined)] }];
}

export function propertyStep(owner: Properties, name: string, origin: Origin | undefined): Step {
  return { kind: 'property', name, target: owner instanceof Target ? owner : undefined, origin };
}
