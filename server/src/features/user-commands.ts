/** What can be told of a function or macro from its text: its parameters, its keywords and its comment. */
import type { CommandInFile } from '../analysis/samples';
import { builtInCommands } from '../commands';
import { toBytes } from '../interpreter/bytes';
import { Callable } from '../interpreter/statements/callables';
import { type Block, structureOf } from '../syntax/blocks';
import { nodeIndexAt } from '../syntax/lookup';
import type { CommandNode, Tree } from '../syntax/tree';
import type { FeatureContext } from './context';
import { corpusOf } from './navigation/corpus';
import { documentedSignature } from './usage-notation';

export interface UserCommand extends CommandInFile {
  readonly kind: 'function' | 'macro';
  readonly name: string;
  readonly parameters: readonly string[];
  /** From its `cmake_parse_arguments()`: those without a value, with one, and with several. */
  readonly keywords: readonly [options: string[], single: string[], multiple: string[]];
  /** The comment just above it, as plain text. */
  readonly comment: string;
}

const described = new WeakMap<Tree, Map<string, UserCommand>>();

/** By lower-case name. */
export function commandsDefinedIn(path: string, tree: Tree): Map<string, UserCommand> {
  let commands = described.get(tree);
  if (!commands) {
    const definitions = structureOf(tree).blocks.filter(
      ({ kind, clauses }) => (kind === 'function' || kind === 'macro') && clauses[0].head.args.length > 0,
    );
    commands = new Map(
      definitions.map((block) => [block.clauses[0].head.args[0].text.toLowerCase(), describe(path, tree, block)]),
    );
    described.set(tree, commands);
  }
  return commands;
}

/** With `search`, also one in a file that evaluation did not reach, which takes longer. */
export function userCommand(context: FeatureContext, lowerName: string, search = true): UserCommand | undefined {
  const { evaluation, document, path } = context;
  const evaluated = evaluation?.final.command(toBytes(lowerName));
  const { file } = evaluated instanceof Callable ? evaluated.body.head : { file: undefined };
  const found =
    (file && commandsDefinedIn(file.path, file.tree).get(lowerName)) ??
    commandsDefinedIn(path, document.tree).get(lowerName);
  if (found || !search || isBuiltIn(lowerName)) return found;
  return corpusOf(context).flatMap((source) => commandsDefinedIn(source.path, source.tree).get(lowerName) ?? [])[0];
}

export function isBuiltIn(lowerName: string): boolean {
  return Object.hasOwn(builtInCommands, lowerName);
}

/** In the notation of signatures. Empty if nothing is known of the command. */
export function signatureOf(context: FeatureContext, lowerName: string, search = true): readonly string[] {
  if (isBuiltIn(lowerName)) return builtInCommands[lowerName].signature;
  const own = userCommand(context, lowerName, search);
  const isDocumented = !own || context.evaluation?.isCMakesOwn(own.path);
  const entry = isDocumented ? context.reference.command(lowerName) : undefined;
  if (entry?.usage.length) return documentedSignature(entry);
  return own ? [notationOf(own)] : [];
}

export function notationOf({ parameters, keywords: [options, single, multiple] }: UserCommand): string {
  return [
    ...parameters.map((name) => `<${name.replace(/[^\w.+-]/g, '') || 'argument'}>`),
    ...options.map((keyword) => `[${keyword}]`),
    ...single.map((keyword) => `[${keyword} <value>]`),
    ...multiple.map((keyword) => `[${keyword} <value>...]`),
  ].join(' ');
}

function describe(path: string, tree: Tree, { kind, clauses: [{ head, body }], end }: Block): UserCommand {
  const [name, ...parameters] = head.args.map(({ text }) => text);
  const inside = tree.nodes.slice(
    nodeIndexAt(tree, head.start),
    end ? nodeIndexAt(tree, end.start) : nodeIndexAt(tree, head.start) + body.length + 1,
  );
  const keywords = keywordsIn(inside.filter((node) => node.kind === 'command'));
  return {
    path,
    tree,
    node: head,
    kind: kind as UserCommand['kind'],
    name,
    parameters,
    keywords,
    comment: commentAbove(tree, head),
  };
}

/** The lists are mostly set in variables just before, so those are followed. */
function keywordsIn(commands: readonly CommandNode[]): UserCommand['keywords'] {
  const lists = new Map<string, string>();
  const expand = (text: string): string =>
    text.replace(/\$\{(\w+)\}/g, (_, name: string) => lists.get(name) ?? '').slice(0, 10_000);
  for (const { lowerName, args } of commands) {
    if (lowerName !== 'set' && lowerName !== 'list' && lowerName !== 'cmake_parse_arguments') continue;
    const [first, ...rest] = args.map(({ text }) => expand(text));
    if (lowerName === 'set') lists.set(first, rest.join(';'));
    else if (lowerName === 'list' && first === 'APPEND')
      lists.set(rest[0], [lists.get(rest[0]), ...rest.slice(1)].join(';'));
    else if (lowerName === 'cmake_parse_arguments') {
      const words = (index: number): string[] =>
        rest[index + (first === 'PARSE_ARGV' ? 2 : 0)]?.split(';').filter((word) => /^\w[\w-]*$/.test(word)) ?? [];
      return [words(0), words(1), words(2)];
    }
  }
  return [[], [], []];
}

function commentAbove(tree: Tree, head: CommandNode): string {
  const { text, nodes } = tree;
  const comments: string[] = [];
  let start = head.start;
  for (let index = nodeIndexAt(tree, head.start) - 1; nodes[index]?.kind === 'comment'; index--) {
    const node = nodes[index];
    const isOwnLine = /^\ufeff?[ \t]*$/.test(text.slice(text.lastIndexOf('\n', node.start) + 1, node.start));
    if (!isOwnLine || text.slice(node.start + node.length, start).split('\n').length > 2) break;
    comments.unshift(text.slice(node.start, node.start + node.length));
    start = node.start;
  }
  const lines = comments.flatMap((comment) => {
    const bracketed = /^#\[(=*)\[(?:\.rst:)?([^]*?)#?\]\1\]$/.exec(comment)?.[2];
    return bracketed?.split(/\r?\n/) ?? [comment.replace(/^#+ ?/, '')];
  });
  // A row of dashes or equals signs is only decoration.
  return lines
    .filter((line) => !/^\s*[-=#*]{4,}\s*$/.test(line))
    .map((line) => line.trimEnd())
    .join('\n')
    .trim();
}
