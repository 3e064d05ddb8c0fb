/** The `<PackageName>_ROOT` variables, as far as CMP0074 and CMP0144 let `find_package()` use them. */
import { upperCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { isAbsolute } from '../../../interpreter/paths';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { RecordedSet } from '../../../interpreter/recorded';
import { fullPath, splitEntries } from '../locations';

/** Both may hold placeholders, and are empty where they are not set. */
interface Root {
  readonly variable: string;
  readonly environment: string;
}

const NO_ROOT: Root = { variable: '', environment: '' };

const IGNORED: Record<number, string> = {
  74: 'For compatibility, CMake is ignoring the variable.',
  144: 'For compatibility, find_package is ignoring the variable, but code in a .cmake module might still use it.',
};

/** What repeats `other` is left out. */
function readRoot(cmake: Interpreter, name: string, policy: number, other = NO_ROOT): Root {
  const state = cmake.policies.get(policy);
  if (state === Policy.Old) return NO_ROOT;
  const distinct = (value: string | undefined, repeated: string): string => (value === repeated ? '' : (value ?? ''));
  const variable = distinct(cmake.getRaw(name), other.variable);
  const environment = distinct(cmake.environment.raw(name), other.environment);
  if (state === Policy.New) return { variable, environment };

  const settings =
    (variable && `CMake variable ${name} is set to:\n  ${variable}\n`) +
    (environment && `Environment variable ${name} is set to:\n  ${environment}\n`);
  if (settings !== '' && !cmake.isPartial(settings) && cmake.state(Warned).add(name)) {
    cmake.report('dev-warning', `${policyWarning(policy)}\n${settings}${IGNORED[policy]}`);
  }
  return NO_ROOT;
}

/** Each variable is warned about once. */
class Warned extends RecordedSet<string> {}

/** Reads the variables now, and returns how to get the prefixes in them. */
export function readPackageRoots(cmake: Interpreter, name: string): () => string[] {
  const own = readRoot(cmake, `${name}_ROOT`, 74);
  const usesUpperCase = cmake.policies.isNew(74) && upperCase(name) !== name;
  const upper = usesUpperCase ? readRoot(cmake, `${upperCase(name)}_ROOT`, 144, own) : NO_ROOT;
  const known = (raw: string): string => cmake.known<string | undefined>(raw) ?? '';
  return () => [
    ...[own, upper]
      .flatMap(({ variable }) => expandList(known(variable)))
      .map((path) =>
        cmake.isAtLeast('4.0') && !isAbsolute(path) ? path : fullPath(cmake, path, cmake.directory.source),
      ),
    ...[own, upper]
      .flatMap(({ environment }) => splitEntries(cmake, known(environment)))
      .map((path) => fullPath(cmake, path, cmake.host.workingDirectory)),
  ];
}
