/** Nests a file's commands into `if()`, loop, function and `block()` structures. */
import type { CommandNode, Tree } from './tree';

const KINDS = ['if', 'foreach', 'while', 'function', 'macro', 'block'] as const;
export type BlockKind = (typeof KINDS)[number];

export interface Clause {
  readonly head: CommandNode;
  readonly body: Item[];
}

export interface Block {
  readonly kind: BlockKind;
  /** One, except in an `if()` with `elseif()` or `else()`. */
  readonly clauses: Clause[];
  end: CommandNode | undefined;
}

export type Item = CommandNode | Block;

export interface Structure {
  readonly items: Item[];
  /** Every block, in the order of its first line. */
  readonly blocks: Block[];
  /** The command at which CMake reports bad nesting. */
  readonly rejectedAt: CommandNode | undefined;
  /** The commands to blame for it: openers that are never closed, and closers and clauses without an opener. */
  readonly unmatched: CommandNode[];
}

interface Role {
  readonly kind: BlockKind;
  readonly part: 'open' | 'clause' | 'close';
}

const ROLES = new Map<string, Role>([
  ...KINDS.map((kind): [string, Role] => [kind, { kind, part: 'open' }]),
  ...KINDS.map((kind): [string, Role] => [`end${kind}`, { kind, part: 'close' }]),
  ['elseif', { kind: 'if', part: 'clause' }],
  ['else', { kind: 'if', part: 'clause' }],
]);

/** How many open blocks recovery looks through for a closer's opener. */
const SEARCH_DEPTH = 100;

const structures = new WeakMap<Tree, Structure>();

export function isFlowControl(lowerName: string): boolean {
  return ROLES.has(lowerName);
}

export function structureOf(tree: Tree): Structure {
  let structure = structures.get(tree);
  if (!structure) {
    structure = nest(tree, () => 0);
    // Indentation tells which of several openers lacks its closer.
    if (structure.rejectedAt) structure = recover(tree, structure);
    structures.set(tree, structure);
  }
  return structure;
}

function recover(tree: Tree, strict: Structure): Structure {
  const columnOf = (node: CommandNode): number => node.start - tree.text.lastIndexOf('\n', node.start) - 1;
  const guided = nest(tree, columnOf);
  const best = guided.unmatched.length <= strict.unmatched.length ? guided : strict;
  return { ...best, rejectedAt: strict.rejectedAt };
}

function accepts(block: Block, role: Role): boolean {
  return block.kind === role.kind && (role.part === 'close' || block.clauses.at(-1)!.head.lowerName !== 'else');
}

function nest(tree: Tree, columnOf: (node: CommandNode) => number): Structure {
  const items: Item[] = [];
  const blocks: Block[] = [];
  const unmatched: CommandNode[] = [];
  const open: Block[] = [];
  let rejectedAt: CommandNode | undefined;
  let body = items;

  function leave(): Block {
    const block = open.pop()!;
    body = open.at(-1)?.clauses.at(-1)!.body ?? items;
    return block;
  }

  /** Ends a block that has no closer where the indentation returns to that of its head. */
  function abandon(): void {
    const { clauses } = leave();
    const last = clauses.at(-1)!;
    unmatched.push(clauses[0].head);
    const column = columnOf(last.head);
    const outside = last.body.findIndex((item) => columnOf(headOf(item)) <= column);
    if (outside >= 0) for (const item of last.body.splice(outside)) body.push(item);
  }

  function findOpener(node: CommandNode, role: Role): number {
    const column = columnOf(node);
    let nearest = -1;
    for (let index = open.length - 1; index >= Math.max(0, open.length - SEARCH_DEPTH); index--) {
      if (!accepts(open[index], role)) continue;
      if (columnOf(open[index].clauses[0].head) === column) return index;
      if (nearest < 0) nearest = index;
    }
    return nearest;
  }

  for (const node of tree.nodes) {
    if (node.kind !== 'command') continue;
    const role = ROLES.get(node.lowerName);
    if (!role) {
      body.push(node);
    } else if (role.part === 'open') {
      const block: Block = { kind: role.kind, clauses: [{ head: node, body: [] }], end: undefined };
      body.push(block);
      blocks.push(block);
      open.push(block);
      body = block.clauses[0].body;
    } else {
      const opener = findOpener(node, role);
      if (opener < 0 || opener < open.length - 1) rejectedAt ??= node;
      if (opener < 0) {
        unmatched.push(node);
        continue;
      }
      while (open.length - 1 > opener) abandon();
      if (role.part === 'close') leave().end = node;
      else open[opener].clauses.push({ head: node, body: (body = []) });
    }
  }
  rejectedAt ??= open.at(-1)?.clauses.at(-1)!.head;
  while (open.length > 0) abandon();
  return { items, blocks, rejectedAt, unmatched };
}

export function headOf(item: Item): CommandNode {
  return item.kind === 'command' ? item : item.clauses[0].head;
}
