/** The items of a target's settings, each with the chain of commands that brought it there. Text is in bytes. */
import type { Target } from '../project/model';
import type { Origin } from '../project/model/origin';

/** One step of an item's way to a target. */
export interface Step {
  /**
   * - `property`: `name` is a property of `target`, or without one, of a directory or a source file.
   * - `variable`: `name` is a variable, such as CMAKE_CXX_FLAGS.
   * - `link`: `target` links `name`.
   * - `rule`: CMake adds the item by itself, and `name` completes "CMake adds it because".
   */
  readonly kind: 'property' | 'variable' | 'link' | 'rule';
  readonly name: string;
  readonly target?: Target;
  /** Undefined where no command is responsible, as for a cache entry. */
  readonly origin: Origin | undefined;
}

export interface KnownItem<Value = string> {
  readonly value: Value;
  readonly unknown?: undefined;
  /** What wrote the item, and then each step that carried it on. */
  readonly steps: readonly Step[];
  /** Set if the item is there on only some undecided paths. It completes "That is not known because". */
  readonly conditional?: string;
  /** It is conditional only in that an unknown item may replace it, as a later standard replaces an earlier one. */
  readonly unlessReplaced?: boolean;
  /** For an include directory: the compiler is told that it is a system directory. */
  readonly system?: boolean;
}

/** It stands for any number of items. */
export interface UnknownItem {
  /** Completes "It is unknown because". */
  readonly unknown: string;
  readonly value?: undefined;
  readonly steps: readonly Step[];
  readonly conditional?: undefined;
}

export type Item<Value = string> = KnownItem<Value> | UnknownItem;

export function isKnown<Value>(item: Item<Value>): item is KnownItem<Value> {
  return item.unknown === undefined;
}

export function isCertain<Value>(item: Item<Value>): item is KnownItem<Value> {
  return item.unknown === undefined && item.conditional === undefined;
}

/** Why the list may not be just the values of its items, if there is such a reason. */
export function uncertaintyOf(items: ReadonlyArray<Item<unknown>>): string | undefined {
  const open = items.find((item): boolean => !isCertain(item));
  return open?.unknown ?? open?.conditional;
}

export function certainValues<Value>(items: ReadonlyArray<Item<Value>>): Value[] {
  return items.filter(isCertain).map(({ value }) => value);
}

/** The item after the further steps of `carrier`, and on its condition. */
export function carried<Value>(
  item: Item<Value>,
  { steps, conditional }: Pick<KnownItem, 'steps' | 'conditional'>,
): Item<Value> {
  const chain = steps.length === 0 ? item.steps : [...item.steps, ...steps];
  return isKnown(item)
    ? { ...item, steps: chain, conditional: item.conditional ?? conditional }
    : { ...item, steps: chain };
}

/** Replaces each known item by any number of others with the same origin. */
export function convertItems<From, To>(
  items: ReadonlyArray<Item<From>>,
  convert: (value: From) => readonly To[],
): Array<Item<To>> {
  return items.flatMap((item): Array<Item<To>> =>
    isKnown(item) ? convert(item.value).map((value) => ({ ...item, value })) : [item],
  );
}

/** Keeps the first of equal items. A certain item takes precedence over a conditional one. */
export function withoutRepeats<Value>(
  items: ReadonlyArray<Item<Value>>,
  keyOf: (value: Value) => unknown = (value) => value,
): Array<Item<Value>> {
  const certain = new Set(certainValues(items).map(keyOf));
  const [seen, reasons] = [new Set<unknown>(), new Set<string>()];
  return items.filter((item) => {
    if (!isKnown(item)) return !reasons.has(item.unknown) && reasons.add(item.unknown);
    const key = keyOf(item.value);
    return !seen.has(key) && (item.conditional === undefined || !certain.has(key)) && seen.add(key);
  });
}
