/** Setting policies, one by one or by version, with what the CMake in use says about old ones. */
import { isNewerThanKnown } from '../../interpreter/additions';
import { PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { introducedIn, Policy, POLICY_COUNT, policyName, type PolicyState } from '../../interpreter/policies';
import { updateParentListFile } from '../../interpreter/run-file';
import { compareVersions } from '../../interpreter/values';

/** For each release, the last policy whose OLD behaviour it calls deprecated. */
const DEPRECATED_UP_TO: ReadonlyArray<readonly [release: string, policy: number]> = [
  ['4.3', 151],
  ['4.2', 143],
  ['4.1', 142],
  ['4.0', 139],
  ['3.31', 129],
  ['3.30', 128],
  ['3.29', 126],
  ['3.28', 120],
  ['3.27', 114],
  ['3.26', 108],
  ['3.25', 102],
  ['3.24', 97],
  ['3.23', 94],
  ['3.22', 88],
  ['3.21', 81],
  ['3.20', 75],
  ['3.19', 72],
  ['3.18', 71],
  ['3.17', 69],
  ['3.16', 67],
];

/** For each release, the oldest policy version that it takes without a warning. */
const OLDEST_UNDEPRECATED: ReadonlyArray<readonly [release: string, version: string]> = [
  ['3.31', '3.10'],
  ['3.27', '3.5'],
  ['3.19', '2.8.12'],
];

function forRelease<Value>(
  { installation }: Interpreter,
  table: ReadonlyArray<readonly [string, Value]>,
): Value | undefined {
  return table.find(([release]) => compareVersions(installation.version, release) >= 0)?.[1];
}

/** The numbers at the start of a version, of which there must be two at least. */
export function parseVersion(text: string): string | undefined {
  return /^\s*\+?(\d+(?:\.\d+){1,3})/.exec(text)?.[1];
}

/** CMP0198 takes effect at once in a directory's own file. */
function followParentListFilePolicy(cmake: Interpreter): void {
  const { kind, name } = cmake.frame;
  if (kind === 'directory' && cmake.directory.deferred.isOpen.value) updateParentListFile(cmake, name);
}

/** The setting of a newer CMake's policy is kept, but what it changes in the built-in commands is not known. */
function noteUnknownPolicy(cmake: Interpreter, policy: number): void {
  cmake.newer?.unrecognised(`the effect of policy ${policyName(policy)}`);
}

export function setPolicy(cmake: Interpreter, policy: number, state: PolicyState): void {
  const name = policyName(policy);
  if (state === Policy.Old && policy < cmake.policies.firstOptional) {
    const since = introducedIn(policy).replace(/^\d+\.\d+$/, '$&.0');
    throw new PlainError(
      `Policy ${name} may not be set to OLD behavior because this version of CMake no longer supports it.  ` +
        `The policy was introduced in CMake version ${since}, and use of NEW behavior is now required.\n` +
        'Please either update your CMakeLists.txt files to conform to the new behavior or use an older version of CMake ' +
        `that still supports the old behavior.  Run cmake --help-policy ${name} for more information.`,
    );
  }
  const isDeprecated = state === Policy.Old && policy <= (forRelease(cmake, DEPRECATED_UP_TO) ?? -1);
  const isWanted = (): boolean =>
    cmake.policies.isNew(218) ||
    cmake.get('CMAKE_WARN_DEPRECATED') === undefined ||
    cmake.isOn('CMAKE_WARN_DEPRECATED');
  if (isDeprecated && isWanted()) {
    cmake.report(
      'deprecation-warning',
      `The OLD behavior for policy ${name} will be removed from a future version of CMake.\n` +
        'The cmake-policies(7) manual explains that the OLD behaviors of all policies are deprecated and that a policy ' +
        'should be set to OLD only under specific short-term circumstances.  ' +
        'Projects should be ported to the NEW behavior and not rely on setting a policy to OLD.',
    );
  }
  cmake.policies.set(policy, state);
  if (policy >= POLICY_COUNT && state === Policy.New) noteUnknownPolicy(cmake, policy);
  if (policy === 198) followParentListFilePolicy(cmake);
}

function requireVersion(text: string, what: string): string {
  const version = parseVersion(text);
  if (version !== undefined) return version;
  throw new PlainError(`Invalid ${what} value "${text}".  A numeric major.minor[.patch[.tweak]] must be given.`);
}

function policyVersion(cmake: Interpreter, minimumText: string, maximumText: string | undefined): string {
  const minimum = requireVersion(minimumText, 'policy version');
  if (compareVersions(minimum, '2.4') < 0) {
    throw new PlainError(
      'Compatibility with CMake < 2.4 is not supported by CMake >= 3.0.  For compatibility with older versions please ' +
        'use any CMake 2.8.x release or lower.',
    );
  }
  if (!cmake.isAtLeast(minimum)) {
    throw new PlainError(
      `An attempt was made to set the policy version of CMake to "${minimumText}" which is greater than this version of ` +
        'CMake.  This is not allowed because the greater version may have new policies not known to this CMake.  ' +
        'You may need a newer CMake version to build this project.',
    );
  }
  if (maximumText === undefined) return minimum;
  const maximum = requireVersion(maximumText, 'policy max version');
  if (compareVersions(minimum, maximum) <= 0) return maximum;
  throw new PlainError(
    `Policy VERSION range "${minimumText}...${maximumText}" specifies a larger minimum than maximum.`,
  );
}

/** CMake 4 lets the user raise the policy version from outside. */
function withUserMinimum(cmake: Interpreter, version: string): string {
  const given = cmake.policies.firstOptional > 0 && cmake.get('CMAKE_POLICY_VERSION_MINIMUM');
  if (!given) return version;
  const minimum = requireVersion(given, 'CMAKE_POLICY_VERSION_MINIMUM');
  return compareVersions(minimum, version) > 0 ? minimum : version;
}

function checkAge(cmake: Interpreter, version: string): void {
  const advice = cmake.isAtLeast('3.31')
    ? 'Update the VERSION argument <min> value.  Or, use the <min>...<max> syntax to tell CMake that the project requires at least <min> but has been updated to work with policies introduced by <max> or earlier.'
    : 'Update the VERSION argument <min> value or use a ...<max> suffix to tell CMake that the project does not need compatibility with older versions.';
  const oldest = forRelease(cmake, OLDEST_UNDEPRECATED);
  if (cmake.policies.firstOptional > 0 && compareVersions(version, '3.5') < 0) {
    const text = `Compatibility with CMake < 3.5 has been removed from CMake.\n${advice}\nOr, add -DCMAKE_POLICY_VERSION_MINIMUM=3.5 to try configuring anyway.`;
    if (!cmake.analyst) throw new PlainError(text, true);
    cmake.emit({ type: 'problem', kind: 'error', text, backtrace: cmake.backtrace() });
  } else if (oldest && compareVersions(version, oldest) < 0) {
    const text = `Compatibility with CMake < ${oldest} will be removed from a future version of CMake.\n${advice}`;
    cmake.report('deprecation-warning', text);
  }
}

function defaultOf(cmake: Interpreter, policy: number): PolicyState {
  const variable = `CMAKE_POLICY_DEFAULT_${policyName(policy)}`;
  const value = cmake.get(variable) ?? '';
  const state = ['', 'OLD', 'NEW'].indexOf(value);
  if (state >= 0) return state as PolicyState;
  throw new PlainError(`${variable} has value "${value}" but must be "OLD", "NEW", or "" (empty).`);
}

/** Sets the policies that a version knows to NEW, and the later ones to their defaults. */
export function applyPolicyVersion(cmake: Interpreter, minimum: string, maximum: string | undefined): void {
  const { policies } = cmake;
  const version = withUserMinimum(cmake, policyVersion(cmake, minimum, maximum));
  // The files that install(EXPORT) wrote before CMake 3.18 start this way, and go on working.
  const isOldExport =
    version === '2.6' && policies.top.kind === 'pushed' && cmake.call?.node.lowerName === 'cmake_policy';
  if (!isOldExport) checkAge(cmake, version);
  const firstLater = Math.max(policies.countUpTo(version), policies.firstOptional);
  if (firstLater > POLICY_COUNT) noteUnknownPolicy(cmake, POLICY_COUNT);
  else if (cmake.newer?.isDocumented === false && isNewerThanKnown(version))
    cmake.newer.unrecognised(`the policies of version ${version}`);
  policies.change((states) => states.fill(Policy.New, 0, firstLater).fill(Policy.Unset, firstLater, policies.known));
  followParentListFilePolicy(cmake);
  for (let policy = firstLater; policy < policies.known; policy++) {
    const state = defaultOf(cmake, policy);
    if (state !== Policy.Unset) setPolicy(cmake, policy, state);
  }
}
