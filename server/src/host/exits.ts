/** How CMake words the end of a program. */
import type { Exit } from '../interpreter/host';
import { load } from './system-calls';

const SIGNALS: Readonly<Record<string, string>> = {
  SIGABRT: 'Subprocess aborted',
  SIGBUS: 'Bus error',
  SIGFPE: 'Floating-point exception',
  SIGILL: 'Illegal instruction',
  SIGINT: 'User interrupt',
  SIGKILL: 'Subprocess killed',
  SIGSEGV: 'Segmentation fault',
  SIGTERM: 'Subprocess terminated',
};

export function exitOf(code: number | null, signal: string | null): Exit {
  return signal === null ? (code ?? 0) | 0 : (SIGNALS[signal] ?? signal);
}

/** libuv's text, such as "no such file or directory". */
export function startFailure({ errno, message }: NodeJS.ErrnoException): string {
  return load.util().getSystemErrorMap().get(errno!)?.[1] ?? message;
}
