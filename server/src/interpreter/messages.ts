/** What an evaluation tells its observer, and how CMake prints it. All text is in bytes. */
import type { Category } from './diagnostic-actions';
import { type BacktraceEntry, lineText } from './frames';
import { isInside, relativePath } from './paths';
import { wrapText } from './wrap';

export const LOG_LEVELS = ['ERROR', 'WARNING', 'NOTICE', 'STATUS', 'VERBOSE', 'DEBUG', 'TRACE'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export type ProblemKind =
  'error' | 'warning' | 'dev-warning' | 'dev-error' | 'deprecation-warning' | 'deprecation-error' | 'debug-log';

/** An error or a warning. */
export interface Problem {
  readonly type: 'problem';
  readonly kind: ProblemKind;
  readonly text: string;
  readonly backtrace: readonly BacktraceEntry[];
  /** From CMake 4.4 on, the category whose action applies, where the kind and the text do not tell it. */
  readonly category?: Category;
  /** It is printed as `CMake Error: text`, without a place and without wrapping. */
  readonly bare?: boolean;
  /** The log level in force hides it. Only an observer that `wantsHidden` gets those. */
  readonly hidden?: boolean;
}

/** A line of progress or information. */
export interface Note {
  readonly type: 'note';
  /** NOTICE goes to stderr; the others go to stdout after `-- `. */
  readonly level: LogLevel;
  readonly text: string;
  readonly indent?: string;
  /** The joined CMAKE_MESSAGE_CONTEXT, and whether the script or the command line asks for it. */
  readonly context?: string;
  readonly showContext?: boolean;
  readonly hidden?: boolean;
}

/** Text that is printed as it is: a child process's output, or the trace. */
export interface Output {
  readonly type: 'output';
  readonly stream: 'stdout' | 'stderr';
  readonly text: string;
}

export type Message = Problem | Note | Output;

export interface Observer {
  message(message: Message): void;
  readonly wantsHidden?: boolean;
  /** Asks an observer that holds messages back to pass them on, because the next may be long in coming. */
  flush?(): void;
}

const FOR_DEVELOPERS = 'is for project developers.';
const PROBLEM_FORMS: Record<ProblemKind, { title: string; footer?: string }> = {
  error: { title: 'CMake Error' },
  warning: { title: 'CMake Warning' },
  'dev-warning': {
    title: 'CMake Warning (dev)',
    footer: `This warning ${FOR_DEVELOPERS}  Use -Wno-dev to suppress it.`,
  },
  'dev-error': {
    title: 'CMake Error (dev)',
    footer: `This error ${FOR_DEVELOPERS} Use -Wno-error=dev to suppress it.`,
  },
  'deprecation-warning': { title: 'CMake Deprecation Warning' },
  'deprecation-error': { title: 'CMake Deprecation Error' },
  'debug-log': { title: 'CMake Debug Log' },
};

export function isError(kind: ProblemKind): boolean {
  return kind.endsWith('error');
}

export function levelOf(message: Problem | Note): LogLevel {
  if (message.type === 'note') return message.level;
  return isError(message.kind) ? 'ERROR' : 'WARNING';
}

export function streamOf(message: Message): Output['stream'] {
  if (message.type === 'output') return message.stream;
  return message.type === 'note' && message.level !== 'NOTICE' ? 'stdout' : 'stderr';
}

/** Paths below `topDirectory` are printed relative to it. Without one, all are printed in full. */
export function formatMessage(message: Message, topDirectory: string | undefined): string {
  if (message.type === 'output') return message.text;
  return message.type === 'note' ? formatNote(message) : formatProblem(message, topDirectory);
}

function formatNote({ level, text, indent = '', context, showContext }: Note): string {
  const prefix = (showContext && context ? `[${context}] ` : '') + indent;
  const lines = prefix === '' ? text : prefix + text.split('\n').join(`\n${prefix}`);
  return level === 'NOTICE' ? `${lines}\n` : `-- ${lines}\n`;
}

function formatProblem({ kind, text, backtrace, bare }: Problem, topDirectory: string | undefined): string {
  const { title, footer = '' } = PROBLEM_FORMS[kind];
  if (bare) return `${title}: ${text}\n`;
  const [top, ...callers] = backtrace;
  const place = top ? ` ${top.line || top.isDeferred ? 'at' : 'in'} ${formatEntry(top, topDirectory)}` : '';
  const stack = callers
    .filter(({ line, isDeferred }) => line !== undefined || isDeferred)
    .map((entry) => `  ${formatEntry(entry, topDirectory)}\n`)
    .join('');
  return `${title}${place}:\n${wrapText(text)}${stack && `Call Stack (most recent call first):\n${stack}`}${footer}\n\n`;
}

export function formatEntry(
  { path, line, node, isDeferred }: BacktraceEntry,
  topDirectory: string | undefined,
): string {
  const shown = topDirectory !== undefined && isInside(path, topDirectory) ? relativePath(topDirectory, path) : path;
  if (isDeferred) return `${shown}:DEFERRED`;
  if (!line) return shown;
  return node ? `${shown}:${lineText(line)} (${node.name})` : `${shown}:${line}`;
}
