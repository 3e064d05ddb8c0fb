/** An `if()` whose condition reads unknown values. */
import { Flow, runStatements } from '../../interpreter/frames';
import { callVariableNames } from '../../interpreter/function-call';
import type { IfStatement } from '../../interpreter/statements/if';
import type { Cause } from '../unknowns/decisions';
import type { RecordedVisit } from '../visit';
import { decideCondition } from './conditions';
import type { Context } from './context';
import { declaresBuildSteps } from './outputs';

/** How deep a recursion that an undecided condition controls is followed with its real arguments. */
const RECURSION_DEPTH = 3;

export function runUndecidedIf(context: Context, statement: IfStatement, clause: number): void {
  const { cmake } = context;
  const visit = context.visit!;
  const run = (holds: boolean): void => {
    if (holds) runStatements(cmake, statement.clauses[clause].statements);
    else statement.runFrom(cmake, clause + 1);
  };
  const verdict = decideCondition(context, statement.conditions[clause]!);
  context.decided(verdict);
  if (typeof verdict === 'boolean') return run(verdict);
  const { decision, whenTrue } = verdict;
  const depth = recursionDepth(context, visit);
  // A walk over an unknown graph of steps would take minutes, and could only add targets.
  if (depth > 0 && declaresBuildSteps(context))
    return cmake.analyst!.ranUnknownCode(context.unknowns.opaque(decision.cause));
  // The call before this one ran on unknown arguments, so it stands for this one and all deeper ones.
  if (depth > RECURSION_DEPTH) return void (cmake.flow = Flow.Stop);
  if (depth === RECURSION_DEPTH) forgetLocals(context, decision.cause);
  const labels = [0, 1].map((option) => ({ head: visit, holds: option === whenTrue }));
  context.paths.fork(decision, labels, (option) => run(option === whenTrue), [whenTrue, 1 - whenTrue]);
}

/** How many of the calls that led here found the same condition undecided. */
function recursionDepth({ undecidedVisits }: Context, visit: RecordedVisit): number {
  const isCaller = ({ frame }: RecordedVisit): boolean => {
    let at = visit.frame.caller;
    while (at && at.depth >= frame.depth && at !== frame) at = at.caller;
    return at === frame;
  };
  const callers = undecidedVisits.get(visit.call)?.filter(isCaller) ?? [];
  undecidedVisits.setNew(visit.call, [...callers, visit]);
  return callers.length;
}

function forgetLocals({ cmake, unknowns }: Context, cause: Cause): void {
  const { scope } = cmake.variables;
  if (scope.kind !== 'function') return;
  const { variables } = cmake;
  const ofCall = callVariableNames(scope.passed!).map((name) => variables.named(name));
  for (const variable of new Set([...scope.boundVariables(), ...ofCall])) {
    // A parameter that names a variable for the result is passed down unchanged.
    const binding = variables.normal(variable);
    const isOwn = binding && binding.value !== variables.normalIn(variable, scope.parent!)?.value;
    if (isOwn) cmake.write(variable, unknowns.opaque(cause), true);
  }
}
