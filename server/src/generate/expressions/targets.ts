/** The expressions about a target's name and policies, and those that evaluate other expressions. */
import { Policy, policyName } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import type { Target } from '../../project/model/target';
import { type ExpressionContext, ExpressionError } from './context';
import { bit, type Definition, type Definitions, type ExpressionCall, ofText } from './definition';
import { findTarget, isValidTargetName, listFileOf, report, requireHead } from './lookup';
import { enterProperty, reportLoop } from './loops';

/** The policies that a target remembers from its creation. */
const TARGET_POLICIES = [
  3, 4, 8, 20, 21, 22, 27, 37, 38, 41, 42, 46, 52, 60, 63, 65, 68, 69, 73, 76, 81, 83, 95, 99, 104, 105, 108, 112, 113,
  119, 131, 142, 154, 155, 156, 157, 160, 162, 179, 181, 182, 195, 199, 200, 202, 203, 204, 209, 210,
];
const POLICIES_OF_4_3 = 211;

function findNamed(name: string, form: string, context: ExpressionContext): Target | undefined {
  if (isValidTargetName(name)) return findTarget(context, name);
  throw new ExpressionError(`${form} expression requires a non-empty valid target name.`);
}

const targetPolicy: Definition['evaluate'] = ([name], context) => {
  const { policies } = requireHead(context, '$<TARGET_POLICY:prop>');
  const policy = context.cmake.policies.parse(name);
  if (policy === undefined || (policy < POLICIES_OF_4_3 && !TARGET_POLICIES.includes(policy))) {
    const listed = TARGET_POLICIES.filter((each) => each < context.cmake.policies.known).map(
      (each) => ` * ${policyName(each)}\n`,
    );
    throw new ExpressionError(
      `$<TARGET_POLICY:prop> may only be used with a limited number of policies.  Currently it may be used with the following policies:\n${listed.join('')}`,
    );
  }
  if (policies[policy] === Policy.Unset)
    report(context, 'dev-warning', policyWarning(policy), listFileOf(context.directory));
  return bit(policies[policy] === Policy.New);
};

function evaluateAgain(text: string, context: ExpressionContext, call: ExpressionCall): string {
  const { property, repeats } = enterProperty(context, context.head, `${call.name}:${text}`, call);
  if (repeats) return reportLoop(context, property);
  return call.evaluate(text, { ...context, property });
}

export const targetExpressions: Definitions = {
  TARGET_EXISTS: {
    since: '3.12',
    parameters: [1, 1],
    evaluate: ([name], context) => bit(findNamed(name, '$<TARGET_EXISTS:tgt>', context) !== undefined),
  },
  TARGET_NAME_IF_EXISTS: {
    since: '3.12',
    parameters: [1, 1],
    evaluate: ([name], context) => (findNamed(name, '$<TARGET_NAME_IF_EXISTS:tgt>', context) ? name : ''),
  },
  TARGET_NAME: ofText(([name], _, { expression }) => {
    if (expression.parameters.every(({ parts }) => parts.every(({ kind }) => kind === 'text'))) return name;
    throw new ExpressionError('$<TARGET_NAME> expression requires literal input.');
  }),
  TARGET_POLICY: { parameters: [1, 1], evaluate: targetPolicy },
  GENEX_EVAL: ofText(([text], context, call) => evaluateAgain(text, context, call), '3.12'),
  TARGET_GENEX_EVAL: {
    since: '3.12',
    parameters: [2, 2],
    lastTakesCommas: true,
    evaluate([name, text], context, call) {
      const target = findNamed(name, '$<TARGET_GENEX_EVAL:tgt, ...>', context);
      if (!target) throw new ExpressionError(`$<TARGET_GENEX_EVAL:tgt, ...> target "${name}" not found.`);
      return evaluateAgain(text, { ...context, head: target, current: target }, call);
    },
  },
};
