/** Policies that turn something that used to be allowed into an error. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';

/** Warns if the policy is not set. */
export function warnAbout(cmake: Interpreter, policy: number, detail?: string): void {
  if (cmake.policies.get(policy) !== Policy.Unset) return;
  cmake.report('dev-warning', detail === undefined ? policyWarning(policy) : `${policyWarning(policy)}\n${detail}`);
}

/** Reports an error if the policy is NEW, and warns if it is not set. Returns whether the command may go on. */
export function tolerated(
  cmake: Interpreter,
  policy: number,
  text: string,
  warning = text,
  state: number = cmake.policies.get(policy),
): boolean {
  if (state === Policy.New) cmake.report('error', text);
  else if (state === Policy.Unset) cmake.report('dev-warning', `${policyWarning(policy)}\n${warning}`);
  return state !== Policy.New;
}
