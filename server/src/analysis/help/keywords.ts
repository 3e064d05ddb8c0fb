// Finds a command's keywords. A version is given to one only where the text leaves no doubt: it causes warnings.
import { makeEntry, mergeByName, termLiterals, type UsageDraft } from './entry';
import { walk } from './rst';
import type { Block, Located, Page } from './page';

const TERM_KEYWORD = /^@?[A-Z][A-Z\d_]+(?![\w<{-])/;
const USAGE_KEYWORD = /(?<![\w<{-])[A-Z][A-Z\d_]+(?![\w>{-])/g;
/** The openings of version notes that introduce keywords, as against those that say more of an old one. */
const INTRODUCTIONS = [
  /^(?:Added (?:the )?|The )?((?:``[A-Z][A-Z\d_]+(?: <[^`]*)?``(?:,? and |, )?)+)(?: (?:option|keyword|argument|sub-?command|mode|level)s?)?(?: (?:was|were) added)?\.(?: |$)/,
  /^(?:(?:If|When|Specifying)(?: the)?|The) (``[A-Z][A-Z\d_]+``) (?:argument|flag|keyword|option|signature|is specified)(?! (?:now|may|also|can now|is now))/,
];

type Describe = (name: string, blocks: Block[], usage: string[]) => UsageDraft;

const ownText = (block: Block): string =>
  block.text ?? block.term ?? (block.type === 'signature' ? block.argument! : '');
const mentions = ({ block }: Located, name: string): boolean =>
  ownText(block)
    .split(/[^\w@]+/)
    .includes(name);
const sectionOf = ({ parents }: Located): Block | undefined => parents.findLast(({ type }) => type === 'section');
const isBareVersion = (block: Block | undefined): boolean =>
  block?.type === 'versionadded' && block.blocks!.length === 0;

function definitions({ block }: Located, describe: Describe): UsageDraft[] {
  if (block.type !== 'definition') return [];
  const usage = termLiterals(block.term!);
  return usage
    .flatMap((literal) => TERM_KEYWORD.exec(literal) ?? [])
    .map((name) => describe(name, block.blocks!, usage));
}

function introducedBy({ block }: Located): string[] {
  if (block.type !== 'versionadded') return [];
  const list = INTRODUCTIONS.map((pattern) => pattern.exec(block.blocks![0]?.text ?? '')?.[1]).find(Boolean) ?? '';
  return [...list.matchAll(/``([A-Z\d_]+)/g)].map((match) => match[1]);
}

/** The version of `name`, going by where the text first speaks of it. */
function versionByFirstMention(name: string, nodes: readonly Located[]): string | undefined {
  const [first, ...later] = nodes.filter((node) => mentions(node, name));
  if (!first) return undefined;
  // A note in another section is about another form of the command.
  const introduction = nodes.find((node) => introducedBy(node).includes(name));
  if (introduction) return sectionOf(introduction) === sectionOf(first) ? introduction.block.argument : undefined;

  const otherForms = later.filter(({ block }) => block.type === 'code' && /[\s([]<\w/.test(block.text!));
  const section = sectionOf(first);
  if (section && isBareVersion(section.blocks![0]) && otherForms.every(({ parents }) => parents.includes(section))) {
    return section.blocks![0].argument;
  }
  const [next] = first.following();
  const isOwnForm = first.block.type === 'code' && otherForms.length === 0;
  return isOwnForm && isBareVersion(next) ? next.argument : undefined;
}

/** A keyword without a definition is described by the first paragraph that quotes it, or that follows its form. */
function describedInProse(name: string, nodes: readonly Located[], describe: Describe): UsageDraft[] {
  const quotes = new RegExp(`\`\`(?:\\w+\\()?${name}\\b`);
  const opensCall = new RegExp(`^\\w+\\(${name}\\b`);
  const node =
    nodes.find((each) => introducedBy(each).includes(name)) ??
    nodes.find(({ block }) => block.type === 'paragraph' && quotes.test(block.text!)) ??
    nodes.find(({ block }, index) => block.type === 'paragraph' && opensCall.test(nodes[index - 1]?.block.text ?? ''));
  if (!node) return [];
  const continuation = node.block.text?.endsWith(':') ? node.following().slice(0, 1) : [];
  return [{ ...describe(name, [node.block, ...continuation], [name]), added: undefined }];
}

/** The keywords that `blocks` describe, apart from the `excluded` blocks. */
export function keywordsOf(
  blocks: Block[],
  usage: readonly string[],
  page: Page,
  anchor: string | undefined,
  excluded = new Set<Block>(),
): UsageDraft[] {
  const describe: Describe = (name, text, forms) => ({ ...makeEntry(name, text, page, anchor), usage: forms });
  const nodes = [...walk(blocks)].filter(
    (node) => !excluded.has(node.block) && !/^Synopsis|Example/.test(sectionOf(node)?.title ?? ''),
  );
  const defined = mergeByName(nodes.flatMap((node) => definitions(node, describe)));
  const others = new Set([...(usage.join(' ').match(USAGE_KEYWORD) ?? []), ...nodes.flatMap(introducedBy)]);
  for (const { name } of defined) others.delete(name);
  return [...defined, ...[...others].flatMap((name) => describedInProse(name, nodes, describe))].map((keyword) => ({
    ...keyword,
    added: keyword.added ?? versionByFirstMention(keyword.name, nodes),
  }));
}
