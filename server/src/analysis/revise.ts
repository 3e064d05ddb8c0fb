/**
 * A revision brings an evaluation up to date in place, where an edit changes values but not the way that evaluation
 * goes. The edited commands run again at the moments at which they ran, then the commands that read what changed, and
 * so on. As soon as one of them does more than compute variables, or a condition comes out differently, this gives up,
 * and the evaluation is replayed up to the edit instead.
 */
import type { Binding, Variable } from '../interpreter/bindings';
import { Call } from '../interpreter/call';
import { effectsOf } from '../interpreter/command';
import { Condition } from '../interpreter/conditions/condition';
import { testsOnlyVariables } from '../interpreter/conditions/operators';
import { HandedDown } from '../interpreter/directory';
import { PlainError } from '../interpreter/errors';
import { Flow } from '../interpreter/frames';
import { Interpreter } from '../interpreter/interpreter';
import { type Cell, UndoLog } from '../interpreter/undo-log';
import { Undecided } from '../interpreter/unknown';
import { cellOf, type Variables } from '../interpreter/variables';
import type { Namespace } from '../syntax/references';
import { LONG_VALUE } from './budget';
import type { Replacement } from './edits';
import type { Unknowns } from './unknowns';
import { RecordedVisit, visitsTo } from './visit';

const MOST_RERUNS = 500;
const NAMESPACES: readonly Namespace[] = ['variable', 'cache', 'environment'];

class GiveUp {}

function must(condition: unknown): asserts condition {
  if (!condition) throw new GiveUp();
}

/** Returns whether it worked. If not, all that the first of the edited commands led to is left in disorder. */
export function revise(cmake: Interpreter, unknowns: Unknowns, replacements: readonly Replacement[]): boolean {
  try {
    // variable_watch() runs code on any access.
    must(!cmake.hasWatcher);
    const revision = new Revision(cmake, unknowns);
    for (const replacement of replacements) revision.replace(replacement);
    revision.propagate();
    return true;
  } catch (error) {
    if (error instanceof GiveUp || error instanceof Undecided || error instanceof PlainError) return false;
    throw error;
  }
}

class Revision {
  private readonly pending = new Set<RecordedVisit>();

  constructor(
    private readonly cmake: Interpreter,
    private readonly unknowns: Unknowns,
  ) {}

  replace([old, edited]: Replacement): void {
    const { compiler, linesRead } = this.cmake;
    const call = compiler.findCall(old);
    const visits = visitsTo(call);
    if (visits.length === 0) return;
    must(old.problems.length === 0 && edited.problems.length === 0 && !linesRead.has(old));
    must(visits.length <= MOST_RERUNS && visits.every((visit) => visit.call === call));
    compiler.replace(call!, edited);
    for (const visit of visits) this.pending.add(visit);
  }

  propagate(): void {
    for (let reruns = 0; this.pending.size > 0; reruns++) {
      must(reruns + this.pending.size <= MOST_RERUNS);
      const earliest = [...this.pending].reduce((a, b) => (b.start < a.start ? b : a));
      this.pending.delete(earliest);
      this.rerun(earliest);
    }
  }

  /** The command runs in an interpreter of its own, which has nothing but the variables of that moment. */
  private rerun(visit: RecordedVisit): void {
    const { call } = visit;
    const isCondition = call.node.lowerName === 'if' || call.node.lowerName === 'elseif';
    const end = isCondition ? visit.tested : visit.end;
    must(visit.isRegular && end >= 0 && this.cmake.compiler.findCall(call.node) === call);
    const given = new Map<Cell<unknown>, Binding | undefined>();
    const scratch = this.scratchFor(visit, given);
    try {
      this.readingAs(visit, () => {
        scratch.call = new Call(call.node, call.file, scratch);
        if (isCondition) this.test(scratch, visit);
        else this.execute(scratch, visit);
      });
      must(scratch.flow === Flow.Next && scratch.linesRead.keys().length === 0);
      this.takeWrites(visit, end, scratch, given);
    } finally {
      // The scopes are those of the evaluation, and have noted the scratch interpreter's bindings.
      scratch.log.rewind(0);
    }
  }

