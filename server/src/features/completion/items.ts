/** The pieces that completion lists are made of. */
import { type CompletionItem, CompletionItemKind, CompletionItemTag } from 'vscode-languageserver-types';
import type { Entry } from '../../analysis/reference';

/** Earlier ranks are listed first. */
export const Rank = { Expected: '0', Own: '1', Known: '2', Documented: '3' } as const;
export type Rank = (typeof Rank)[keyof typeof Rank];

export function item(
  label: string,
  kind: CompletionItemKind,
  rank: Rank,
  more: Partial<CompletionItem> = {},
): CompletionItem {
  return { label, kind, sortText: rank + label, ...more };
}

export function keyword(word: string, entry?: Entry): CompletionItem {
  return item(word, CompletionItemKind.Keyword, Rank.Expected, { documentation: entry?.summary });
}

export function documented(entry: Entry, kind: CompletionItemKind, rank: Rank = Rank.Documented): CompletionItem {
  const { name, summary, deprecated, modules } = entry;
  return item(name, kind, rank, {
    documentation: summary,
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
