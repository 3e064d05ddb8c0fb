/** A near miss of a keyword or of a property's name, which the command takes as data. */
import { builtInCommands } from '../../../commands';
import { parseForm } from '../../../interpreter/signature';
import { matchSignature } from '../../../interpreter/signature-match';
import type { CommandNode } from '../../../syntax/tree';
import { isCondition, matchBuiltIn, wordsOf } from '../../occurrences';
import { PROPERTY_SCOPES } from '../../reference';
import { wordAt } from '../conditions';
import { type Finding, type Fix, renameTo, replace } from '../finding';
import type { LintedFile } from '../linted-file';
import { intendedName, spelledOut } from '../spelling';

/** Most of their arguments are any text at all. */
const TAKES_TEXT = /^(?:list|string|function|macro|message|cmake_parse_arguments|cmake_language|end\w+|else)$/;
const NAMES_SOMETHING = new Set([
  'read',
  'write',
  'update',
  'cache',
  'result',
  'new-target',
  'test',
  'property',
  'package',
]);
/** Where a keyword in lower case cannot be meant as data: as the second argument of these. */
const SECOND_IS_KEYWORD = /^(?:foreach|add_library|target_\w+)$/;
/** The levels of other loggers, with what CMake has for each. */
const FOREIGN_MODES = new Map([
  ['ERROR', ['FATAL_ERROR', 'SEND_ERROR']],
  ['FATAL', ['FATAL_ERROR']],
  ['WARN', ['WARNING']],
  ['INFO', ['STATUS']],
]);
const ANY_MESSAGE = /./;

function keywordsOf(lowerName: string): string[] {
  const forms = builtInCommands[lowerName].signature.map(parseForm);
  return [
    ...new Set(forms.flatMap(({ selectors, groups }) => [...selectors, ...groups].flatMap(({ keywords }) => keywords))),
  ];
}

function finding(node: CommandNode, index: number, message: string, fixes: Fix[]): Finding {
  return { node, span: node.args[index], message, fixes, explains: { words: ANY_MESSAGE, note: message } };
}

function messageMode(node: CommandNode): Finding | undefined {
  const word = wordAt(node, 0);
  const modes = keywordsOf('message');
  if (node.args.length < 2 || modes.includes(word) || node.args[1].delimiter === 'unquoted') return undefined;
  const meant = FOREIGN_MODES.get(word) ?? [intendedName(word, modes) ?? []].flat();
  if (meant.length === 0) return undefined;
  // Each of these changes what is printed, and some stop CMake, so none is preferred.
  const fixes = meant.map((mode) => ({ title: `Change to ${mode}`, edit: replace(node, node.args[0], mode) }));
  return finding(
    node,
    0,
    `${word} is no mode of message(), so it is printed as text. Did you mean ${meant.join(' or ')}?`,
    fixes,
  );
}

/** The values of `set()` and the items of `foreach()` may be anything, so only a few places count. */
function mayBeKeyword(node: CommandNode, index: number, keyword: string): boolean {
  const { lowerName, args } = node;
  const word = wordAt(node, index);
  if (lowerName === 'set' && keyword === 'CACHE')
    return /^(?:BOOL|STRING|(?:FILE)?PATH|INTERNAL)$/.test(wordAt(node, index + 1));
  if (lowerName === 'set') return keyword === 'PARENT_SCOPE' && index === args.length - 1 && index > 1;
  if (lowerName === 'foreach' && index !== (wordAt(node, 1) === 'IN' ? 2 : 1)) return false;
  if (word === word.toUpperCase()) return true;
  return word.toUpperCase() === keyword && index === 1 && args.length > 2 && SECOND_IS_KEYWORD.test(lowerName);
}

function* keywordsMissed(file: LintedFile, node: CommandNode): Iterable<Finding> {
  const { lowerName } = node;
  const match = matchBuiltIn(node);
  if (!match) return;
  let keywords: string[] | undefined;
  for (const [index, { isKeyword, parameter }] of match.args.entries()) {
    const word = wordAt(node, index);
    if (isKeyword || !/^[A-Za-z_]{2,}$/.test(word) || NAMES_SOMETHING.has(parameter?.role ?? '')) continue;
    keywords ??= keywordsOf(lowerName);
    if (keywords.includes(word) || parameter?.choices?.includes(word)) continue;
    const meant = intendedName(word, keywords, (keyword) => mayBeKeyword(node, index, keyword));
    const mended = meant && matchSignature(builtInCommands[lowerName].signature, wordsOf(node).with(index, meant));
    if (!mended || !mended.args[index].isKeyword) continue;
    // `private` may be a folder, and `STATICS` a target.
    const folder = file.path.slice(0, file.path.lastIndexOf('/'));
    if (file.evaluation.final.targetsByName().has(word) || file.survey.sources.kindOf(`${folder}/${word}`)) continue;
    const message = `${word} is no keyword of ${lowerName}(), so it is taken as data. Did you mean ${meant}?`;
    yield finding(node, index, message, [renameTo(node, node.args[index], meant)]);
  }
}

function* propertiesMissed(file: LintedFile, node: CommandNode): Iterable<Finding> {
  const { reference, evaluation } = file;
  for (const [index, { parameter }] of matchBuiltIn(node)?.args.entries() ?? []) {
    const { text } = node.args[index];
    if (parameter?.role !== 'property' || !/^\w+$/.test(text) || reference.property(text)) continue;
    const meant = intendedName(text, spelledOut(PROPERTY_SCOPES.flatMap((scope) => reference.properties(scope))));
    // A property of the project's own is both set and read.
    const isSetter = ({ lowerName }: CommandNode): boolean => lowerName.startsWith('set_');
    if (!meant || file.corpus.mentions(text).some((place) => isSetter(place.node) !== isSetter(node))) continue;
    const word = new RegExp(`\\b${text}\\b`);
    if (evaluation.listFiles().some(({ path, tree }) => evaluation.isCMakesOwn(path) && word.test(tree.text))) continue;
    const message = `${text} is not one of CMake’s properties, and nothing ${isSetter(node) ? 'reads' : 'sets'} it. Did you mean ${meant}?`;
    const { offset, length, delimiter } = node.args[index];
    const span = delimiter === 'quoted' ? { offset: offset + 1, length: length - 2 } : { offset, length };
    if (delimiter !== 'bracket') yield { node, span, message, fixes: [renameTo(node, span, meant)] };
  }
}

export function* misspelledKeyword(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands) {
    const mode = node.lowerName === 'message' ? messageMode(node) : undefined;
    if (mode) yield mode;
    if (TAKES_TEXT.test(node.lowerName) || isCondition(node)) continue;
    yield* keywordsMissed(file, node);
    if (/^[gs]et_.*propert/.test(node.lowerName)) yield* propertiesMissed(file, node);
  }
}
