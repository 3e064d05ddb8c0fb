/**
 * Brings an evaluation up to date after an edit, without repeating it, where the edit changes values but not the way
 * that evaluation goes. The edited commands are run again at the moments at which they ran, then the commands that
 * read what changed, and so on. As soon as one of them does more than compute variables, or a condition comes out
 * differently, this gives up, and evaluation goes on from a checkpoint before the edit.
 */
import { builtInCommands } from '../commands';
import type { Binding, Bindings } from '../interpreter/bindings';
import { Condition } from '../interpreter/conditions/condition';
import { PlainError } from '../interpreter/errors';
import { Flow } from '../interpreter/frames';
import { Interpreter } from '../interpreter/interpreter';
import { Journal } from '../interpreter/journal';
import type { ListFile } from '../interpreter/list-file';
import { Undecided } from '../interpreter/unknown';
import { structureOf } from '../syntax/blocks';
import type { Namespace } from '../syntax/references';
import { commandsOf } from '../syntax/lookup';
import type { CommandNode, Tree } from '../syntax/tree';
import { LONG_VALUE } from './budget';
import type { Evaluation } from './evaluation';
import { recorded, type RecordedVisit } from './visit';

/** The commands of a file, and their lines, which reparsing changes in place. */
export interface Outline {
  readonly nodes: readonly CommandNode[];
  readonly lines: readonly number[];
}

