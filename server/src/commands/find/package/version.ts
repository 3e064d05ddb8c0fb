/** The version or range that `find_package()` asks for, and the variables that describe versions. */
import { CommandError } from '../../../interpreter/errors';
import { compareVersions } from '../../../interpreter/values';

const REQUEST = /^(\d+(?:\.\d+)*)(?:\.\.\.(<?)(\d+(?:\.\d+)*))?$/;
const COMPONENTS = ['MAJOR', 'MINOR', 'PATCH', 'TWEAK'];

export interface VersionRequest {
  /** As it was written. */
  readonly complete: string;
  /** The version, or the lower end of the range. */
  readonly minimum: string;
  readonly maximum: string | undefined;
  readonly excludesMaximum: boolean;
}

export type Define = (name: string, value: string) => void;

export function isVersionRequest(text: string): boolean {
  return REQUEST.test(text);
}

export function parseVersionRequest(complete: string): VersionRequest | undefined {
  const match = REQUEST.exec(complete);
  if (!match) return undefined;
  const [, minimum, excludes, maximum] = match;
  if (maximum !== undefined && compareVersions(minimum, maximum) >= (excludes ? 0 : 1)) {
    throw new CommandError('specified version range is empty.');
  }
  return { complete, minimum, maximum, excludesMaximum: excludes === '<' };
}

/** Defines `<prefix>_MAJOR` and its kin from the numbers that the version starts with. */
export function defineComponents(prefix: string, version: string, define: Define): void {
  const numbers = /^\d+(?:\.\d+){0,3}/.exec(version)?.[0].split('.') ?? [];
  COMPONENTS.forEach((component, at) => define(`${prefix}_${component}`, String(Number(numbers[at] ?? 0))));
  define(`${prefix}_COUNT`, String(numbers.length));
}

function defineVersion(prefix: string, version: string, define: Define): void {
  define(prefix, version);
  defineComponents(prefix, version, define);
}

/** `prefix` ends in `_FIND_VERSION`. */
export function defineRequest(prefix: string, request: VersionRequest | undefined, define: Define): void {
  define(`${prefix}_COMPLETE`, request?.complete ?? '');
  defineVersion(prefix, request?.minimum ?? '', define);
  if (request?.maximum === undefined) return;
  defineVersion(`${prefix}_MIN`, request.minimum, define);
  defineVersion(`${prefix}_MAX`, request.maximum, define);
  define(`${prefix}_RANGE`, request.complete);
  define(`${prefix}_RANGE_MIN`, 'INCLUDE');
  define(`${prefix}_RANGE_MAX`, request.excludesMaximum ? 'EXCLUDE' : 'INCLUDE');
}
