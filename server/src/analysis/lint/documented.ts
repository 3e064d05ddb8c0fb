/** The documented things that a command uses, for the rules that read the documentation's version notes. */
import { builtInCommands } from '../../commands';
import { isOperator } from '../../interpreter/conditions/operators';
import type { CommandNode, Span } from '../../syntax/tree';
import { isCondition, matchBuiltIn, occurrencesIn, wordsOf } from '../occurrences';
import type { Entry } from '../reference';
import { wordAt } from './conditions';
import { nameSpan } from './finding';
import { type LintedFile, perFile } from './linted-file';

export interface DocumentedUse {
  readonly kind: 'command' | 'keyword' | 'module' | 'policy' | 'property' | 'variable' | 'expression';
  readonly node: CommandNode;
  readonly span: Span;
  /** For a sentence: `list(JOIN)`, `The module Dart`. */
  readonly label: string;
  readonly entry: Entry;
}

type Use = Omit<DocumentedUse, 'node' | 'entry'> & { readonly entry: Entry | undefined };

const CMAKES_VARIABLE = /^(?:CMAKE_|CTEST_|PROJECT_|MSVC)/;
const CONFIG_MODE = /^(?:CONFIG|NO_MODULE|NAMES|CONFIGS|HINTS|PATHS)$/;

function* commandUses({ reference }: LintedFile, node: CommandNode): Iterable<Use> {
  const { lowerName, args } = node;
  if (lowerName.startsWith('end') || lowerName === 'else') return;
  const command = reference.command(lowerName);
  yield { kind: 'command', span: nameSpan(node), label: `${command?.name}()`, entry: command };
  const texts = args.map(({ text }) => text);
  const match = matchBuiltIn(node);
  const signature = match && reference.signature(lowerName, texts);
  if (signature && args.length > 0) yield { kind: 'keyword', span: args[0], label: signature.name, entry: signature };
  for (const [index, span] of args.entries()) {
    if (!(isCondition(node) ? isOperator(wordAt(node, index)) : match?.args[index].isKeyword)) continue;
    const entry = reference.keyword(lowerName, texts, span.text);
    yield { kind: 'keyword', span, label: `${span.text} in ${lowerName}()`, entry };
  }
}

function* argumentUses(file: LintedFile, node: CommandNode): Iterable<Use> {
  const { reference } = file;
  const words = wordsOf(node);
  const match = matchBuiltIn(node);
  for (const [index, span] of node.args.entries()) {
    const [word, role] = [words[index] ?? '', match?.args[index].parameter?.role];
    if (role === 'module') yield { kind: 'module', span, label: `The module ${word}`, entry: reference.module(word) };
    else if (
      role === 'package' &&
      node.lowerName === 'find_package' &&
      !words.some((each) => CONFIG_MODE.test(each ?? ''))
    )
      yield { kind: 'module', span, label: `The module Find${word}`, entry: reference.module(`Find${word}`) };
    else if (role === 'policy')
      yield { kind: 'policy', span, label: `The policy ${word}`, entry: reference.policy(word) };
    else if (role === 'property')
      yield { kind: 'property', span, label: `The property ${word}`, entry: reference.property(word) };
    if (!span.text.includes('$<') || node.lowerName === 'string' || isCondition(node)) continue;
    for (const { 1: name, 2: first, index: at } of file.textOf(node, span).matchAll(/\$<([A-Z_-]+)(?=:(\w*)|>)/g)) {
      const entry = reference.generatorExpression(name, first);
      yield {
        kind: 'expression',
        span: { offset: span.offset + at + 2, length: name.length },
        label: `$<${entry?.name}>`,
        entry,
      };
    }
  }
}

/** A module's variables are left out, since a package's own files may set the same names. */
function* variableUses({ reference, tree }: LintedFile, node: CommandNode): Iterable<Use> {
  if (node.lowerName.startsWith('end') || node.lowerName === 'else') return;
  for (const span of occurrencesIn(tree, node)) {
    const isCMakes = span.namespace === 'variable' && CMAKES_VARIABLE.test(span.name ?? '');
    const entry = isCMakes ? reference.variable(span.name!, { packages: [] }) : undefined;
    if (entry && !entry.modules) yield { kind: 'variable', span, label: span.name!, entry };
  }
}

/** They depend on nothing but the command's text, so they outlast edits elsewhere. */
const usesByCommand = new WeakMap<CommandNode, readonly DocumentedUse[]>();

function usesIn(file: LintedFile, node: CommandNode): readonly DocumentedUse[] {
  let uses = usesByCommand.get(node);
  if (!uses) {
    const all = [...commandUses(file, node), ...argumentUses(file, node), ...variableUses(file, node)];
    uses = all.flatMap(({ entry, ...use }) => (entry?.added || entry?.deprecated ? [{ ...use, node, entry }] : []));
    usesByCommand.set(node, uses);
  }
  return uses;
}

/** Those with a version note. */
export const documentedUses = perFile((file) => file.commands.flatMap((node) => usesIn(file, node)));

/** Whether the project has its own command or module of that name, of which the documentation says nothing. */
export function isReplaced({ corpus }: LintedFile, { kind, entry, node }: DocumentedUse): boolean {
  if (kind === 'module') return [...corpus.files.keys()].some((path) => path.endsWith(`/${entry.name}.cmake`));
  if (kind !== 'command') return false;
  const isPackages = !Object.hasOwn(builtInCommands, node.lowerName) && entry.modules?.[0].startsWith('Find');
  const defines = ({ lowerName, args }: CommandNode): boolean =>
    (lowerName === 'function' || lowerName === 'macro') && args[0]?.text.toLowerCase() === node.lowerName;
  return (
    isPackages || [node.name, entry.name].some((name) => corpus.mentions(name).some((place) => defines(place.node)))
  );
}