const MOST_RERUNS = 500;
/** The commands that only compute variables, each with the first arguments with which it does more. */
const PURE = new Map<string, RegExp | undefined>([
  ['set', undefined],
  ['unset', undefined],
  ['list', undefined],
  ['math', undefined],
  ['separate_arguments', undefined],
  ['string', /^(?:RANDOM|TIMESTAMP)$|\$/],
  ['message', /^(?:CHECK_|CONFIGURE_LOG)|^\$\{[^}]*\}$/],
  ['if', undefined],
  ['elseif', undefined],
]);
/** Arguments that make one of those use more than normal variables. */
const IMPURE_ARGUMENT = /^(?:CACHE(?:\{|$)|PROGRAM$|EXISTS$|IS_(?!ABSOLUTE)|COMMAND$|TARGET$|TEST$)/;

class GiveUp {}

function must(condition: unknown): asserts condition {
  if (!condition) throw new GiveUp();
}

export function outlineOf(tree: Tree): Outline {
  const commands = commandsOf(tree);
  return { nodes: commands, lines: commands.map(({ line }) => line) };
}

/**
 * `edited` has each file in its new state, with its outline from before. After undefined, the old evaluation is spoilt.
 */
export function revise(evaluation: Evaluation, edited: ReadonlyMap<ListFile, Outline>): Evaluation | undefined {
  try {
    // variable_watch() runs code on any access.
    must(evaluation.limits.length === 0 && evaluation.cmake.plain);
    const reviser = new Reviser(evaluation);
    for (const [file, before] of edited) reviser.takeEdits(file, before);
    reviser.propagate();
    return evaluation.revised();
  } catch (error) {
    if (error instanceof GiveUp || error instanceof Undecided || error instanceof PlainError) return undefined;
    throw error;
  }
}

class Reviser {
  private readonly journal = new Journal();
  /** Runs one command at a time, on the variables of the moment at which it first ran. */
  private readonly scratch: Interpreter;
  private readonly pending = new Set<RecordedVisit>();
  private visit!: RecordedVisit;

  constructor(private readonly evaluation: Evaluation) {
    const { mode, host, installation, topDirectory } = evaluation.cmake;
    this.scratch = new Interpreter({
      mode,
      host,
      installation,
      observer: { message: ({ type }) => must(type !== 'problem') },
      commands: builtInCommands,
      sourceDirectory: topDirectory.source,
      binaryDirectory: topDirectory.binary,
      journal: this.journal,
    });
    const { normal, cached, environment } = this.scratch.variables;
    normal.inherited = (id) => this.bindingThen('variable', id);
    cached.inherited = (id) => this.bindingThen('cache', id);
    environment.inherited = (id) => this.bindingThen('environment', id);
  }

  takeEdits(file: ListFile, before: Outline): void {
    const { nodes, lines } = outlineOf(file.tree);
    must(nodes.length === before.nodes.length);
    nodes.forEach((node, index) => {
      const old = before.nodes[index];
      must(lines[index] === before.lines[index] && node.lowerName === old.lowerName);
      if (node === old) return;
      must(
        node.problems.length === 0 && old.problems.length === 0 && !/^(?:end|function$|macro$)/.test(node.lowerName),
      );
      const visits = this.evaluation.visitsOf(file.path, old);
      if (visits.length === 0) return;
      // An endif() that repeats the condition is compared with it.
      must(
        node.lowerName !== 'if' ||
          structureOf(file.tree).blocks.find(({ clauses }) => clauses[0].head === node)?.end?.args.length === 0,
      );
      for (const visit of visits) {
        must(this.isPure(visit));
        visit.call = file.callOf(node);
        this.pending.add(visit);
      }
    });
  }

  propagate(): void {
    for (let reruns = 0; this.pending.size > 0; reruns++) {
      must(reruns + this.pending.size <= MOST_RERUNS);
      const earliest = [...this.pending].reduce((a, b) => (b.start < a.start ? b : a));
      this.pending.delete(earliest);
      this.rerun(earliest);
    }
  }

  private isPure({ call, isPlain }: RecordedVisit): boolean {
    const { lowerName, args } = call.node;
    const isBuiltIn = this.evaluation.cmake.commands.peek(call.commandId) === builtInCommands[lowerName];
    const isWritten = !call.deferral && args.length === call.args.length;
    if (!isPlain || !isBuiltIn || !isWritten || !PURE.has(lowerName) || PURE.get(lowerName)?.test(args[0]?.text ?? ''))
      return false;
    return !args.some(({ text }) => IMPURE_ARGUMENT.test(text));
  }

  private bindingThen(namespace: Namespace, id: number): Binding | undefined {
    const { history, unknowns, cmake } = this.evaluation;
    const { scope, start } = this.visit;
    const binding = history[namespace].bindingAt(id, start);
    must(!binding?.partial && unknowns.wildcards.apply(namespace, id, binding, scope, start) === binding?.value);
    if (binding && namespace === 'cache') cmake.cache.markUsed(id);
    return binding;
  }

  private rerun(visit: RecordedVisit): void {
    const { scratch, journal } = this;
    const { call } = visit;
    must(this.isPure(visit));
    this.visit = visit;
    scratch.variables.normal.slots.length = 0;
    journal.now = 0;
    scratch.variables.normal.scope = visit.scope;
    scratch.variables.attribute(visit);
    scratch.policies.top.states = visit.policies;
    scratch.enter('macro', '', visit.frame.macro);
    scratch.call = call;
    must(!call.expand(scratch).some((argument) => IMPURE_ARGUMENT.test(argument)));
    const isCondition = visit.result !== undefined;
    if (isCondition) must(Condition.of(call).test(scratch) === visit.result);
    else call.execute(scratch);
    must(scratch.flow === Flow.Next);
    scratch.leave();
    this.takeWrites(visit, isCondition ? visit.tested : visit.end);
  }

  /** The command must have written the same variables in the same scopes as before. Their values may differ. */
  private takeWrites(visit: RecordedVisit, end: number): void {
    const { cmake, history } = this.evaluation;
    const { normal } = this.scratch.variables;
    const before = idsWritten(cmake.journal!, cmake.variables.normal, visit.start, end);
    const now = idsWritten(this.journal, normal, 0, this.journal.now);
    must(before.size === now.size);
    for (const id of now) {
      must(before.has(id));
      const [old, fresh] = [history.variable.bindingAt(id, end)!, normal.slots[id]!].map((top) =>
        top.sources ? top.below! : top,
      );
      must(old.origin === visit && old.scope === fresh.scope && !old.partial);
      if (old.value === fresh.value) continue;
      const readers = old.readers();
      must(
        readers &&
          old.value !== undefined &&
          fresh.value !== undefined &&
          !cmake.variables.normal.readIndirectly.has(id),
      );
      must(fresh.value.length < LONG_VALUE);
      old.value = fresh.value;
      for (const reader of readers) if (reader !== visit) this.pending.add(recorded(reader)!);
    }
  }
}

function idsWritten({ changes }: Journal, store: Bindings, from: number, to: number): Set<number> {
  const ids = new Set<number>();
  for (let at = from; at < to; at += 3) {
    must(changes[at] === store);
    ids.add(changes[at + 1] as number);
  }
  return ids;
}
