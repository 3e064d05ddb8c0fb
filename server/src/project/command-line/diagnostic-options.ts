/** The -W options from CMake 4.4 on, which give each category of diagnostic its first action. */
import {
  type Action,
  ACTIONS,
  CATEGORIES,
  type Category,
  type DiagnosticActions,
  isCategory,
} from '../../interpreter/diagnostic-actions';
import type { Interpreter } from '../../interpreter/interpreter';
import { isOff, isOn } from '../../interpreter/values';

/** CMake does not document the entry in which it keeps the actions between runs, so we have our own. */
const KEPT_ACTIONS = 'CMAKE_LENS_DIAGNOSTIC_ACTIONS';
const OPTION = /^(no-)?(error=)?([^]*)$/;

/** The category that an option such as `no-error=unused-cli` is about. */
export function categoryOfOption(option: string): Category | undefined {
  const name = OPTION.exec(option)![3];
  const category = name === 'dev' ? 'CMD_AUTHOR' : `CMD_${name.toUpperCase().replaceAll('-', '_')}`;
  return isCategory(category) && /^[a-z-]+$/.test(name) ? category : undefined;
}

function applyOption(diagnostics: DiagnosticActions, option: string): void {
  const [, no, error] = OPTION.exec(option)!;
  const category = categoryOfOption(option);
  const action = no ? (error ? 'WARN' : 'IGNORE') : error ? 'SEND_ERROR' : 'WARN';
  if (category) diagnostics.change(no ? 'DEMOTE' : 'PROMOTE', category, action, true);
}

function readCache({ cache }: Interpreter, diagnostics: DiagnosticActions): void {
  for (const item of cache.rawValue(KEPT_ACTIONS)?.split(';') ?? []) {
    const [category, action] = item.split('=');
    if (isCategory(category) && ACTIONS.includes(action as Action))
      diagnostics.change('SET', category, action as Action, false);
  }
  const isTurnedOff = (name: string): boolean => cache.rawValue(name) !== undefined && isOff(cache.rawValue(name));
  if (isOn(cache.rawValue('CMAKE_SUPPRESS_DEVELOPER_WARNINGS'))) applyOption(diagnostics, 'no-author');
  if (isTurnedOff('CMAKE_SUPPRESS_DEVELOPER_ERRORS')) applyOption(diagnostics, 'error=author');
  if (isTurnedOff('CMAKE_WARN_DEPRECATED')) applyOption(diagnostics, 'no-deprecated');
  if (isOn(cache.rawValue('CMAKE_ERROR_DEPRECATED'))) applyOption(diagnostics, 'error=deprecated');
}

function writeCache({ cache }: Interpreter, diagnostics: DiagnosticActions): void {
  const actions = CATEGORIES.map((category) => `${category}=${diagnostics.actionOf(category)}`);
  cache.put(KEPT_ACTIONS, actions.join(';'), 'INTERNAL', 'The actions that the -W options have chosen.');
  for (const name of ['CMAKE_SUPPRESS_DEVELOPER_WARNINGS', 'CMAKE_SUPPRESS_DEVELOPER_ERRORS']) {
    if (cache.has(name)) cache.remove(name);
  }
  const deprecated = diagnostics.actionOf('CMD_DEPRECATED')!;
  const put = (name: string, on: boolean): void =>
    cache.put(name, on ? 'TRUE' : 'FALSE', 'INTERNAL', 'Follows the action for CMD_DEPRECATED.');
  put('CMAKE_WARN_DEPRECATED', deprecated !== 'IGNORE');
  put('CMAKE_ERROR_DEPRECATED', deprecated.endsWith('ERROR'));
}

/** Starts from what the cache has kept. `options` are without their `-W`, in the order given. */
export function applyDiagnosticOptions(cmake: Interpreter, options: readonly string[]): void {
  const { diagnostics } = cmake;
  if (!diagnostics) return;
  readCache(cmake, diagnostics);
  for (const option of options) applyOption(diagnostics, option);
  if (options.length > 0) writeCache(cmake, diagnostics);
  if (!cmake.analyst && diagnostics.actionOf('CMD_UNINITIALIZED') !== 'IGNORE') cmake.watchUninitialized();
}
