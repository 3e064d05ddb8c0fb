/** Decides whether a `.cps` file describes an acceptable package. */
import { compareVersions } from '../../../interpreter/values';
import type { Lookup } from '../package/lookup';
import type { PackageRequest } from '../package/request';
import type { Candidate } from '../package/version-file';
import { type Description, readDescription, readSupplements } from './description';

/** Whether its version is numbers that can be compared, rather than any text. */
export function hasSimpleVersion({ root }: Description): boolean {
  return ['', 'simple'].includes(root.get('version_schema').text);
}

function versionRejection(description: Description, { version: wanted, flags }: PackageRequest): string | undefined {
  if (!wanted) return undefined;
  const version = description.root.get('version').text;
  if (version === '') return '';
  const oldest = description.root.get('compat_version').text;
  const isSimple = hasSimpleVersion(description);
  if (!isSimple || oldest === '' || flags.has('EXACT')) {
    const isSame = isSimple ? compareVersions(version, wanted.minimum) === 0 : version === wanted.minimum;
    return isSame ? undefined : `Version "${version}" is not compatible with the version requested.`;
  }
  const fits =
    compareVersions(oldest, wanted.minimum) <= 0 &&
    compareVersions(version, wanted.minimum) >= 0 &&
    (wanted.maximum === undefined || compareVersions(version, wanted.maximum) < (wanted.excludesMaximum ? 0 : 1));
  return fits
    ? undefined
    : `Version "${version}" (compatibility version "${oldest}") is not compatible with the version requested.`;
}

function componentRejection({ cmake, request }: Lookup, description: Description): string | undefined {
  const files = [description, ...readSupplements(cmake, description, 'appendix')];
  const provided = files.flatMap(({ components }) => components.map(([name]) => name));
  const wanted = new Set([...request.requiredComponents, ...request.requiredTargets]);
  const missing = [...wanted].filter((component) => !provided.includes(component)).sort();
  return missing.length === 0 ? undefined : `Required components were not found: ${missing.join(', ')}.`;
}

export function checkDescription(lookup: Lookup, path: string): Candidate {
  const description = readDescription(lookup.cmake, path);
  if (!description) return { path, version: '', rejection: 'The package description file could not be read.' };
  if (description.name !== lookup.request.name) {
    const rejection = `The file describes the package "${description.name}", which is not the requested package.`;
    return { path, version: '', rejection };
  }
  const rejection = versionRejection(description, lookup.request) ?? componentRejection(lookup, description);
  return { path, version: description.root.get('version').text, rejection, description };
}
