/** The file that the rules look at, with what they all need to know of it. */
import type { Scope } from '../../interpreter/bindings';
import { isInside } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';
import type { CommandNode, Span, Tree } from '../../syntax/tree';
import type { Evaluation } from '../evaluation';
import type { Moment } from '../moment';
import type { Reference } from '../reference';
import type { CommandInFile } from '../samples';
import type { RecordedVisit } from '../visit';
import { scriptUse } from './callers';
import { type Edit, type Finding, type Fix, insertAfter, type Related, relatedTo, replace } from './finding';
import { compareVisits } from './order';
import { type Corpus, factsOf, type Survey } from './survey';

export type Rule = (file: LintedFile) => Iterable<Finding>;

/** The words that hover and tracing use too. */
export interface Wording {
  /** In quotes, and cut short. */
  value(moment: Moment, raw: string | undefined): string;
  scope(scope: Scope): string;
  /** `file:line`. */
  place(visit: RecordedVisit): string;
}

export interface LintInput {
  readonly path: string;
  readonly tree: Tree;
  readonly evaluation: Evaluation;
  /** It was evaluated as a script, but is a module whose includer would define what it lacks. */
  readonly lacksContext: boolean;
  readonly reference: Reference;
  readonly survey: Survey;
  readonly say: Wording;
}

/** A command that ran more often is looked at this often, its last run included. */
export const MOST_RUNS = 40;

/** Remembers what `compute` gives for each file, for rules that share it. */
export function perFile<Result>(compute: (file: LintedFile) => Result): (file: LintedFile) => Result {
  const results = new WeakMap<LintedFile, Result>();
  return (file) => {
    if (!results.has(file)) results.set(file, compute(file));
    return results.get(file)!;
  };
}

export function isInPackageSearch(visit: RecordedVisit | undefined): boolean {
  return visit !== undefined && (visit.call.node.lowerName === 'find_package' || isInPackageSearch(visit.parent));
}

export class LintedFile implements LintInput {
  readonly path: string;
  readonly tree: Tree;
  readonly evaluation: Evaluation;
  readonly lacksContext: boolean;
  readonly reference: Reference;
  readonly survey: Survey;
  readonly say: Wording;
  /** Without those that are half typed. */
  readonly commands: readonly CommandNode[];
  private isNamed: boolean | undefined;

  constructor(input: LintInput) {
    this.path = input.path;
    this.tree = input.tree;
    this.evaluation = input.evaluation;
    this.lacksContext = input.lacksContext;
    this.reference = input.reference;
    this.survey = input.survey;
    this.say = input.say;
    this.commands = factsOf(input.tree).commands.filter(({ problems }) =>
      problems.every(({ severity }) => severity !== 'error'),
    );
  }

  /** The user's files that the file may be evaluated with, in this configuration or another. */
  get corpus(): Corpus {
    const { evaluation, survey } = this;
    const { kind, root } = evaluation.configuration;
    return survey.corpus(evaluation, () => {
      const reached = evaluation.listFiles().map(({ path }) => path);
      const around = kind === 'project' || this.isUsedElsewhere ? [...survey.workspace.files.keys()] : [];
      const related = kind === 'project' ? around.filter((path) => isInside(path, root)) : around;
      return [...new Set([...reached.filter((path) => !evaluation.isCMakesOwn(path)), ...related, this.path])];
    });
  }

  /** Whether code that could not be read has run by then, or at all. A file that is missing holds no code. */
  hasUnreadCode(by?: Moment): boolean {
    const { unknownCode } = this.evaluation;
    const first = unknownCode.findIndex((visit) => !visit?.failed);
    return first >= 0 && (!by || !unknownCode[first] || compareVisits(unknownCode[first], by.visit) < 0);
  }

  /**
   * The same, for what concerns the project's own sources and targets. On another machine no installed package can be
   * read, and those are taken to leave the project's own alone.
   */
  hasUnreadProjectCode(): boolean {
    const { configuration, unknownCode } = this.evaluation;
    if (!configuration.otherMachine) return this.hasUnreadCode();
    return unknownCode.some((visit) => !visit?.failed && !isInPackageSearch(visit));
  }

  /** Whether a variable, command or target that evaluation does not have, by then or at all, is really missing. */
  absenceCounts(by?: Moment): boolean {
    return !this.hasUnreadCode(by) && !this.lacksContext && !this.isUsedElsewhere;
  }

  /** A script that another file names may get variables from there, with `-D` or through a computed `include()`. */
  private get isUsedElsewhere(): boolean {
    return (this.isNamed ??= scriptUse(this.evaluation, this.survey) !== undefined);
  }

  calls(...lowerNames: string[]): CommandNode[] {
    return this.commands.filter(({ lowerName }) => lowerNames.includes(lowerName));
  }

  placeOf(node: CommandNode): CommandInFile {
    return { path: this.path, tree: this.tree, node };
  }

  runsOf(node: CommandNode, most = MOST_RUNS): RecordedVisit[] {
    const visits = this.evaluation.visitsOf(this.path, node);
    return visits.length > most ? [...visits.slice(0, most - 1), visits.at(-1)!] : visits;
  }

  /** The state before each of those runs. */
  momentsOf(node: CommandNode, most = MOST_RUNS): Moment[] {
    return this.runsOf(node, most).map((visit) => this.evaluation.before(visit));
  }

  isReached({ path, node }: CommandInFile): boolean {
    return this.evaluation.visitsOf(path, node).length > 0;
  }

  /** The call that a run in a function or macro came from. */
  callerOf(visit: RecordedVisit): Related[] {
    let call = visit.parent;
    while (call && call.frame === visit.frame) call = call.parent;
    const isCalled = visit.frame.kind === 'function' || visit.frame.kind === 'macro';
    return call && isCalled ? [relatedTo(call, `in this call of ${call.call.node.name}()`)] : [];
  }

  /** As it is written. */
  textOf(node: CommandNode, { offset, length }: Span): string {
    return this.tree.text.slice(node.start + offset, node.start + offset + length);
  }

  /** Puts an unquoted argument in quotes. None for one that has quotes inside. */
  quoting(node: CommandNode, index: number): Fix[] {
    const text = this.textOf(node, node.args[index]);
    const edit = replace(node, node.args[index], `"${text}"`);
    return text.includes('"') ? [] : [{ title: `Quote ${text}`, edit, isPreferred: true }];
  }
}

/** What starts a new line that is indented as the command's is. */
export function lineBreakAt({ text }: Tree, { start }: CommandNode): string {
  const line = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return (/\r?\n/.exec(text)?.[0] ?? '\n') + /^[ \t]*/.exec(line)![0];
}

/** Adds a command on a line of its own, after the one at `place` and any comment beside that. */
export function commandAfter({ path, tree, node }: CommandInFile, command: string): Edit {
  const rest = /[ \t]*#(?!\[=*\[)[^\r\n]*/y;
  rest.lastIndex = node.start + node.length;
  const length = node.length + (rest.exec(tree.text)?.[0].length ?? 0);
  return { ...insertAfter(node, { offset: 0, length }, lineBreakAt(tree, node) + command), path };
}

/** The value of an argument as written, if it is certainly one and the same on this run. */
export function knownArgument(moment: Moment, index: number): string | undefined {
  const raw = moment.argument(index);
  return hasUnknown(raw) ? (moment.certain(raw) ?? undefined) : raw;
}

export function isUnquotedReference(node: CommandNode, index: number): boolean {
  return node.args[index].delimiter === 'unquoted' && /\$\w*\{/.test(node.args[index].text);
}
