// Finds a command's usage lines, signatures and keywords, and the version that added each.
import {
  addedVersion,
  anchorOf,
  inheritedVersion,
  makeEntry,
  mergeByName,
  oldestVersion,
  termLiterals,
} from './entry.mjs';
import { codeText } from './markdown.mjs';
import { walk } from './rst.mjs';

const KEYWORD = /^@?[A-Z][A-Z\d_]+(?![\w<{])/;
const HASHES = 'MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512'.split(' ');
/** A version note that says nothing but that some keywords are new. */
const NEW_KEYWORDS =
  /^(?:Added (?:the )?|The )?((?:``[A-Z][A-Z\d_]+(?: <[^`]*)?``(?:,? and |, )?)+)(?: (?:option|keyword|argument|sub-?command|mode|log level)s?)?(?: (?:was|were) added)?\.(?: |$)/;

/** Splits text into the calls of `command` that start its lines. */
function callsIn(text, command) {
  const calls = text.matchAll(
    new RegExp(`^( *)${command} ?\\([^]*?\\)(?= *(?:#.*)?(?:\\n\\1?(?:\\w+\\(|\\n)|$(?![^])))`, 'gim'),
  );
  return [...calls].map(([call, indent]) => call.replaceAll(new RegExp(`^${indent}`, 'gm'), ''));
}

/** The calls in code blocks that show how to call `command`, as against examples. */
function usageIn(blocks, command, page) {
  const calls = [...walk(blocks)]
    .filter(({ block, parents }) => block.type === 'code' && !parents.some(({ title }) => /Example/.test(title ?? '')))
    .map(({ block }) => codeText(block, page))
    .filter((text) => text.toLowerCase().startsWith(command.toLowerCase()))
    .flatMap((text) => callsIn(text, command));
  const schematic = calls.filter((call) => /[\s(][<[]/.test(call) && !/\$[{<]/.test(call));
  return [...new Set(schematic.length > 0 ? schematic : calls.slice(0, 1))];
}

/** The keywords that a usage line requires: their spellings, and their place if nothing before them can vary. */
function requiredWords(usage) {
  let text = usage.slice(usage.indexOf('(') + 1, -1);
  while (/\[[^[\]]*\]/.test(text)) text = text.replace(/\[[^[\]]*\]/g, ' ... ');
  const words = [];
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
function selectorOf(words, others) {
  const key = (list, length) => JSON.stringify(list.slice(0, length).map(({ spellings }) => spellings));
  const rivals = others.filter((other) => key(other) !== key(words));
  let length = 1;
  while (length < words.length && rivals.some((other) => key(other, length) === key(words, length))) length++;
  return words.slice(0, length);
}

function signatureName(command, usage, selector) {
  if (selector.length === 0) return usage.replace(/\s+/g, ' ');
  const words = selector.map(({ spellings }) => (spellings === HASHES ? '<HASH>' : spellings.join('|')));
  return `${command}(${words.join(' ').replace('{', '{}')})`;
}

function definedKeywords({ block, parents }, page, anchor, isOnlyIn) {
  const names = termLiterals(block.term).flatMap((literal) => KEYWORD.exec(literal) ?? []);
  const section = parents.findLast(({ type, blocks }) => type === 'section' && addedVersion(blocks));
  return names.map((name) => {
    const entry = makeEntry(name, block.blocks, page, anchor);
    const inherited = section && isOnlyIn(name, section) ? addedVersion(section.blocks) : undefined;
    return { ...entry, added: entry.added ?? inherited, usage: termLiterals(block.term) };
  });
}

function announcedKeywords(note, page, anchor) {
  const list = NEW_KEYWORDS.exec(note.blocks[0]?.text ?? '')?.[1] ?? '';
  return [...list.matchAll(/``([A-Z\d_]+)/g)].map(([, name]) => ({
    ...makeEntry(name, [note], page, anchor),
    added: note.argument,
    usage: [name],
  }));
}

/** The keywords that `nodes` (of a walk over `blocks`) define or announce. */
function keywordsOf(nodes, blocks, page, anchor) {
  const mentions = (name, within) => JSON.stringify(within).split(new RegExp(`\\b${name}\\b`)).length;
  const isOnlyIn = (name, section) => mentions(name, section) === mentions(name, blocks);
  const defined = mergeByName(
    nodes.flatMap((node) => (node.block.type === 'definition' ? definedKeywords(node, page, anchor, isOnlyIn) : [])),
  );
  const announced = mergeByName(
    nodes.flatMap(({ block }) => (block.type === 'versionadded' ? announcedKeywords(block, page, anchor) : [])),
  );
  const find = (entries, keyword) => entries.find(({ name }) => name === keyword.name);
  return [
    ...defined.map((keyword) => ({ ...keyword, added: keyword.added ?? find(announced, keyword)?.added })),
    ...announced.filter((keyword) => !find(defined, keyword)),
  ];
}

/** A signature's own text, and the text after it up to the next signature or section. */
function signatureBlocks({ block, parents, following }) {
  if (parents.some(({ type }) => type === 'signature')) return block.blocks;
  const rest = following();
  const end = rest.findIndex(({ type }) => type === 'signature' || type === 'section');
  return [...block.blocks, ...(end < 0 ? rest : rest.slice(0, end))];
}

function signaturesOf(command, nodes, page) {
  const forms = nodes.flatMap((node) =>
    callsIn(node.block.argument, command).map((usage, index) => ({ node, usage, index, words: requiredWords(usage) })),
  );
  const allWords = forms.map(({ words }) => words);
  const signatures = forms.map(({ node, usage, index, words }) => {
    const selector = selectorOf(words, allWords);
    const blocks = signatureBlocks(node);
    const target = node.block.options.target?.split('\n')[index] ?? /\(\s*((?:[A-Z][A-Z\d_]*\s*)*)/.exec(usage)[1];
    const anchor = anchorOf(target);
    const entry = makeEntry(signatureName(command, usage, selector), blocks, page, anchor);
    // An abbreviated signature is spelled out in its text.
    const start = usage.split(/\s/)[0];
    const spelledOut = /\[\.\.\.\]\)| \.\.\.\)/.test(usage) ? usageIn(node.block.blocks, command, page) : [];
    const fuller = spelledOut.filter((call) => call.replace(/\(\s+/, '(').split(/\s/)[0] === start);
    return {
      ...entry,
      added: addedVersion(node.block.blocks) ?? inheritedVersion(node.parents),
      usage: fuller.length > 0 ? fuller : [usage],
      selector,
      keywords: keywordsOf([...walk(blocks)], blocks, page, anchor),
    };
  });
  // Signatures that a call's keywords cannot tell apart are as old as the oldest of them.
  return signatures.map((signature) => {
    const alike = signatures.filter(({ selector }) => JSON.stringify(selector) === JSON.stringify(signature.selector));
    return { ...signature, added: oldestVersion(alike.map(({ added }) => added)) };
  });
}

export function makeCommand(name, blocks, page, anchor) {
  const nodes = [...walk(blocks)];
  const signatureNodes = nodes.filter(({ block }) => block.type === 'signature');
  const signatures = signaturesOf(name, signatureNodes, page);
  const owned = new Set(signatureNodes.flatMap((node) => [...walk(signatureBlocks(node))].map(({ block }) => block)));
  const common = nodes.filter(({ block }) => !owned.has(block));
  return {
    ...makeEntry(name, blocks, page, anchor),
    usage: signatures.length > 0 ? signatures.flatMap(({ usage }) => usage) : usageIn(blocks, name, page),
    signatures,
    keywords: keywordsOf(common, blocks, page, anchor),
  };
}
