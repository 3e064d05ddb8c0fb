/** `message()`. */
import { upperCase } from '../../interpreter/bytes';
import type { Commands } from '../../interpreter/command';
import type { Category } from '../../interpreter/diagnostic-actions';
import { wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { isError, LOG_LEVELS, type LogLevel, type ProblemKind } from '../../interpreter/messages';
import { isOn } from '../../interpreter/values';
import { treatmentOf } from '../../interpreter/warning-flags';
import { ConfigureLog, OpenChecks } from '../../project/configure-log';

type Mode = (cmake: Interpreter, text: string) => void;

function levelNamed(name: string | undefined): LogLevel {
  return (name && LOG_LEVELS.find((level) => level === upperCase(name))) || 'STATUS';
}

export function logLevel(cmake: Interpreter): LogLevel {
  return cmake.flags.logLevel ?? levelNamed(cmake.get('CMAKE_MESSAGE_LOG_LEVEL'));
}

/** An observer that `wantsHidden` applies the command line's level itself. */
function isHidden(cmake: Interpreter, level: LogLevel): boolean {
  const given = cmake.observer.wantsHidden ? undefined : cmake.flags.logLevel;
  return LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(given ?? levelNamed(cmake.getRaw('CMAKE_MESSAGE_LOG_LEVEL')));
}

function joined(cmake: Interpreter, name: string, separator: string): string {
  const list = cmake.getRaw(name);
  return list ? expandList(list).join(separator) : '';
}

function note(level: LogLevel): Mode {
  return (cmake, text) => {
    const hidden = isHidden(cmake, level);
    if (hidden && !cmake.observer.wantsHidden) return;
    const indent = joined(cmake, 'CMAKE_MESSAGE_INDENT', '');
    const context = joined(cmake, 'CMAKE_MESSAGE_CONTEXT', '.');
    const showContext = cmake.flags.logContext || isOn(cmake.getRaw('CMAKE_MESSAGE_CONTEXT_SHOW'));
    cmake.observer.message({ type: 'note', level, text, indent, context, showContext, hidden });
  };
}

/** `kindOf` gives undefined for a message that is turned off. */
function problem(kindOf: (cmake: Interpreter) => ProblemKind | undefined, goesOn = false): Mode {
  return (cmake, text) => {
    const kind = kindOf(cmake);
    if (kind === undefined) return;
    const hidden = !isError(kind) && isHidden(cmake, 'WARNING');
    if (hidden && !cmake.observer.wantsHidden) return;
    if (cmake.emit({ type: 'problem', kind, text, backtrace: cmake.backtrace(), hidden }, true) && !goesOn)
      cmake.fail(true);
  };
}

// Unlike CMake's own warnings, these two obey normal variables as well as cache entries.

function authorWarning(cmake: Interpreter): ProblemKind | undefined {
  if (!isOn(cmake.get('CMAKE_SUPPRESS_DEVELOPER_ERRORS') || 'ON')) return 'dev-error';
  return cmake.isOn('CMAKE_SUPPRESS_DEVELOPER_WARNINGS') ? undefined : 'dev-warning';
}

function deprecation(cmake: Interpreter): ProblemKind | undefined {
  if (cmake.isOn('CMAKE_ERROR_DEPRECATED')) return 'deprecation-error';
  return !cmake.get('CMAKE_WARN_DEPRECATED') || cmake.isOn('CMAKE_WARN_DEPRECATED') ? 'deprecation-warning' : undefined;
}

/** From CMake 4.4 on, the action of the category decides what becomes of the message. */
function diagnostic(category: Category, kind: ProblemKind): Mode {
  return (cmake, text) => {
    const problem = { type: 'problem', kind, category, text, backtrace: cmake.backtrace() } as const;
    const treated = treatmentOf(cmake, problem).kind;
    const hidden = treated !== undefined && !isError(treated) && isHidden(cmake, 'WARNING');
    if (!hidden || cmake.observer.wantsHidden) cmake.emit({ ...problem, hidden });
  };
}

const authorMessage: Mode = (cmake, text) => {
  const hasCategory = cmake.diagnostics && !cmake.isOn('CMAKE_SUPPRESS_DEVELOPER_WARNINGS');
  (hasCategory ? diagnostic('CMD_AUTHOR', 'dev-warning') : problem(authorWarning))(cmake, text);
};

const deprecationMessage: Mode = (cmake, text) =>
  (cmake.policies.isNew(218) ? diagnostic('CMD_DEPRECATED', 'deprecation-warning') : problem(deprecation))(cmake, text);

const notice = note('NOTICE');
const status = note('STATUS');

/** CMake keeps no track of checks whose messages it hides. */
function tracksChecks(cmake: Interpreter): boolean {
  return !cmake.analyst && (cmake.observer.wantsHidden === true || !isHidden(cmake, 'STATUS'));
}

const startCheck: Mode = (cmake, text) => {
  const open = cmake.state(OpenChecks);
  if (tracksChecks(cmake)) open.setNew([...open.value, text]);
  status(cmake, text);
};

function endCheck(name: string): Mode {
  return (cmake, text) => {
    if (!tracksChecks(cmake)) return;
    const open = cmake.state(OpenChecks);
    const start = open.value.at(-1);
    open.setNew(open.value.slice(0, -1));
    if (start !== undefined) return status(cmake, `${start} - ${text}`);
    const problem = { type: 'problem', kind: 'dev-warning', text: `Ignored ${name} without CHECK_START` } as const;
    cmake.emit({ ...problem, backtrace: cmake.backtrace() }, true);
  };
}

const configureLog: Mode = (cmake, text) => {
  if (!cmake.isAtLeast('3.26')) notice(cmake, `CONFIGURE_LOG${text}`);
  else if (cmake.mode === 'project' && !cmake.analyst) cmake.state(ConfigureLog).addMessage(text);
};

const MODES = new Map<string, Mode>([
  ['FATAL_ERROR', problem(() => 'error')],
  ['SEND_ERROR', problem(() => 'error', true)],
  ['WARNING', problem(() => 'warning')],
  ['AUTHOR_WARNING', authorMessage],
  ['DEPRECATION', deprecationMessage],
  ...LOG_LEVELS.slice(2).map((level): [string, Mode] => [level, note(level)]),
  ['CHECK_START', startCheck],
  ['CHECK_PASS', endCheck('CHECK_PASS')],
  ['CHECK_FAIL', endCheck('CHECK_FAIL')],
  ['CONFIGURE_LOG', configureLog],
]);

export const messageCommands: Commands = {
  message: {
    signature: [
      '<text>...',
      'FATAL_ERROR|SEND_ERROR|WARNING|AUTHOR_WARNING|DEPRECATION|NOTICE|STATUS|VERBOSE|DEBUG|TRACE <text>...',
      'CHECK_START|CHECK_PASS|CHECK_FAIL <text>...',
      'CONFIGURE_LOG <text>...',
    ],
    effects: ([mode = '']) =>
      mode === 'CONFIGURE_LOG'
        ? ['files', 'own state']
        : mode.startsWith('CHECK_')
          ? ['output', 'own state']
          : ['output'],
    carriesUnknowns: true,
    run(cmake, args) {
      if (args.length === 0) throw wrongArgumentCount();
      const mode = MODES.get(args[0]);
      if (mode) mode(cmake, args.length === 2 ? args[1] : args.slice(1).join(''));
      else notice(cmake, args.join(''));
    },
  },
};
