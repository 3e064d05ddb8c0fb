/** What happens at the end of a directory, and at the end of configuring. */
import type { Interpreter } from '../../interpreter/interpreter';
import { joinPath } from '../../interpreter/paths';
import { writtenAsText } from '../../interpreter/text-mode';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { GenerateInputs } from '../generate-inputs';
import { hasStopped } from '../modules';
import { Project } from './project';
import { Target } from './target';
import { certainly } from './unknowns';

/** Call it when the current directory's list file has run. */
export function finishDirectory(cmake: Interpreter): void {
  cmake.state(GenerateInputs).notePolicies();
  const { postponed } = cmake.state(Project).current;
  for (const binary of postponed.possibleNames()) {
    if (hasStopped(cmake)) return;
    if (certainly(cmake, () => postponed.get(binary) !== undefined)) postponed.get(binary)!();
    else cmake.analyst!.ranUnknownCode(cmake.analyst!.unknown('a subdirs() call is on an undecided path'));
  }
}

function hasConfiguration(file: string): (cmake: Interpreter) => boolean {
  return ({ host, topDirectory }) => host.kindOf(joinPath(topDirectory.binary, file)) !== undefined;
}

/** The targets that CMake adds itself when a feature is on, with the policy that reserves their names. */
const RESERVED: ReadonlyArray<readonly [string, number, string, (cmake: Interpreter) => boolean]> = [
  ['package', 37, ' when CPack packaging is enabled', hasConfiguration('CPackConfig.cmake')],
  ['package_source', 37, ' when CPack source packaging is enabled', hasConfiguration('CPackSourceConfig.cmake')],
  ['test', 37, ' when CTest testing is enabled', (cmake) => cmake.isOn('CMAKE_TESTING_ENABLED')],
  ['codegen', 171, '', () => true],
];

function checkReservedNames(cmake: Interpreter): void {
  const { globalTargets } = cmake.state(Project);
  for (const [name, policy, when, isReserved] of RESERVED) {
    if (!certainly(cmake, () => globalTargets.get(name) instanceof Target && isReserved(cmake))) continue;
    const { origin, policies } = globalTargets.get(name) as Target;
    const text = `The target name "${name}" is reserved${when}.`;
    const { backtrace } = origin;
    if (policies[policy] === Policy.New) cmake.report('error', text, backtrace);
    else if (policies[policy] === Policy.Unset) {
      const risk = policy === 37 ? '  It may result in undefined behavior.' : '';
      cmake.report('dev-warning', `${policyWarning(policy)}\n${text}${risk}`, backtrace);
    }
  }
}

function writeInstallProperties(cmake: Interpreter): void {
  const { installedFiles } = cmake.state(Project);
  const scripts = installedFiles
    .keys()
    .sort()
    .map((path) => installedFiles.get(path)!.script);
  if (scripts.length === 0) return;
  const path = joinPath(cmake.topDirectory.binary, 'CPackProperties.cmake');
  cmake.host.writeFile(path, writtenAsText(cmake.host, `# CPack properties\n${scripts.join('')}`));
}

/** Call it when the top list file has run. */
export function finishProject(cmake: Interpreter): void {
  finishDirectory(cmake);
  checkReservedNames(cmake);
  if (cmake.analyst === undefined && !cmake.hadError) writeInstallProperties(cmake);
}
