/** Work on values that may hold placeholders. In a run, each of these is the obvious operation on strings. */
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';

import { Undecided } from '../../interpreter/unknown';

export type Raw = string | undefined;

/** What `compute` gives. In analysis that is a placeholder if it reads something that is not known. */
export function lift(cmake: Interpreter, compute: () => Raw): Raw {
  return cmake.analyst ? cmake.analyst.lift(compute) : compute();
}

/** The same, but any open question makes it unknown at once: for what is slow to compute and has too many outcomes. */
export function liftOnce(cmake: Interpreter, reason: string, compute: () => Raw): Raw {
  let attempts = 0;
  return lift(cmake, () => {
    if (attempts++ > 0) throw new Undecided(reason);
    return compute();
  });
}

/** Whether `test` holds on every path. */
export function certainly(cmake: Interpreter, test: () => boolean): boolean {
  return lift(cmake, () => String(test())) === 'true';
}

/** A held value, or `fallback` wherever it is unset. */
export function orElse(cmake: Interpreter, raw: Raw, fallback: Raw): Raw {
  if (fallback === undefined || !cmake.isPartial(raw)) return raw ?? fallback;
  return lift(cmake, () => (cmake.isDefined(raw) ? raw : fallback));
}

/** A held value as part of a longer text, where unset is the same as empty. */
export function textOf(cmake: Interpreter, raw: Raw): string {
  return cmake.isPartial(raw) ? cmake.analyst!.expansionOf(raw!) : (raw ?? '');
}

/** The arguments that a held list would give if it were unquoted. */
export function itemsOf(cmake: Interpreter, raw: Raw): string[] {
  if (!cmake.isPartial(raw)) return expandList(raw ?? '');
  const items: string[] = [];
  cmake.analyst!.splitArgument(textOf(cmake, raw), items);
  return items;
}

/** The arguments that one with placeholders stands for on the current path. */
export function resolve(cmake: Interpreter, argument: string): string[] {
  const known = cmake.known<Raw>(argument) ?? '';
  return cmake.analyst!.isLoose(argument) ? expandList(known) : [known];
}

/** Converts each argument, or drops it. `convert` sees no placeholders. */
export function convertEach(cmake: Interpreter, args: readonly string[], convert: (item: string) => Raw): string[] {
  const converted: string[] = [];
  for (const argument of args) {
    if (cmake.isPartial(argument)) {
      const list = lift(cmake, () => resolve(cmake, argument).map(convert).filter(Boolean).join(';'));
      converted.push(...itemsOf(cmake, list));
    } else {
      const item = convert(argument);
      if (item !== undefined) converted.push(item);
    }
  }
  return converted;
}

/** An unknown value that may also be unset. */
export function anything(cmake: Interpreter, unknown: string): string {
  return lift(cmake, () => cmake.known(unknown)) ?? unknown;
}
