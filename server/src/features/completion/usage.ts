/** Which words a list file uses at which places. Ranking counts these, over real projects and over the open one. */
import { commandsOf } from '../../syntax/lookup';
import type { CommandNode, Tree } from '../../syntax/tree';

/** Descriptions of one place, from the most general to the most specific. Each is a key of the counts. */
export type Place = readonly string[];

export interface Use {
  readonly word: string;
  readonly kind: 'command' | 'argument' | 'reference' | 'expression';
  readonly place: Place;
  /** Where the word starts, relative to its command. */
  readonly offset: number;
}

/** By a place's description: how often each word stands there. */
export type Counts = Map<string, Map<string, number>>;

export const ANY_COMMAND = 'command';
export const ANY_NAME = 'name';

const NAME = /^[A-Za-z_][\w:.+-]{0,99}$/;
const REFERENCE = /\$(?:ENV|CACHE)?\{([\w.+-]{1,100})\}/g;
const EXPRESSION = /\$<([A-Z_]{1,100})(?=[:>])/g;
const KEYWORD = /^[A-Z][A-Z_]+$/;
/** These keep the places of the kinds of words apart. */
const MARKS = { argument: '', reference: '$', expression: '<' };
/** Arguments beyond these are data, such as a long list of sources. */
const MOST_ARGUMENTS = 200;

/** What an argument says about its neighbours: its text, the variable that it starts with, or nothing. */
function gistOf(node: CommandNode | undefined, index: number): string {
  const text = node?.args[index]?.text ?? '';
  return NAME.test(text) ? text : (/^\$\{([\w.+-]{1,100})\}/.exec(text)?.[1] ?? '*');
}

export function placeOfCommand(previous: CommandNode | undefined): Place {
  const name = previous?.lowerName ?? 'nothing';
  return [ANY_COMMAND, `command after ${name}`, `command after ${name}(${gistOf(previous, 0)}`];
}

/** The arguments of the command, after the package's name in the case of `find_package()`. */
export function argumentsOfCommand(node: CommandNode, index: number): string {
  const name = node.lowerName === 'elseif' ? 'if' : node.lowerName;
  return name === 'find_package' && index > 0 ? `${name}(${gistOf(node, 0)}` : `${name}(`;
}

/** `previous` is the command before `node`. */
export function placeOfArgument(
  previous: CommandNode | undefined,
  node: CommandNode,
  index: number,
  kind: keyof typeof MARKS,
): Place {
  const mark = MARKS[kind];
  const command = `${mark}${node.lowerName}(`;
  const keyword = node.args.slice(0, index).findLast(({ text }) => KEYWORD.test(text))?.text;
  return [
    ANY_NAME,
    mark + argumentsOfCommand(node, index),
    index < 3 ? `${command} at ${index}` : `${command} under ${keyword ?? '*'}`,
    index === 0
      ? `${command} below ${previous?.lowerName ?? 'nothing'}(${gistOf(previous, 0)}`
      : `${command} after ${gistOf(node, index - 1)}`,
  ];
}

function findUses(tree: Tree, previous: CommandNode | undefined, node: CommandNode): Use[] {
  const uses: Use[] = [{ word: node.lowerName, kind: 'command', place: placeOfCommand(previous), offset: 0 }];
  for (const [index, { text, delimiter, offset, length }] of node.args.slice(0, MOST_ARGUMENTS).entries()) {
    if (delimiter === 'bracket') continue;
    if (NAME.test(text)) {
      const place = placeOfArgument(previous, node, index, 'argument');
      uses.push({ word: text, kind: 'argument', place, offset: offset + Number(delimiter === 'quoted') });
    } else if (text.includes('$')) {
      const written = tree.text.slice(node.start + offset, node.start + offset + length);
      for (const [kind, pattern] of [
        ['reference', REFERENCE],
        ['expression', EXPRESSION],
      ] as const) {
        const place = placeOfArgument(previous, node, index, kind);
        for (const { 0: whole, 1: word, index: at } of written.matchAll(pattern))
          uses.push({ word, kind, place, offset: offset + at + whole.search(/[{<]/) + 1 });
      }
    }
  }
  return uses;
}

/** The parser keeps the nodes that an edit does not touch, so most of these outlast it. */
const usesByCommand = new WeakMap<CommandNode, { previous: WeakRef<CommandNode> | undefined; uses: Use[] }>();

/** Each command of a file, in order, with the words that it uses. A command's name is in lower case. */
export function usesIn(tree: Tree): Array<[CommandNode, readonly Use[]]> {
  return commandsOf(tree).map((node, index, commands) => {
    const previous: CommandNode | undefined = commands[index - 1];
    let known = usesByCommand.get(node);
    if (!known || known.previous?.deref() !== previous) {
      known = { previous: previous && new WeakRef(previous), uses: findUses(tree, previous, node) };
      usesByCommand.set(node, known);
    }
    return [node, known.uses];
  });
}

export function addCount(counts: Counts, description: string, word: string, amount: number): void {
  let words = counts.get(description);
  if (!words) counts.set(description, (words = new Map()));
  words.set(word, (words.get(word) ?? 0) + amount);
}

const countsByTree = new WeakMap<Tree, Counts>();

export function countsOf(tree: Tree): Counts {
  let counts = countsByTree.get(tree);
  if (!counts) {
    counts = new Map();
    for (const [, uses] of usesIn(tree))
      for (const { word, place } of uses) for (const description of place) addCount(counts, description, word, 1);
    countsByTree.set(tree, counts);
  }
  return counts;
}
