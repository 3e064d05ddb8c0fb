/** What -D, -U, -C, -P and -W do. */
import type { Interpreter } from '../../interpreter/interpreter';
import { applyDefinition, loadInitialCache, runScript } from '../session';
import { applyDiagnosticOptions, categoryOfOption } from './diagnostic-options';
import type { Options } from './options';

export function applySteps(
  cmake: Interpreter,
  { steps, warnings, diagnosticOptions }: Options,
  argv: readonly string[],
): void {
  if (cmake.diagnostics) checkCategories(cmake, diagnosticOptions);
  for (const option of steps) {
    if (option.kind === 'define') applyDefinition(cmake, option.definition);
    else if (option.kind === 'remove') removeEntries(cmake, option.pattern);
    else if (option.kind === 'script') {
      applyDiagnosticOptions(cmake, diagnosticOptions);
      runScript(cmake, option.path, argv);
    } else {
      cmake.observer.message({ type: 'output', stream: 'stdout', text: `loading initial cache file ${option.path}\n` });
      loadInitialCache(cmake, option.path);
    }
  }
  if (cmake.mode !== 'project') return;
  if (cmake.diagnostics) applyDiagnosticOptions(cmake, diagnosticOptions);
  else applyWarnings(cmake, warnings);
}

function checkCategories(cmake: Interpreter, options: readonly string[]): void {
  for (const option of options.filter((each) => !categoryOfOption(each))) {
    if (cmake.newer) cmake.newer.unrecognised(`-W${option}`);
    else cmake.report('warning', `-W${option} names no diagnostic category, and is ignored.`, []);
  }
}

function removeEntries({ cache }: Interpreter, pattern: string): void {
  const wildcards: Record<string, string> = { '*': '[^/]*', '?': '[^/]' };
  const source = pattern.replace(/\[(!?)([\w-]+)\]|\W/g, (all, not: string, set?: string) =>
    set ? `[${not && '^'}${set}]` : (wildcards[all] ?? `\\${all}`),
  );
  const regex = new RegExp(`^${source}$`);
  for (const name of cache.names()) if (regex.test(name) && cache.type(name) !== 'STATIC') cache.remove(name);
}

function applyWarnings({ cache }: Interpreter, warnings: Options['warnings']): void {
  const put = (name: string, on: boolean, help: string): void =>
    cache.put(name, on ? 'TRUE' : 'FALSE', 'INTERNAL', help);
  const dev = warnings.get('dev');
  // -Wdev covers deprecation too, unless that has a setting of its own.
  const hasOwn = cache.has('CMAKE_WARN_DEPRECATED') || cache.has('CMAKE_ERROR_DEPRECATED');
  const deprecated = warnings.get('deprecated') ?? (hasOwn ? undefined : dev);
  if (deprecated) {
    put('CMAKE_WARN_DEPRECATED', deprecated !== 'ignore', 'Whether to issue warnings for deprecated functionality.');
    put(
      'CMAKE_ERROR_DEPRECATED',
      deprecated === 'error',
      'Whether to issue deprecation errors for macros and functions.',
    );
  }
  if (dev) {
    const meant = 'that are meant for the author of the CMakeLists.txt files.';
    put('CMAKE_SUPPRESS_DEVELOPER_WARNINGS', dev === 'ignore', `Suppress Warnings ${meant}`);
    put('CMAKE_SUPPRESS_DEVELOPER_ERRORS', dev !== 'error', `Suppress errors ${meant}`);
  }
}

export function warnOfUnusedDefinitions(cmake: Interpreter, { steps, diagnosticOptions }: Options): void {
  const action = cmake.diagnostics?.actionOf('CMD_UNUSED_CLI');
  // Earlier releases warn unasked, and the release notes of 4.4 do not say that this has changed.
  if (action === 'IGNORE' && diagnosticOptions.includes('no-unused-cli')) return;
  const names = steps.flatMap((option) => (option.kind === 'define' ? [option.definition.name] : []));
  const unused = [...new Set(names)].filter((name) => cmake.cache.has(name) && !cmake.cache.wasUsed(name)).sort();
  if (unused.length === 0) return;
  const list = unused.map((name) => `\n  ${name}`).join('');
  cmake.report(
    action?.endsWith('ERROR') ? 'error' : 'warning',
    `Manually-specified variables were not used by the project:${list}`,
    [],
  );
}
