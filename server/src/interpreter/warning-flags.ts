/** Whether a warning is shown, and as what: the effect of the -W flags, and from CMake 4.4 on of `cmake_diagnostic()`. */
import type { Cache } from './cache';
import { categoryOf, kindUnder } from './diagnostic-actions';
import type { Interpreter } from './interpreter';
import type { Problem, ProblemKind } from './messages';
import { isOff, isOn } from './values';

export interface Treatment {
  /** Undefined if the problem is suppressed. */
  readonly kind: ProblemKind | undefined;
  readonly stops?: boolean;
}

export function treatmentOf({ cache, diagnostics, policies }: Interpreter, problem: Problem): Treatment {
  const category = diagnostics && categoryOf(problem);
  const byCache = kindByCache(cache, problem.kind);
  if (category === undefined || (category === 'CMD_DEPRECATED' && !policies.isNew(218))) return { kind: byCache };
  // Projects set this undocumented cache entry to silence their dependencies.
  if (byCache === undefined && category !== 'CMD_DEPRECATED') return { kind: undefined };
  // Where analysis does not know the action, the problem is not certain.
  const action = diagnostics!.actionOf(category) ?? 'IGNORE';
  return { kind: kindUnder(action, category), stops: action === 'FATAL_ERROR' };
}

/** Up to CMake 4.3, the -W flags are kept in the cache. */
function kindByCache(cache: Cache, kind: ProblemKind): ProblemKind | undefined {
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