  /** `given` gets the bindings that each variable starts with there. */
  private scratchFor(visit: RecordedVisit, given: Map<Cell<unknown>, Binding | undefined>): Interpreter {
    const { mode, host, installation, topDirectory, commands } = this.cmake;
    const log = new UndoLog(true);
    const onNewName = (variable: Variable, variables: Variables): void => {
      for (const namespace of NAMESPACES) {
        const cell = variables.cellFor(namespace, variable);
        const binding = this.bindingThen(visit, namespace, variable.name);
        given.set(cell, binding);
        log.set(cell, binding);
      }
    };
    const scratch = new Interpreter({
      mode,
      host,
      installation,
      observer: { message: ({ type }) => must(type !== 'problem') },
      commands: commands.builtIn,
      sourceDirectory: topDirectory.source,
      binaryDirectory: topDirectory.binary,
      log,
      onNewName,
    });
    scratch.variables.scope = visit.scope;
    scratch.variables.visit = visit;
    scratch.policies.push(false, visit.policies);
    scratch.enter('macro', '', visit.frame.macro);
    return scratch;
  }

  private bindingThen({ scope, start }: RecordedVisit, namespace: Namespace, name: string): Binding | undefined {
    const { log, variables } = this.cmake;
    const variable = variables.named(name);
    const cell = cellOf(variable, namespace);
    const binding = cell && log.valueAt(cell, start);
    must(!binding?.partial && !this.unknowns.wildcards.mayHaveSet(namespace, name, binding, scope, start));
    // What a call was given may hold placeholders too.
    must(namespace !== 'variable' || !variable.callPart || !variables.normalIn(variable, scope)?.partial);
    return binding;
  }

  /** The bindings that the edited command reads must know of it from now on. */
  private readingAs(visit: RecordedVisit, action: () => void): void {
    const { variables } = this.cmake;
    variables.visit = visit;
    variables.isEvaluating = true;
    try {
      action();
    } finally {
      variables.visit = undefined;
      variables.isEvaluating = false;
    }
  }

  private test(scratch: Interpreter, visit: RecordedVisit): void {
    must(testsOnlyVariables(scratch.call!.expand(scratch)));
    must(Condition.of(scratch.call!).test(scratch) === visit.result);
  }

  private execute(scratch: Interpreter, { call, start }: RecordedVisit): void {
    const command = scratch.call!.command;
    must(command && command === this.cmake.log.valueAt(call.commandCell, start) && !command.expandsItself);
    must(effectsOf(command, scratch.call!.expand(scratch)).every((effect) => effect === 'output'));
    scratch.call!.run(scratch);
  }

  /** The command must have changed the same variables in the same scopes as before, and nothing else. */
  private takeWrites(
    visit: RecordedVisit,
    end: number,
    scratch: Interpreter,
    given: ReadonlyMap<Cell<unknown>, Binding | undefined>,
  ): void {
    const { log, variables, cache } = this.cmake;
    const unexplained = new Set<Cell<unknown>>();
    for (let time = visit.start + 1; time < end; time++) unexplained.add(log.cellChangedAt(time));
    for (const scope of [visit.scope, visit.scope.parent]) if (scope) unexplained.delete(scope.bound);

    for (const fresh of scratch.variables.all()) {
      const variable = variables.named(fresh.name);
      must([fresh.cached!, fresh.environment!].every((cell) => cell.value === given.get(cell)));
      if (scratch.cache.wasUsed(fresh.name)) must(cache.wasUsedBefore(fresh.name, visit.start));
      if (fresh.normal.value === given.get(fresh.normal)) continue;
      must(unexplained.delete(variable.normal));
      // PARENT_SCOPE writes just below a copy of what the scope itself saw.
      const [old, written] = [log.valueAt(variable.normal, end)!, fresh.normal.value!].map((top) =>
        top.sources ? top.below! : top,
      );
      must(old.origin === visit && old.scope === written.scope && !old.partial);
      if (old.value !== written.value) this.change(old, written.value, visit);
    }
    // What subdirectories inherited is kept as the binding before the write, which a revision leaves in its place.
    must([...unexplained].every(({ value }) => value instanceof HandedDown));
  }

  private change(binding: Binding, value: string | undefined, writer: RecordedVisit): void {
    const readers = binding.readers();
    must(readers && binding.isSet && value !== undefined && value.length < LONG_VALUE);
    binding.overwrite(value);
    for (const start of readers) if (start !== writer.start) this.pending.add(this.visitAt(start));
  }

  /** A reader of a part of the log that was dropped may have left a time at which no visit begins now. */
  private visitAt(start: number): RecordedVisit {
    const { log } = this.cmake;
    must(start < log.now);
    const visit = log.valueAt(log.cellChangedAt(start), start + 1);
    must(visit instanceof RecordedVisit && visit.start === start);
    return visit;
  }
}
