/** Loops that run an unknown number of times. */
import { expandList } from '../../interpreter/lists';
import type { Body } from '../../interpreter/statements/body';
import { type Iteration, parseForeach } from '../../interpreter/statements/foreach-arguments';
import {
  asLoop,
  type ForeachStatement,
  iterate,
  type WhileStatement,
  withLoopVariables,
} from '../../interpreter/statements/loops';
import { Flow } from '../../interpreter/frames';
import type { Cell } from '../../interpreter/undo-log';
import { hasUnknown, Undecided } from '../../interpreter/unknown';
import { causeOf } from '../unknowns';
import type { Cause } from '../unknowns/decisions';
import { explore, leavesOf } from '../unknowns/explore';
import type { Raw } from '../unknowns/placeholders';
import { decideCondition, type Verdict } from './conditions';
import { carrying, type Context } from './context';
import { widenSince } from './time-travel';

export const MOST_ITERATIONS = 200_000;
/** How many undecided ways out a `while()` loop collects before the rest of its iterations are taken together. */
const MOST_UNDECIDED_EXITS = 8;
/** How often a body is run to find all that it changes. Computed names can make that take more than two runs. */
const MOST_PASSES = 6;
const ITEM_SPLITS = 3;

/** Stands for any number of iterations: runs the body until all that it changes is unknown. */
export function iterateAnyNumber(context: Context, cause: Cause, runBody: () => void): void {
  const { paths, unknowns } = context;
  const { log } = context.cmake;
  const widen = (values: readonly Raw[]): Raw => {
    if (values.every((value) => value === values[0])) return values[0];
    const mayBeUnset = values.some((value) => unknowns.placeholders.mayBeUnset(value));
    return mayBeUnset ? unknowns.opaqueOrUnset(cause) : unknowns.opaque(cause);
  };
  const seen = new Set<Cell<unknown>>();
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const start = log.now;
    paths.fork(unknowns.assumptions.newDecision(2, cause), [], (option) => option === 0 && runBody());
    if (!widenSince(log, start, widen, seen)) return;
  }
}

export function runUndecidedForeach(context: Context, statement: ForeachStatement): void {
  const { cmake, paths, unknowns } = context;
  const { body } = statement;
  const itemsOf = (name: string): string[] =>
    unknowns.lists.split(unknowns.placeholders.asText(cmake.getRaw(name)), [], true);
  let args: string[] = [];
  paths.attempt(
    () => {
      args = carrying(cmake, () => body.head.expand(cmake));
      const hasItems = args[1] !== 'RANGE' && !args.includes('ZIP_LISTS') && !hasUnknown(args[0] ?? '');
      try {
        if (hasItems) runOverItems(context, body, parseForeach(cmake, args, itemsOf));
        else statement.execute(cmake);
      } catch (error) {
        throw cmake.newer?.explain(error, body.head) ?? error;
      }
    },
    (undecided) => {
      const cause = causeOf(undecided, context.visit);
      const names = loopVariables(args.length > 0 ? args : body.head.args.map(({ text }) => text));
      withLoopVariables(cmake, names, () => {
        for (const name of names) cmake.set(name, unknowns.opaque(cause));
        iterateAnyNumber(context, cause, () => iterate(cmake, body));
      });
    },
  );
}

function loopVariables(args: readonly string[]): string[] {
  const zip = args.indexOf('ZIP_LISTS');
  const names = args.slice(0, zip > 0 ? zip - 1 : 1);
  const columns =
    zip > 0 && names.length === 1 ? args.slice(zip + 1).map((_, column) => `${names[0]}_${column}`) : names;
  return columns.filter((name) => !hasUnknown(name));
}

function runOverItems(context: Context, body: Body, { variables, count, valueAt }: Iteration): void {
  const { cmake, paths, unknowns } = context;
  const [name] = variables;
  const runFor = (item: string): boolean => {
    cmake.set(name, item);
    return iterate(cmake, body);
  };
  const runForAny = (undecided: Undecided): void => {
    const cause = causeOf(undecided, context.visit);
    cmake.set(name, unknowns.opaque(cause, { single: true }));
    iterateAnyNumber(context, cause, () => iterate(cmake, body));
  };
  withLoopVariables(cmake, variables, () => {
    for (let index = 0; index < count && cmake.flow === Flow.Next; index++) {
      const item = valueAt(index, 0)!;
      if (!unknowns.lists.isLoose(item)) {
        runFor(item);
        continue;
      }
      const outcomes = leavesOf(explore(() => cmake.known(item), ITEM_SPLITS)).map(({ outcome }) => outcome);
      const blocked = outcomes.find((outcome) => outcome.kind === 'blocked');
      if (blocked) runForAny(blocked.by);
      else paths.attempt(() => expandList(cmake.known(item)).every(runFor), runForAny);
    }
  });
}

export function runWhile(context: Context, statement: WhileStatement): void {
  const { body, condition } = statement;
  const { cmake, paths } = context;
  const loop = context.visit!;
  const test = (): Verdict =>
    statement.test(cmake, () => {
      let verdict: Verdict;
      try {
        verdict = condition.test(cmake);
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        verdict = decideCondition(context, condition);
      }
      context.decided(verdict);
      return verdict;
    });
  const finish = (cause: Cause): void =>
    iterateAnyNumber(context, cause, () => test() !== false && iterate(cmake, body));

  asLoop(cmake, () => {
    const parked = paths.parkedCount;
    for (let verdict; (verdict = test()) !== false;) {
      if (verdict !== true) return finish(verdict.decision.cause);
      if (!iterate(cmake, body)) return;
      if (paths.parkedCount - parked > MOST_UNDECIDED_EXITS) {
        return finish(
          context.unknowns.assumptions.current?.decision.cause ?? because('the loop ends on an undecided path'),
        );
      }
      if (cmake.loop!.iterations >= MOST_ITERATIONS) {
        const reason = `this loop had not ended after ${MOST_ITERATIONS.toLocaleString('en')} iterations`;
        context.noteLimit(reason);
        return finish(because(reason));
      }
    }
  });

  function because(reason: string): Cause {
    return { reason, origin: loop, settledByConfiguring: false };
  }
}
