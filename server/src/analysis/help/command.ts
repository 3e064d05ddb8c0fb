// Finds a command's usage lines, signatures and keywords, and the version that added each.
import type { SelectorWord } from '../reference';
import { addedVersion, anchorOf, inheritedVersion, makeEntry, oldestVersion, type UsageDraft } from './entry';
import { keywordsOf } from './keywords';
import { codeText } from './markdown';
import { textOf, walk } from './rst';
import type { Block, Located, Page } from './page';

interface SignatureDraft extends UsageDraft {
  readonly selector: SelectorWord[];
  readonly keywords: UsageDraft[];
}

export interface CommandDraft extends UsageDraft {
  readonly signatures: SignatureDraft[];
  readonly keywords: UsageDraft[];
}

const HASHES = 'MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512'.split(' ');

/** The calls of `command` that start lines of the text. */
function callsIn(text: string, command: string): string[] {
  const calls = text.matchAll(new RegExp(`^( *)${command} ?\\((?:[^()]|\\((?:[^()]|\\([^()]*\\))*\\))*\\)`, 'gim'));
  return [...calls].map(([call, indent]) => call.replaceAll(new RegExp(`^${indent}`, 'gm'), ''));
}

/** The calls in code blocks that show how to call `command`, as against examples. */
function usageIn(blocks: Block[], command: string, page: Page): string[] {
  const calls = [...walk(blocks)]
    .filter(({ block, parents }) => block.type === 'code' && !parents.some(({ title }) => /Example/.test(title ?? '')))
    .map(({ block }) => codeText(block, page))
    .filter((text) => text.toLowerCase().startsWith(command.toLowerCase()))
    .map((text) => callsIn(text, command))
    .flatMap((each, index) => (index === 0 || each.length === 1 ? each : []));
  const schematic = calls.filter((call) => /[\s(][<[]/.test(call) && !/\$[{<]/.test(call));
  return [...new Set(schematic.length > 0 ? schematic : calls.slice(0, 1))];
}

/** The keywords that a usage line requires: their spellings, and their place if nothing before them can vary. */
function requiredWords(usage: string): SelectorWord[] {
  let text = usage.slice(usage.indexOf('(') + 1, -1);
  while (/\[[^[\]]*\]/.test(text)) text = text.replace(/\[[^[\]]*\]/g, ' ... ');
  const words: SelectorWord[] = [];
  let at = 0;
  let fixed = true;
  for (const [token] of text.matchAll(/\.\.\.|[A-Z]+\{[^}]*\}|<[^>]*>|\([^)]*\)|[^\s.]+/g)) {
    if (token === '...') {
      fixed = false;
      continue;
    }
    const spellings = token === '<HASH>' ? HASHES : token.replace(/^\(|\)$|(?<=\{).*/g, '').split('|');
    if (spellings.every((word) => /^[A-Z][A-Z\d_]+\{?$/.test(word))) words.push({ spellings, at, fixed });
    at++;
  }
  return words;
}

/** The first of `words` that tell a signature from the others. */
function selectorOf(words: SelectorWord[], others: readonly SelectorWord[][]): SelectorWord[] {
  const key = (list: SelectorWord[], length?: number): string =>
    JSON.stringify(list.slice(0, length).map(({ spellings }) => spellings));
  const rivals = others.filter((other) => key(other) !== key(words));
  let length = 1;
  while (length < words.length && rivals.some((other) => key(other, length) === key(words, length))) length++;
  return words.slice(0, length);
}

function signatureName(command: string, usage: string, selector: readonly SelectorWord[]): string {
  if (selector.length === 0) return usage.replace(/\s+/g, ' ');
  const words = selector.map(({ spellings }) => (spellings === HASHES ? '<HASH>' : spellings.join('|')));
  return `${command}(${words.join(' ').replace('{', '{}')})`;
}

/** A signature inside another only illustrates the text around it. */
function signatureBlocks(node: Located): Block[] {
  const isNested = node.parents.some(({ type }) => type === 'signature');
  return isNested ? node.parents.at(-1)!.blocks! : textOf(node);
}

function signaturesOf(command: string, nodes: readonly Located[], page: Page): SignatureDraft[] {
  const forms = nodes.flatMap((node) =>
    callsIn(node.block.argument!, command).map((usage, index) => ({ node, usage, index, words: requiredWords(usage) })),
  );
  const allWords = forms.map(({ words }) => words);
  const signatures = forms.map(({ node, usage, index, words }) => {
    const selector = selectorOf(words, allWords);
    const blocks = signatureBlocks(node);
    const target = node.block.options!.target?.split('\n')[index] ?? /\(\s*((?:[A-Z][A-Z\d_]*\s*)*)/.exec(usage)![1];
    const anchor = anchorOf(target);
    const entry = makeEntry(signatureName(command, usage, selector), blocks, page, anchor);
    // An abbreviated signature is spelled out in its text.
    const firstWords = (call: string): string[] => /\(\s*(\S*)/.exec(call)![1].match(/[\w-]+/g) ?? [];
    const spelledOut = /\[\.\.\.\]\)| \.\.\.\)/.test(usage) ? usageIn(blocks, command, page) : [];
    const fuller = spelledOut.filter((call) => firstWords(call).includes(firstWords(usage)[0]));
    const fullUsage = fuller.length > 0 ? fuller : [usage];
    return {
      ...entry,
      added:
        addedVersion(node.block.blocks!.length > 0 ? node.block.blocks! : blocks) ?? inheritedVersion(node.parents),
      usage: fullUsage,
      selector,
      keywords: keywordsOf(blocks, fullUsage, page, anchor),
    };
  });
  // Signatures that a call's keywords cannot tell apart are as old as the oldest of them.
  return signatures.map((signature) => {
    const alike = signatures.filter(({ selector }) => JSON.stringify(selector) === JSON.stringify(signature.selector));
    return { ...signature, added: oldestVersion(alike.map(({ added }) => added)) };
  });
}

export function makeCommand(name: string, blocks: Block[], page: Page, anchor?: string): CommandDraft {
  const signatureNodes = [...walk(blocks)].filter(({ block }) => block.type === 'signature');
  const signatures = signaturesOf(name, signatureNodes, page);
  const owned = new Set(signatureNodes.flatMap((node) => [...walk(signatureBlocks(node))].map(({ block }) => block)));
  const usage =
    signatures.length > 0 ? signatures.flatMap((signature) => signature.usage) : usageIn(blocks, name, page);
  // Text outside the signatures mentions their keywords only in passing.
  const keywords = keywordsOf(blocks, signatures.length > 0 ? [] : usage, page, anchor, owned);
  return { ...makeEntry(name, blocks, page, anchor), usage, signatures, keywords };
}
