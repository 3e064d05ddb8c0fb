/** Asks the version file next to a configuration file whether the package is acceptable. */
import { includeFile } from '../../../interpreter/run-file';
import type { Description } from '../cps/description';
import type { Lookup } from './lookup';
import { defineRequest } from './version';

/** A file that describes a package, and the verdict on it. */
export interface Candidate {
  readonly path: string;
  readonly version: string;
  /** Why it was not accepted; the text may be empty. Undefined if it was. */
  readonly rejection: string | undefined;
  /** For a hover, where CMake's own text for a rejection does not tell the cause. */
  readonly explanation?: string;
  /** Its content, if it is a `.cps` file. */
  readonly description?: Description;
}

const ANSWERS = ['', '_UNSUITABLE', '_COMPATIBLE', '_EXACT'].map((suffix) => `PACKAGE_VERSION${suffix}`);

const INCOMPATIBLE = 'The version found is not compatible with the version requested.';
const NO_VERSION_FILE = 'A version is requested, but there is no version file beside it.';
const UNSUITABLE = 'Its version file declares it unsuitable, as is usual for a package built for another pointer size.';
const UNREADABLE = 'Its version file could not be run.';
const NOT_EXACT = 'It is not exactly the version requested.';

export function checkConfigFile({ cmake, request }: Lookup, path: string): Candidate {
  const stem = path.slice(0, path.lastIndexOf('.'));
  const versionFile = [`${stem}-version.cmake`, `${stem}Version.cmake`].find((at) => cmake.host.kindOf(at) === 'file');
  if (versionFile === undefined) {
    if (!request.version) return { path, version: '', rejection: undefined };
    return { path, version: '', rejection: '', explanation: NO_VERSION_FILE };
  }

  cmake.variables.enter('block', 'find_package');
  // The policy scope is outside the file, so that `cmake_policy(POP)` in it cannot end the scope.
  const policies = cmake.policies.push(false);
  try {
    for (const answer of ANSWERS) cmake.set(answer, undefined);
    cmake.set('PACKAGE_FIND_NAME', request.name);
    defineRequest('PACKAGE_FIND_VERSION', request.version, (variable, value) => cmake.set(variable, value));
    const matches = (): boolean =>
      cmake.isOn('PACKAGE_VERSION_EXACT') || (!request.flags.has('EXACT') && cmake.isOn('PACKAGE_VERSION_COMPATIBLE'));
    const refusal = (): string | undefined => {
      if (!includeFile(cmake, versionFile, { policyScope: false })) return UNREADABLE;
      if (cmake.isOn('PACKAGE_VERSION_UNSUITABLE')) return UNSUITABLE;
      if (!request.version || matches()) return undefined;
      return request.flags.has('EXACT') ? NOT_EXACT : INCOMPATIBLE;
    };
    const explanation = refusal();
    return { path, version: cmake.get('PACKAGE_VERSION') ?? '', rejection: explanation && INCOMPATIBLE, explanation };
  } finally {
    cmake.policies.leave(policies);
    cmake.variables.leave();
  }
}
