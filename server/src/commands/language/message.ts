/** `message()`. */
import { upperCase } from '../../interpreter/bytes';
import type { Commands } from '../../interpreter/command';
import { wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { LOG_LEVELS, type LogLevel, type ProblemKind } from '../../interpreter/messages';

type Mode = (cmake: Interpreter, text: string) => void;

export function logLevel(cmake: Interpreter): LogLevel {
  const named = upperCase(cmake.flags.logLevel ?? cmake.getRaw('CMAKE_MESSAGE_LOG_LEVEL') ?? '');
  return LOG_LEVELS.find((level) => level === named) ?? 'STATUS';
}

function isHidden(cmake: Interpreter, level: LogLevel): boolean {
  return LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(logLevel(cmake));
}

function note(level: LogLevel): Mode {
  return (cmake, text) => {
    const hidden = isHidden(cmake, level);
    if (hidden && !cmake.observer.wantsHidden) return;
    const indent = expandList(cmake.getRaw('CMAKE_MESSAGE_INDENT') ?? '').join('');
    const context = expandList(cmake.getRaw('CMAKE_MESSAGE_CONTEXT') ?? '').join('.');
    const showContext = cmake.flags.logContext || cmake.isOn('CMAKE_MESSAGE_CONTEXT_SHOW');
    cmake.observer.message({ type: 'note', level, text, indent, context, showContext, hidden });
  };
}

function problem(kind: ProblemKind, stops = false): Mode {
  return (cmake, text) => {
    const hidden = kind !== 'error' && isHidden(cmake, 'WARNING');
    if (hidden && !cmake.observer.wantsHidden) return;
    cmake.emit({ type: 'problem', kind, text, backtrace: cmake.backtrace(), hidden });
    if (stops) cmake.fail(true);
  };
}

const MODES = new Map<string, Mode>([
  ['FATAL_ERROR', problem('error', true)],
  ['SEND_ERROR', problem('error')],
  ['WARNING', problem('warning')],
  ['AUTHOR_WARNING', problem('dev-warning')],
  ['DEPRECATION', problem('deprecation-warning')],
  ...LOG_LEVELS.slice(2).map((level): [string, Mode] => [level, note(level)]),
]);

export const messageCommands: Commands = {
  message: {
    signature: ['<text>...', `${[...MODES.keys()].join('|')} <text>...`],
    carriesUnknowns: true,
    run(cmake, args) {
      if (args.length === 0) throw wrongArgumentCount();
      const mode = MODES.get(args[0]);
      (mode ?? MODES.get('NOTICE')!)(cmake, args.slice(mode ? 1 : 0).join(''));
    },
  },
};
