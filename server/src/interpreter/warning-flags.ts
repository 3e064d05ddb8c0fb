/** The effect of the -W flags, which CMake keeps in the cache. */
import type { Cache } from './cache';
import type { ProblemKind } from './messages';
import { isOff, isOn } from './values';

/** Undefined if the problem is suppressed. */
export function adjustedKind(cache: Cache, kind: ProblemKind): ProblemKind | undefined {
  if (kind === 'dev-warning' || kind === 'dev-error') {
    const suppressErrors = cache.rawValue('CMAKE_SUPPRESS_DEVELOPER_ERRORS');
    if (suppressErrors !== undefined && isOff(suppressErrors)) return 'dev-error';
    return isOn(cache.rawValue('CMAKE_SUPPRESS_DEVELOPER_WARNINGS')) ? undefined : 'dev-warning';
  }
  if (kind !== 'deprecation-warning') return kind;
  if (isOn(cache.rawValue('CMAKE_ERROR_DEPRECATED'))) return 'deprecation-error';
  const warn = cache.rawValue('CMAKE_WARN_DEPRECATED');
  return warn !== undefined && isOff(warn) ? undefined : kind;
}
