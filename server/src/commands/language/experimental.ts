/** `cmake_language(GET_EXPERIMENTAL_FEATURE_ENABLED)`, which is not documented, but which CMake's own modules use. */
import { releaseOf } from '../../interpreter/additions';
import type { Interpreter } from '../../interpreter/interpreter';
import { RecordedSet } from '../../interpreter/recorded';
import { type LazyArguments, misuse } from './lazy-arguments';

/** Releases change the keys that turn the features on. For those whose keys we have, these differ from 4.3's below. */
const CHANGED_KEYS = new Map<string, Readonly<Record<string, string | undefined>>>([
  ['4.3', {}],
  [
    '4.4',
    {
      CxxImportStd: 'f35a9ac6-8463-4d38-8eec-5d6008153e7d',
      ExportBuildDatabase: '70ef007e-b743-492d-9407-e35eeac03a40',
      GenerateSbom: '2d856d6d-53e8-488b-a17f-d486d2cac317',
      Rust: 'b6fdddce-bf66-41a5-bc5f-077f6fa4d2a1',
    },
  ],
]);

const FEATURES = new Map<string, readonly [variable: string, key: string, subject: string]>([
  [
    'ExportPackageDependencies',
    ['EXPORT_PACKAGE_DEPENDENCIES', '1942b4fa-b2c5-4546-9385-83f254070067', 'EXPORT_PACKAGE_DEPENDENCIES support'],
  ],
  [
    'CxxImportStd',
    ['CXX_IMPORT_STD', '451f2fe2-a8a2-47c3-bc32-94786d8fc91b', 'support for `import std;` in C++23 and newer'],
  ],
  [
    'ExportBuildDatabase',
    ['EXPORT_BUILD_DATABASE', '73194a1d-c0b5-41b9-9190-a4512925e192', 'support for exporting build databases'],
  ],
  [
    'MappedPackageInfo',
    [
      'MAPPED_PACKAGE_INFO',
      'ababa1b5-7099-495f-a9cd-e22d38f274f2',
      'support for generating package information in the Common Package Specification format from CMake script exports',
    ],
  ],
  [
    'GenerateSbom',
    [
      'GENERATE_SBOM',
      'ca494ed3-b261-4205-a01f-603c95e4cae0',
      'support for generating software bill of materials (Sbom) information in SPDX format',
    ],
  ],
  ['Rust', ['RUST', '3cc9b32c-47d3-4056-8953-d74e69fc0d6c', 'support for the Rust programming language']],
]);

/** CMake gives each warning once. */
class Warned extends RecordedSet<string> {}

function warnOnce(cmake: Interpreter, text: string): void {
  if (cmake.state(Warned).add(text)) cmake.diagnose('CMD_EXPERIMENTAL', text);
}

/** With a release whose keys we lack, a run takes any value for the right one. */
export function isExperimentEnabled(cmake: Interpreter, name: string): boolean {
  const feature = FEATURES.get(name);
  const keys = cmake.newer ? undefined : CHANGED_KEYS.get(releaseOf(cmake.installation.version));
  const hasKeys = keys !== undefined;
  if (!feature && hasKeys) throw misuse(`Experimental feature name "${name}" does not exist.`);
  if (!feature) return false;
  const [suffix, key, subject] = feature;
  const variable = `CMAKE_EXPERIMENTAL_${suffix}`;
  const value = cmake.get(variable);
  if (!value) return false;
  if (!hasKeys) cmake.requireRun(`only CMake itself knows the value that ${variable} must have`);
  if (hasKeys && value !== (keys[name] ?? key)) {
    warnOnce(
      cmake,
      `${variable} is set to incorrect value\n  ${value}\nSee 'Help/dev/experimental.rst' in the source tree of this ` +
        'version of CMake for documentation of the experimental feature and the corresponding activation value.  ' +
        "This project's code may require changes to work with this CMake's version of the feature.",
    );
    return false;
  }
  warnOnce(
    cmake,
    `CMake's ${subject} is experimental.  It is meant only for experimentation and feedback to CMake developers.`,
  );
  return true;
}

export function getExperimentalFeature(cmake: Interpreter, lazy: LazyArguments): void {
  const args = lazy.rest();
  if (args.length !== 2) throw misuse('sub-command GET_EXPERIMENTAL_FEATURE_ENABLED expects exactly two arguments');
  cmake.set(args[1], isExperimentEnabled(cmake, args[0]) ? 'TRUE' : 'FALSE');
}
