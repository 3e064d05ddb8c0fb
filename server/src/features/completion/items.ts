/** The pieces that completion lists are made of. */
import { type CompletionItem, CompletionItemKind, CompletionItemTag } from 'vscode-languageserver-types';
import type { Entry } from '../../analysis/reference';

/** How well an item fits the place, before any use of it is counted. */
export const Rank = { Awaited: 0, Expected: 1, Own: 2, Known: 3, Documented: 4, Unlikely: 5 } as const;
export type Rank = (typeof Rank)[keyof typeof Rank];

/** An item that has not been ranked yet. */
export interface Suggestion extends CompletionItem {
  readonly rank: Rank;
  /** The CMake version that added it. */
  readonly added?: string;
}

export function item(label: string, kind: CompletionItemKind, rank: Rank, more: Partial<Suggestion> = {}): Suggestion {
  return { label, kind, rank, ...more };
}

export function keyword(word: string, entry?: Entry): Suggestion {
  return item(word, CompletionItemKind.Keyword, Rank.Expected, { documentation: entry?.summary, added: entry?.added });
}

export function documented(entry: Entry, kind: CompletionItemKind, rank: Rank = Rank.Documented): Suggestion {
  const { name, summary, deprecated, modules, added } = entry;
  return item(name, kind, rank, {
    documentation: summary,
    // A package's own files may bring what a Find module documents, in any version of CMake.
    added: modules?.[0].startsWith('Find') ? undefined : added,
    ...(modules && { detail: `from ${modules[0]}` }),
    ...(deprecated && { tags: [CompletionItemTag.Deprecated] }),
  });
}

/** Entries with a placeholder in their names, such as `CMAKE_<LANG>_FLAGS`, come once for each usual value. */
export function concrete(entries: readonly Entry[]): Entry[] {
  const values: Record<string, string[] | undefined> = { '<LANG>': ['C', 'CXX'], '<CONFIG>': ['DEBUG', 'RELEASE'] };
  const spell = (name: string): string[] => {
    const placeholder = /<[^>]*>/.exec(name)?.[0];
    return placeholder
      ? (values[placeholder] ?? []).flatMap((value) => spell(name.replace(placeholder, value)))
      : [name];
  };
  return entries.flatMap((entry) => spell(entry.name).map((name) => ({ ...entry, name })));
}
