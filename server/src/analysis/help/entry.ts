// What every entry has: a summary, a body and the versions that its opening notes give.
import type { Entry } from '../reference';
import { plainText } from './inline';
import { hoverMarkdown } from './markdown';
import { walk } from './rst';
import type { Block, Page } from './page';

/** An entry before its text is moved to a shard. Its `url` is still relative to the documentation's site. */
export interface Draft extends Omit<Entry, 'body'> {
  readonly markdown: string;
}

export interface UsageDraft extends Draft {
  readonly usage: string[];
}

const SUMMARY_LENGTH = 160;
const NOTES = new Set(['versionadded', 'versionchanged', 'deprecated', 'note', 'warning']);
const BOILERPLATE = /^This is a CMake Environment Variable|signature is:$/;
const DISCOURAGEMENT = /^(?:Deprecated|Disallowed since version (\d+\.\d+)|Discouraged|Removed)\./;

function sentences(block: Block, page: Page): string {
  return plainText(block.text!, page).replace(/\s+/g, ' ');
}

function summaryOf(blocks: Block[], page: Page): string {
  const paragraphs = [...walk(blocks)].filter(
    ({ block }) => block.type === 'paragraph' && !BOILERPLATE.test(sentences(block, page)),
  );
  const first = paragraphs.find(({ parents }) => !parents.some(({ type }) => NOTES.has(type))) ?? paragraphs[0];
  if (!first) return '';
  const text = sentences(first.block, page);
  const sentence = (/^.{20,}?(?<!e\.g|i\.e|etc|vs|\.)\.(?= [^a-z]|$)/.exec(text)?.[0] ?? text).replace(/:$/, '.');
  return sentence.length > SUMMARY_LENGTH ? sentence.slice(0, SUMMARY_LENGTH).replace(/ \S*$/, '…') : sentence;
}

/** The notes before any prose. Later ones are about a detail, not about the entry. */
function openingNotes(blocks: Block[]): Block[] {
  const end = blocks.findIndex(({ type }) => !NOTES.has(type) && type !== 'code');
  return end < 0 ? blocks : blocks.slice(0, end);
}

/** A version note with text of its own may be about one aspect only, so it dates nothing, unless it is all there is. */
export function addedVersion(blocks: Block[]): string | undefined {
  const note = openingNotes(blocks).find(({ type }) => type === 'versionadded');
  return note && (note.blocks!.length === 0 || blocks.length === 1) ? note.argument : undefined;
}

function deprecationOf(blocks: Block[], page: Page): Draft['deprecated'] {
  const note = openingNotes(blocks).find(({ type }) => type === 'deprecated');
  if (note) {
    const reason = note.blocks!.find(({ type }) => type === 'paragraph');
    return { version: note.argument, note: reason ? sentences(reason, page).replace(/:$/, '.') : '' };
  }
  const first = blocks.find(({ type }) => type === 'paragraph');
  const match = first && DISCOURAGEMENT.exec(first.text!);
  return match ? { version: match[1], note: sentences(first, page) } : undefined;
}

/** Describes `name` by `blocks`, which stand on `page` at `anchor`. */
export function makeEntry(name: string, blocks: Block[], page: Page, anchor?: string): Draft {
  return {
    name,
    summary: summaryOf(blocks, page),
    url: `${page.path}.html${anchor ? `#${anchor}` : ''}`,
    added: addedVersion(blocks),
    deprecated: deprecationOf(blocks, page),
    markdown: hoverMarkdown(blocks, page),
  };
}

/** The id that Sphinx gives to a title or a signature's target. */
export function anchorOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
}

/** The version of the innermost of `parents` that is a section or signature added as a whole. */
export function inheritedVersion(parents: readonly Block[]): string | undefined {
  const isDated = ({ type, blocks = [] }: Block): boolean =>
    (type === 'section' || type === 'signature') && blocks[0]?.type === 'versionadded';
  return parents
    .filter(isDated)
    .map(({ blocks }) => addedVersion(blocks!))
    .findLast(Boolean);
}

/** The oldest of the versions, or none if one of them is missing. */
export function oldestVersion(versions: ReadonlyArray<string | undefined>): string | undefined {
  if (versions.includes(undefined)) return undefined;
  return versions.toSorted((a, b) => a!.localeCompare(b!, 'en', { numeric: true }))[0];
}

/** Groups entries by name. Where one is described twice, only what holds for both descriptions is kept. */
export function mergeByName<Kind extends Draft>(
  entries: readonly Kind[],
  combine: (group: Kind[]) => Partial<Kind> = () => ({}),
): Kind[] {
  const groups = new Map<string, Kind[]>();
  for (const entry of entries) groups.set(entry.name, [...(groups.get(entry.name) ?? []), entry]);
  return [...groups.values()].map((group) => ({
    ...group[0],
    added: oldestVersion(group.map(({ added }) => added)),
    deprecated: group.every(({ deprecated }) => deprecated) ? group[0].deprecated : undefined,
    ...combine(group),
  }));
}

/** The literals that a definition's term lists: "``A <x>``, ``B``" gives "A <x>" and "B". */
export function termLiterals(term: string): string[] {
  const isList = term.replace(/``.+?``|\(.*\)$|\b(and|or)\b|[\s,/|]/g, '') === '';
  return isList ? [...term.replace(/ \(.*\)$/, '').matchAll(/``(.+?)``/g)].map((match) => match[1]) : [];
}
