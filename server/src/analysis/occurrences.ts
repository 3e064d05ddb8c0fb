/** The places in a command where a variable is named. This needs no evaluation, so it works on any line. */
import { builtInCommands } from '../commands';
import { isOperator } from '../interpreter/conditions/operators';
import { constantTruth } from '../interpreter/conditions/operands';
import type { Role } from '../interpreter/signature';
import { type Match, matchSignature, type Word } from '../interpreter/signature-match';
import { literalName, type Namespace, parseTemplate } from '../syntax/references';
import type { ArgumentNode, CommandNode, Span, Tree } from '../syntax/tree';

export type Access =
  | 'reference' // Inside `${}`.
  | 'read'
  | 'write'
  | 'update'
  | 'cache' // The command writes the cache entry.
  | 'parameter'; // Of a function or macro, where it is declared.

/** Its span, relative to the command, is that of the name alone. */
export interface Occurrence extends Span {
  readonly access: Access;
  readonly namespace: Namespace;
  /** As the editor has it. Undefined where references compute it. */
  readonly name: string | undefined;
  /** The index of the argument that it stands in. */
  readonly argument: number;
  /** For a `reference`, its index among those of the argument. */
  readonly reference: number | undefined;
  /** With `${` and `}`, or quotes. */
  readonly outer: Span;
}

const ACCESS: Partial<Record<Role, Access>> = {
  read: 'read',
  write: 'write',
  update: 'update',
  cache: 'cache',
  result: 'cache',
};
const CONDITIONS = new Set(['if', 'elseif', 'while']);
/** After these, a word is taken as it stands. */
const TAKES_TEXT = /^(?:MATCHES|EXISTS|COMMAND|DIAGNOSTIC|POLICY|TARGET|TEST|IS_\w+)$/;
const NAMESPACED = /^(ENV|CACHE)\{[^]*\}$/;

/** Only in an argument of extreme length are the later references passed over. */
const REFERENCE_BUDGET = 5_000_000;
const LEAST_REFERENCES = 5;

const found = new WeakMap<CommandNode, readonly Occurrence[]>();

/** The arguments as a signature sees them before evaluation. */
export function wordsOf(node: CommandNode): Word[] {
  return node.args.map(({ text, delimiter }) => (delimiter !== 'bracket' && /\$\w*\{/.test(text) ? undefined : text));
}

/** Undefined for a command that is not built in, and for one whose subcommand is not known. */
export function matchBuiltIn(node: CommandNode): Match | undefined {
  if (!Object.hasOwn(builtInCommands, node.lowerName)) return undefined;
  return matchSignature(builtInCommands[node.lowerName].signature, wordsOf(node));
}

export function isCondition(node: CommandNode): boolean {
  return CONDITIONS.has(node.lowerName);
}

/** In order, with an outer one before those inside it. */
export function occurrencesIn(tree: Tree, node: CommandNode): readonly Occurrence[] {
  let occurrences = found.get(node);
  if (!occurrences) {
    const accesses = bareAccesses(node);
    occurrences = node.args.flatMap((argument, index) => {
      const access = accesses[index];
      const references = referencesIn(tree, node, index);
      return access ? [bareName(argument, index, access, references.length > 0), ...references] : references;
    });
    found.set(node, occurrences);
  }
  return occurrences;
}

/** The innermost one. `offset` is in the file. */
export function occurrenceAt(tree: Tree, node: CommandNode, offset: number): Occurrence | undefined {
  const at = offset - node.start;
  const occurrences = occurrencesIn(tree, node);
  const within = (slack: number): Occurrence | undefined =>
    occurrences.findLast(({ outer }) => outer.offset <= at && at < outer.offset + outer.length + slack);
  return within(0) ?? within(1);
}

/** An argument taken as a variable's name. */
export function bareName(argument: ArgumentNode, index: number, access: Access, isComputed: boolean): Occurrence {
  const { text, offset, length, delimiter } = argument;
  const prefix = NAMESPACED.exec(text)?.[1];
  const quote = delimiter === 'unquoted' ? 0 : Math.max(1, (length - text.length) >> 1);
  const [before, after] = prefix ? [prefix.length + 1, 1] : [0, 0];
  return {
    access,
    namespace: prefix === 'ENV' ? 'environment' : prefix ? 'cache' : 'variable',
    name: isComputed ? undefined : text.slice(before, text.length - after),
    argument: index,
    reference: undefined,
    offset: offset + quote + before,
    length: Math.max(0, length - 2 * quote - before - after),
    outer: argument,
  };
}

function referencesIn(tree: Tree, node: CommandNode, index: number): Occurrence[] {
  const { delimiter, offset, length, text } = node.args[index];
  if (delimiter === 'bracket' || !text.includes('{')) return [];
  const written = tree.text.slice(node.start + offset, node.start + offset + length);
  // Each occurrence costs time in proportion to its argument.
  return parseTemplate(written)
    .references.slice(0, Math.max(LEAST_REFERENCES, REFERENCE_BUDGET / length))
    .map((reference, order) => ({
      access: 'reference',
      namespace: reference.namespace,
      name: literalName(reference),
      argument: index,
      reference: order,
      offset: offset + reference.nameStart,
      length: reference.end - reference.nameStart - (reference.closed ? 1 : 0),
      outer: { offset: offset + reference.start, length: reference.end - reference.start },
    }));
}

function bareAccesses(node: CommandNode): Array<Access | undefined> {
  if (isCondition(node)) return node.args.map((_, index) => (namesVariable(node.args, index) ? 'read' : undefined));
  if (node.lowerName === 'function' || node.lowerName === 'macro') {
    return node.args.map((_, index) => (index > 0 ? 'parameter' : undefined));
  }
  return matchBuiltIn(node)?.args.map(({ parameter }) => parameter && ACCESS[parameter.role]) ?? [];
}

/** Whether `if()` looks the argument up as a variable. */
function namesVariable(args: readonly ArgumentNode[], index: number): boolean {
  const keyword = (at: number): string => (args[at]?.delimiter === 'unquoted' ? args[at].text : '');
  const before = keyword(index - 1);
  if (before === 'DEFINED' || before === 'IN_LIST') return true;
  const { text, delimiter } = args[index];
  if (delimiter !== 'unquoted' || isOperator(text) || TAKES_TEXT.test(before) || keyword(index + 1) === 'IS_NEWER_THAN')
    return false;
  // Without DEFINED, `ENV{X}` is just an odd name. A version number, a generator expression and a word with one of C's
  // operators are names in theory only.
  return (
    constantTruth(text) === undefined && !NAMESPACED.test(text) && !/^[\d.]+$|\$<|^[!<>]|=$|&&|\|\||[=!]=/.test(text)
  );
}

/** Whether the first argument names a template, whose references the command reads. */
export function fillsInTemplate({ lowerName }: CommandNode): boolean {
  return lowerName === 'configure_file' || lowerName === 'configure_package_config_file';
}
