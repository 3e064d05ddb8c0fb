/** Goes on with an evaluation from a checkpoint: with the rest of its file, and then out through all that led there. */
import type { Remainder } from '../interpreter/analyst';
import { Endings, runStatements, type Statement } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import { IfStatement } from '../interpreter/statements/if';
import type { Checkpoint, FileRun } from './checkpoints';
import type { Recorder } from './recorder';
import type { RecordedVisit } from './visit';

type Rest = () => void;

export function resume(recorder: Recorder, { run, index }: Checkpoint): void {
  restOfRun(recorder, run, run.file.statements.slice(index))();
}

/** `statements` are what is left of the file. */
function restOfRun(recorder: Recorder, run: FileRun, statements: readonly Statement[]): Rest {
  const ofFile: Rest = () => runStatements(recorder.cmake, statements, Endings.File);
  const ofCommand = run.remainders.reduceRight(thenRemainder, ofFile);
  const { visit, outer } = run;
  if (!visit || !outer) return ofCommand;
  const around: RecordedVisit[] = [];
  for (let at = visit.parent; at !== outer.run.visit; at = at!.parent) around.unshift(at!);
  const step: Rest = () => recorder.step(visit.call, visit, () => reporting(recorder.cmake, visit, ofCommand));
  return restOfRun(recorder, outer.run, restOfBody(recorder, outer.run.file.statements, [...around, visit], step));
}

function thenRemainder(inside: Rest, { finish, restore }: Remainder): Rest {
  return () => {
    try {
      inside();
      finish?.();
    } finally {
      restore?.();
    }
  };
}

/** The visits are those that have begun in the body: those of `if()` clauses, each in the one before, and `step`'s. */
function restOfBody(
  recorder: Recorder,
  body: readonly Statement[],
  [visit, ...inner]: readonly RecordedVisit[],
  step: Rest,
): Statement[] {
  if (inner.length === 0) return [{ run: step }, ...body.slice(body.indexOf(visit.call) + 1)];
  const clauseIn = (statement: Statement): IfStatement['clauses'][number] | undefined =>
    statement instanceof IfStatement ? statement.clauses.find(({ head }) => head === visit.call) : undefined;
  const index = body.findIndex(clauseIn);
  const statements = restOfBody(recorder, clauseIn(body[index])!.statements, inner, step);
  const run = (cmake: Interpreter): void => {
    reporting(cmake, visit, () => runStatements(cmake, statements));
    recorder.leave(visit);
  };
  return [{ run }, ...body.slice(index + 1)];
}

function reporting(cmake: Interpreter, { call }: RecordedVisit, rest: Rest): void {
  try {
    rest();
  } catch (error) {
    cmake.recover(error, call);
  }
}
