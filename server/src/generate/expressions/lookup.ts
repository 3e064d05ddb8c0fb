/** What expressions look up in their context: targets, policies, and the properties that are being evaluated. */
import type { BacktraceEntry } from '../../interpreter/frames';
import type { ProblemKind } from '../../interpreter/messages';
import { joinPath } from '../../interpreter/paths';
import { Policy, policyName, type PolicyStates } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { isOn } from '../../interpreter/values';
import { GenerateInputs } from '../../project/generate-inputs';
import type { DirectoryModel } from '../../project/model/directory-model';
import { Alias, type Target } from '../../project/model/target';
import { type ExpressionContext, ExpressionError, type PropertyInProgress } from './context';

export function isValidTargetName(name: string): boolean {
  return /^[\w.:+-]+$/.test(name);
}

/** Follows an alias. */
export function findTarget(
  { targets, directory }: ExpressionContext,
  name: string,
  from = directory,
): Target | undefined {
  const found = targets.findName(name, from);
  return found instanceof Alias ? found.target : found;
}

export function variableOf({ targets, directory }: ExpressionContext, name: string): string {
  return targets.variable(directory, name) ?? '';
}

export function propertyOf(target: Target, name: string): string | undefined {
  return target.project.cmake.known(target.get(name));
}

/** `form` is how the error names the expression. */
export function requireHead({ head }: ExpressionContext, form: string, advice = ''): Target {
  if (head) return head;
  throw new ExpressionError(
    `${form} may only be used with binary targets.  It may not be used with add_custom_command or add_custom_target.${advice}`,
  );
}

export function directoryPolicies({ cmake, directory }: ExpressionContext): PolicyStates {
  return cmake.state(GenerateInputs).policiesAtEnd(directory.directory);
}

export function report(
  context: ExpressionContext,
  kind: ProblemKind,
  text: string,
  backtrace = context.backtrace,
): void {
  context.report?.({ type: 'problem', kind, text, backtrace: backtrace ?? [] });
}

/** Whether to warn of a policy that does so only if CMAKE_POLICY_WARNING_CMP<NNNN> asks for it, or during a trace. */
export function isWarningRequested(context: ExpressionContext, policy: number, states: PolicyStates): boolean {
  if (states[policy] !== Policy.Unset) return false;
  const request = context.targets.variable(context.directory, `CMAKE_POLICY_WARNING_${policyName(policy)}`);
  return request === undefined ? context.cmake.flags.trace?.mode !== undefined : isOn(request);
}

export function warnOfPolicy(context: ExpressionContext, policy: number, detail: string): void {
  report(context, 'dev-warning', `${policyWarning(policy)}\n${detail}`);
}

/** The property at which evaluation started. */
export function outermostProperty({ property }: ExpressionContext): PropertyInProgress | undefined {
  while (property?.parent) property = property.parent;
  return property;
}

export function isEvaluatingLinkLibraries(context: ExpressionContext): boolean {
  const name = outermostProperty(context)?.name ?? '';
  return /^(?:(?:INTERFACE_)?LINK_LIBRARIES$|INTERFACE_LINK_LIBRARIES_DIRECT|(?:IMPORTED_)?LINK_INTERFACE_LIBRARIES)/.test(
    name,
  );
}

/** Where CMake reports a problem that belongs to a directory, and to none of its commands. */
export function listFileOf({ directory }: DirectoryModel): BacktraceEntry[] {
  return [{ path: joinPath(directory.source, 'CMakeLists.txt') }];
}
