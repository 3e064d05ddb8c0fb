/** The warnings that CMake gives while generating only if CMAKE_POLICY_WARNING_CMP<NNNN> or a trace asks for them. */
import { expandList, splitList } from '../../interpreter/lists';
import { policyWarning } from '../../interpreter/policy-warning';
import { isOn } from '../../interpreter/values';
import type { Target } from '../../project/model';
import type { Build } from '../build';
import { isWarningRequested } from '../expressions/lookup';
import { linkLanguage } from '../link-language';
import type { Step } from './step';

function isRequested(step: Step, build: Build, target: Target, policy: number): boolean {
  return (
    step.isRun &&
    isWarningRequested(step.context(build, { directory: target.owner }, undefined, undefined), policy, target.policies)
  );
}

export function warnOfDeduplication(step: Step, build: Build, target: Target): void {
  if (!isRequested(step, build, target, 156)) return;
  const text = 'Since the policy is not set, legacy libraries de-duplication strategy will be applied.';
  step.report('dev-warning', `${policyWarning(156)}\n${text}`, target.origin, target.origin);
}

export function warnOfLinkFragment(step: Step, build: Build, target: Target): void {
  if (target.type === 'STATIC_LIBRARY' || !isRequested(step, build, target, 181)) return;
  const language = linkLanguage(build, target);
  const variable =
    target.type === 'EXECUTABLE'
      ? `CMAKE_${language}_CREATE_${isOn(target.table.get('WIN32_EXECUTABLE')) ? 'WIN32' : 'CONSOLE'}_EXE`
      : `CMAKE_SHARED_${target.type === 'SHARED_LIBRARY' ? 'LIBRARY' : 'MODULE'}_CREATE_${language}_FLAGS`;
  const text = `Since the policy is not set, the contents of variable '${variable}' will be used as is.`;
  step.report('dev-warning', `${policyWarning(181)}\n${text}`, target.origin, target.origin);
}

/** The configuration of an imported target that each behaviour of CMP0200 selects. Empty for its plain properties. */
function selections({ config }: Build, { table, type }: Target): [old: string | undefined, modern: string | undefined] {
  const wanted = config.toUpperCase() || 'NOCONFIG';
  const mapped = table.get(`MAP_IMPORTED_CONFIG_${wanted}`)?.toUpperCase();
  const offered = expandList(table.get('IMPORTED_CONFIGURATIONS')?.toUpperCase() ?? '');
  const preferred = mapped === undefined ? [wanted] : splitList(mapped);
  const isInterface = type === 'INTERFACE_LIBRARY';
  const files = isInterface ? ['LIBNAME'] : type === 'OBJECT_LIBRARY' ? ['OBJECTS'] : ['LOCATION', 'IMPLIB'];
  const hasFile = (name: string): boolean => files.some((file) => table.has(`IMPORTED_${file}${name && `_${name}`}`));
  const tried = mapped === undefined ? [wanted, '', ...offered] : preferred;
  const old = tried.find(hasFile) ?? (isInterface ? (mapped === undefined ? tried.at(-1) : wanted) : undefined);
  if (offered.length === 0) return [old, preferred.find((name) => isInterface || hasFile(name) || hasFile(''))];
  return [old, preferred.find((name) => offered.includes(name)) ?? (mapped === undefined ? offered[0] : undefined)];
}

export function warnOfImportedConfiguration(step: Step, build: Build, target: Target, user: Target): void {
  if (!isRequested(step, build, target, 200)) return;
  const [old, modern] = selections(build, target);
  if (old === modern || old === undefined || modern === undefined) return;
  const text = `Configuration selection for imported target "${target.name}" selected configuration "${old || '(none)'}", but would select configuration "${modern || '(none)'}" under the NEW policy.\n`;
  step.report('dev-warning', `${policyWarning(200)}\n${text}`, user.owner, target.origin);
}
