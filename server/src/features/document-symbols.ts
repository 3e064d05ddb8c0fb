/** The outline of a file: what its commands define, under the function or macro that holds them. */
import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver-types';
import { type Block, structureOf } from '../syntax/blocks';
import type { ArgumentNode, CommandNode } from '../syntax/tree';
import type { Document } from './document';
import { contentOf, endOf } from './extents';

interface Definition {
  readonly kind: SymbolKind;
  readonly detail: string;
  /** The first argument, unless given. */
  readonly name?: ArgumentNode;
}

interface Container {
  readonly symbols: DocumentSymbol[];
  /** A variable is listed once, where it is first set. */
  readonly variables: Set<string>;
  readonly end: number;
}

type Describe = (args: readonly ArgumentNode[], command: string) => Definition;

/** Serializing the answer recurses. */
const MAX_DEPTH = 50;
const MAX_DETAIL_LENGTH = 100;
const TARGET_QUALIFIERS = new Set(['STATIC', 'SHARED', 'MODULE', 'OBJECT', 'INTERFACE', 'IMPORTED', 'ALIAS']);

const texts = (args: readonly ArgumentNode[]): string[] => args.map(({ text }) => text);

const callable: Describe = (args, command) => ({
  kind: SymbolKind.Function,
  detail: `${command}(${texts(args.slice(1)).join(' ')})`,
});

function target(noun: string): Describe {
  return (args) => {
    const qualifiers = texts(args.slice(1, 3)).filter((word) => TARGET_QUALIFIERS.has(word));
    return { kind: SymbolKind.Class, detail: [...qualifiers, noun].join(' ').toLowerCase() };
  };
}

const variable: Describe = (args) => {
  const cache = texts(args).lastIndexOf('CACHE');
  const isCached = cache > 0 && args.length - cache >= 3 && args.length - cache <= 4;
  if (isCached) return { kind: SymbolKind.Property, detail: `cache ${args[cache + 1].text}` };
  return { kind: SymbolKind.Variable, detail: '' };
};

const option: Describe = (args) => ({ kind: SymbolKind.Boolean, detail: args[1]?.text ?? '' });

const DEFINITIONS = new Map<string, Describe>([
  ['function', callable],
  ['macro', callable],
  ['add_executable', target('executable')],
  ['add_library', target('library')],
  ['add_custom_target', target('custom target')],
  ['add_test', (args) => ({ kind: SymbolKind.Event, detail: 'test', name: args[args[0].text === 'NAME' ? 1 : 0] })],
  ['option', option],
  ['cmake_dependent_option', option],
  ['set', variable],
  ['project', () => ({ kind: SymbolKind.Module, detail: 'project' })],
]);

export function documentSymbols(document: Document): DocumentSymbol[] {
  const blocks = new Map<CommandNode, Block>();
  for (const block of structureOf(document.tree).blocks) blocks.set(block.clauses[0].head, block);
  const containers: Container[] = [{ symbols: [], variables: new Set(), end: Infinity }];
  for (const node of document.tree.nodes) {
    if (node.kind !== 'command') continue;
    const block = blocks.get(node);
    const symbol = symbolOf(document, node, block);
    if (!symbol) continue;
    while (containers[containers.length - 1].end <= node.start) containers.pop();
    const { symbols, variables } = containers[containers.length - 1];
    if (symbol.kind === SymbolKind.Variable && variables.has(symbol.name)) continue;
    if (symbol.kind === SymbolKind.Variable) variables.add(symbol.name);
    symbols.push(symbol);
    if (block && containers.length <= MAX_DEPTH) {
      containers.push({ symbols: (symbol.children = []), variables: new Set(), end: endOf(block) });
    }
  }
  return containers[0].symbols;
}

function symbolOf(document: Document, command: CommandNode, block: Block | undefined): DocumentSymbol | undefined {
  const { args, lowerName } = command;
  const definition = args.length > 0 ? DEFINITIONS.get(lowerName)?.(args, lowerName) : undefined;
  if (!definition) return undefined;
  const argument = definition.name ?? args[0];
  const name = oneLine(argument.text);
  // VS Code drops the whole outline when one symbol has no name.
  if (name === '') return undefined;
  return {
    name,
    kind: definition.kind,
    detail: oneLine(definition.detail).slice(0, MAX_DETAIL_LENGTH),
    range: document.rangeBetween(command.start, endOf(block ?? command)),
    selectionRange: document.rangeOf(command, contentOf(document.tree.text, command, argument)),
  };
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}
