/** Turns a text of flags, such as CMAKE_C_FLAGS, into items. Nothing here throws `Undecided`. */
import type { Raw } from '../project/model/unknowns';
import type { Generation } from './generation';
import type { Item, Step } from './items';
import { onEachPath } from './paths';
import { itemsWith, shellWords } from './settings';

/** A placeholder, a run of white space, or a run of other characters. */
const TOKENS = /[^\0-\xff]{2}|[ \t\n]+|[^ \t\n\u0100-\uffff]+/g;

/**
 * Cuts the text where a word ends on every path. Projects append flag after flag under compiler checks, and the whole
 * text then has far too many possible values to try.
 */
function segmentsOf(generation: Generation, text: string): string[] {
  const { cmake } = generation;
  if (!cmake.isPartial(text)) return [text];
  const tokens = text.match(TOKENS)!.map((token) => ({
    token,
    ...generation.outcomes(() => cmake.known<Raw>(token) ?? ''),
  }));
  // White space inside quotes ends no word.
  if (tokens.some(({ values }) => values.some((value) => /["'\\]/.test(value)))) return [text];
  const segments = [''];
  /** Whether the rest of the text is empty or starts with white space. */
  let restStartsApart = true;
  for (const { token, values, unknown } of tokens.toReversed()) {
    if (restStartsApart || /^[ \t\n]/.test(token)) segments.push(token);
    else segments.push(token + segments.pop());
    const isApart: boolean = restStartsApart;
    restStartsApart =
      unknown === undefined && values.every((value) => (value === '' ? isApart : /^[ \t\n]/.test(value)));
  }
  return segments.reverse();
}

export function flagItems(generation: Generation, text: Raw, steps: readonly Step[]): Item[] {
  if (!text) return [];
  return segmentsOf(generation, text).flatMap((segment) => {
    const words = (): string[] => shellWords(generation, generation.cmake.known<Raw>(segment) ?? '');
    return onEachPath(generation, () => itemsWith(steps, words()), steps);
  });
}
