/** The global properties in which FeatureSummary finds the packages that were asked for. */
import { upperCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import type { PackageRequest } from './request';

export const PACKAGE_LISTS = ['PACKAGES_FOUND', 'PACKAGES_NOT_FOUND'];

export function recordPackage(cmake: Interpreter, { name, flags, version, required }: PackageRequest): void {
  const properties = cmake.globalProperties;
  const isFound = (): boolean => cmake.isOn(`${name}_FOUND`) || cmake.isOn(`${upperCase(name)}_FOUND`);
  for (const property of PACKAGE_LISTS) {
    const updated = (): string => {
      const others = expandList(properties.get(property) ?? '').filter((other) => other !== name);
      return (isFound() === (property === 'PACKAGES_FOUND') ? [...others, name] : others).join(';');
    };
    properties.put(property, cmake.lift(updated));
  }
  const single = version && `${flags.has('EXACT') ? '==' : '>='} ${version.minimum}`;
  properties.put(`_CMAKE_${name}_TRANSITIVE_DEPENDENCY`, 'False');
  properties.put(`_CMAKE_${name}_QUIET`, flags.has('QUIET') ? 'TRUE' : 'FALSE');
  properties.put(`_CMAKE_${name}_REQUIRED_VERSION`, version?.maximum === undefined ? (single ?? '') : version.complete);
  if (required) properties.put(`_CMAKE_${name}_TYPE`, 'REQUIRED');
}
