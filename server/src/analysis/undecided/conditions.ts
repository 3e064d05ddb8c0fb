/** Works out what can be said of a condition that reads unknown values. */
import type { Condition, ConditionArgument } from '../../interpreter/conditions/condition';
import type { Operand } from '../../interpreter/conditions/operators';
import type { TestWrapper } from '../../interpreter/conditions/reduce';
import { PlainError } from '../../interpreter/errors';
import { expandList } from '../../interpreter/lists';
import { hasUnknown } from '../../interpreter/unknown';
import { causeOf } from '../unknowns';
import type { Assumption, Decision } from '../unknowns/decisions';
import { explore, type Leaf, leavesOf, type Outcome } from '../unknowns/explore';
import { Blocked } from '../unknowns/placeholders';
import { carrying, type Context } from './context';
import { forgetMatches } from './outputs';
import { returnTo } from './time-travel';

/** The condition holds exactly when the decision takes the option `whenTrue`. The decision has two. */
export interface OpenVerdict {
  readonly decision: Decision;
  readonly whenTrue: number;
}

export type Verdict = boolean | OpenVerdict;

/** Undefined where CMake rejects the condition, which rules that possibility out. */
type Answer = boolean | undefined;

const SPLITS = 24;
/** Tests of what may change while their operands do not. */
const VOLATILE = /^(?:EXISTS|IS_(?!ABSOLUTE)|COMMAND|TARGET|TEST)/;

export function decideCondition(context: Context, condition: Condition): Verdict {
  const { cmake } = context;
  const start = cmake.log.now;
  let groups = -1;
  // A test may hold for every possible value, and still match another text in each.
  let matchCause: Decision['cause'] | undefined;
  const wrap: TestWrapper = (test, operator, operands) => () => {
    if (operator === 'MATCHES') groups = Math.max(groups, groupsIn(carrying(cmake, () => operands[1].text(cmake))));
    const tested = explore(() => test(cmake), SPLITS);
    const verdict = decideTest(context, tested, operator, operands);
    if (operator === 'MATCHES' && verdict === true) matchCause ??= firstCause(context, tested);
    return follow(verdict);
  };
  let args: ConditionArgument[] | undefined;
  const outcome = explore((): Answer => {
    returnTo(cmake.log, start);
    try {
      args ??= carrying(cmake, () => condition.expand(cmake));
      return condition.evaluate(
        cmake,
        args.flatMap((argument) => spread(context, argument)),
        wrap,
      );
    } catch (error) {
      if (error instanceof PlainError) return undefined;
      throw error;
    }
  }, SPLITS);
  const verdict = toVerdict(context, outcome, `condition at ${start}`);
  const cause =
    typeof verdict === 'boolean' ? args && (firstCause(context, outcome) ?? matchCause) : verdict.decision.cause;
  if (groups >= 0 && cause) forgetMatches(context, cause, groups);
  return verdict;
}

function groupsIn(pattern: string): number {
  return hasUnknown(pattern) ? Infinity : pattern.split('(').length - 1;
}

function firstCause({ visit }: Context, outcome: Outcome<Answer>): Decision['cause'] | undefined {
  if (outcome.kind === 'value') return undefined;
  return outcome.kind === 'split' ? outcome.decision.cause : causeOf(outcome.by, visit);
}

/** The arguments that an unquoted one gives. One that is opaque is taken to give one. */
function spread({ cmake, unknowns }: Context, argument: ConditionArgument): ConditionArgument[] {
  if (argument.quoted || !unknowns.lists.isLoose(argument.text)) return [argument];
  const outcomes = leavesOf(explore(() => cmake.known(argument.text), SPLITS / 2));
  if (outcomes.some(({ outcome }) => outcome.kind === 'blocked')) return [argument];
  return expandList(cmake.known(argument.text)).map((text) => ({ text, quoted: false }));
}

function follow(verdict: Verdict): boolean {
  if (typeof verdict === 'boolean') return verdict;
  const { decision, whenTrue } = verdict;
  if (decision.assumed < 0) throw new Blocked(decision.cause, decision);
  return decision.assumed === whenTrue;
}

/** One elementary test. Asked again of the same unknown values, it gets the same decision. */
function decideTest(
  context: Context,
  outcome: Outcome<boolean>,
  operator: string,
  operands: readonly Operand[],
): Verdict {
  if (outcome.kind === 'value') return outcome.value;
  const { cmake } = context;
  const texts = carrying(cmake, () => operands.map(({ text }) => text(cmake)));
  const values = texts.map((text) => (hasUnknown(text) ? undefined : cmake.getRaw(text)));
  if (operator === 'IN_LIST' && isCertainlyListed(context, values[0] ?? texts[0], values[1])) return true;
  const key = JSON.stringify([operator, texts, values, VOLATILE.test(operator) && context.visit?.start]);
  return toVerdict(context, outcome, key);
}

function isCertainlyListed({ unknowns }: Context, item: string, list: string | undefined): boolean {
  return list !== undefined && !hasUnknown(item) && unknowns.lists.split(list, []).includes(item);
}

/** `key` names the question where the outcome is not a complete function of other decisions. */
function toVerdict(context: Context, outcome: Outcome<Answer>, key: string): Verdict {
  const leaves = leavesOf(outcome);
  const may = (answer: boolean): Array<Leaf<Answer>> =>
    leaves.filter((leaf) => leaf.outcome.kind === 'blocked' || leaf.outcome.value === answer);
  const [whenFalse, whenTrue] = [may(false), may(true)];
  if (whenFalse.length === 0 || whenTrue.length === 0) return whenTrue.length > 0;

  const complete = leaves.every((leaf) => leaf.outcome.kind === 'value');
  if (complete && leaves.length === 2) {
    const [{ decision, option }] = whenTrue[0].steps;
    return { decision, whenTrue: option };
  }
  // What an incomplete outcome implies may rest on assumptions that will not hold when the question comes up again.
  const implications = complete ? () => [sharedSteps(whenFalse), sharedSteps(whenTrue)] : undefined;
  const cause = firstCause(context, outcome)!;
  const decision = context.unknowns.assumptions.question(complete ? describe(outcome) : key, cause, implications);
  return decision.assumed < 0 ? { decision, whenTrue: 1 } : decision.assumed === 1;
}

function describe(outcome: Outcome<Answer>): string {
  if (outcome.kind === 'split') return `${outcome.decision.id}(${outcome.outcomes.map(describe).join()})`;
  return outcome.kind === 'value' ? String(outcome.value) : outcome.kind;
}

function sharedSteps([first, ...others]: ReadonlyArray<Leaf<Answer>>): Assumption[] {
  return first.steps
    .filter((step) =>
      others.every(({ steps }) =>
        steps.some(({ decision, option }) => decision === step.decision && option === step.option),
      ),
    )
    .map(({ decision, option }) => [decision, option]);
}
