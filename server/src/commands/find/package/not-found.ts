/** What `find_package()` says when it has no package. */
import { lowerCase } from '../../../interpreter/bytes';
import type { ConfigSearch } from './config-search';
import type { Lookup } from './lookup';
import type { PackageRequest } from './request';

/** A file that ran, but set `<Name>_FOUND` to false or left out targets that are needed. */
interface Refusal {
  readonly path: string;
  readonly missingTargets: readonly string[];
}

function describeRefusal({ cmake, request: { name } }: Lookup, { path, missingTargets }: Refusal): string {
  const start = `Found package configuration file:\n  ${path}\nbut`;
  if (missingTargets.length > 0) {
    return `${start} the following required targets were not found:\n  ${missingTargets.join(', ')}`;
  }
  const reason = cmake.get(`${name}_NOT_FOUND_MESSAGE`);
  const text = `${start} it set ${name}_FOUND to FALSE so package "${name}" is considered to be NOT FOUND.`;
  return reason ? `${text} Reason given by package: \n${reason}\n` : text;
}

function describeRejected({ cmake, request }: Lookup, { considered }: ConfigSearch): string {
  const { name, version, flags } = request;
  const givesReasons = cmake.isAtLeast('4.2');
  const files = considered
    .filter(({ path }, at) => considered.findIndex((other) => other.path === path) === at)
    .map(
      (file) =>
        `  ${file.path}, version: ${file.version || 'unknown'}\n${givesReasons ? `    ${file.rejection}\n` : ''}`,
    );
  const relation = flags.has('EXACT') ? 'exactly matches' : 'is compatible with';
  const requested = `requested version ${version?.maximum === undefined ? '' : 'range '}"${version?.complete ?? ''}"`;
  return `Could not find a configuration file for package "${name}" that ${relation} ${requested}.\nThe following configuration files were considered but not accepted:\n${files.join('')}`;
}

function describeMissingConfig({ name, version, allowsModule }: PackageRequest, fileNames: readonly string[]): string {
  const requested = version ? ` (requested version ${version.complete})` : '';
  const fallback = `By not providing "Find${name}.cmake" in CMAKE_MODULE_PATH this project has asked CMake to find a package configuration file provided by "${name}", but CMake did not find one.\n`;
  const missing =
    fileNames.length === 1
      ? `named "${fileNames[0]}" provided by package "${name}"${requested}.\n`
      : `provided by "${name}"${requested} with any of the following names:\n${fileNames.map((file) => `  ${file}\n`).join('')}`;
  const advice = `Add the installation prefix of "${name}" to CMAKE_PREFIX_PATH or set "${name}_DIR" to a directory containing one of the above files. If "${name}" provides a separate development package or SDK, be sure it has been installed.`;
  return `${allowsModule ? fallback : ''}Could not find a package configuration file ${missing}${advice}`;
}

function adviseOnModule(name: string): string {
  const file = `Find${name}.cmake`;
  return `${file} must either be part of this project itself, in this case adjust CMAKE_MODULE_PATH so that it points to the correct location inside its source tree.\nOr it must be installed by a package which has already been found via find_package().  In this case make sure that package has indeed been found and adjust CMAKE_MODULE_PATH to contain the location where that package has installed ${file}.  This must be a location provided by that package.  This error in general means that the buildsystem of this project is relying on a Find-module without ensuring that it is actually available.\n`;
}

function describe(lookup: Lookup, search: ConfigSearch | undefined, refusal: Refusal | undefined): string {
  if (refusal !== undefined) return describeRefusal(lookup, refusal);
  if (!search) return `No "Find${lookup.request.name}.cmake" found in CMAKE_MODULE_PATH.`;
  if (search.considered.length > 0) return describeRejected(lookup, search);
  return describeMissingConfig(lookup.request, search.fileNames);
}

/** There is no `search` where only Module mode was allowed. */
export function reportNotFound(lookup: Lookup, search: ConfigSearch | undefined, refusal?: Refusal): void {
  const { cmake, request } = lookup;
  const { name, flags, required, requiredBy } = request;
  if (!required) {
    if (flags.has('QUIET')) return;
    const isPlainAbsence = !request.allowsModule && search?.considered.length === 0;
    if (flags.has('OPTIONAL') || isPlainAbsence) return cmake.status(`Could NOT find ${name} (missing: ${name}_DIR)`);
  }
  const cause =
    requiredBy !== undefined && cmake.isAtLeast('4.1')
      ? `\nThis package is considered required because the ${requiredBy} variable has been enabled.\n`
      : '';
  cmake.report(required ? 'error' : 'warning', describe(lookup, search, refusal) + cause);
  if (!search) cmake.report('dev-warning', adviseOnModule(name));
  if (required) cmake.fail(true);
}

export function warnOfImpliedConfigMode({ cmake, request: { name } }: Lookup): void {
  if (!cmake.isOn('CMAKE_FIND_PACKAGE_WARN_NO_MODULE')) return;
  cmake.report(
    'dev-warning',
    `find_package called without either MODULE or CONFIG option and no Find${name}.cmake module is in CMAKE_MODULE_PATH.  Add MODULE to exclusively request Module mode and fail if Find${name}.cmake is missing.  Add CONFIG to exclusively request Config mode and search for a package configuration file provided by ${name} (${name}Config.cmake or ${lowerCase(name)}-config.cmake).\n(Variable CMAKE_FIND_PACKAGE_WARN_NO_MODULE enabled this warning.)`,
  );
}
