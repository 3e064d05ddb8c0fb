import { policyName } from '../../interpreter/policies';

const SUMMARIES: Readonly<Record<number, string>> = {
  9: 'FILE GLOB_RECURSE calls should not follow symlinks by default.',
  152: 'file(REAL_PATH) resolves symlinks before collapsing ../ components.',
  159: 'file(STRINGS) with REGEX updates CMAKE_MATCH_<n>.',
  205: 'file(CREATE_LINK) with COPY_ON_ERROR copies directory content.',
};

export function policyWarning(policy: number): string {
  const name = policyName(policy);
  return `Policy ${name} is not set: ${SUMMARIES[policy]}  Run "cmake --help-policy ${name}" for policy details.  Use the cmake_policy command to set the policy and suppress this warning.`;
}
