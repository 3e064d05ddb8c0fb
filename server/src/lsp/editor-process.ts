/**
 * The server exits with its editor. The protocol library sees to that by waking up every three seconds to look for the
 * editor's process. That is needed only where something stands between the two: the end of our own parent closes the
 * connection. So the library is not told of an editor that is our parent, and the idle server never wakes.
 */
import type { MessageStrategy, RequestMessage } from 'vscode-languageserver/node';

/** Call it before the library is loaded, which reads the command line at once. */
export function exitWithParent(): void {
  process.argv = process.argv.filter((argument) => argument !== `--clientProcessId=${process.ppid}`);
  // The library exits at the end of standard input by itself, but not when Node's own channel closes.
  process.on('disconnect', () => process.exit(1));
  // The library would report a failed write through the very connection that has failed.
  process.stdout.on('error', () => process.exit(1));
}

export const withoutParentId: MessageStrategy = {
  handleMessage(message, next) {
    const { method, params } = message as RequestMessage;
    const named = params as { processId?: unknown } | undefined;
    if (method === 'initialize' && named?.processId === process.ppid) named.processId = null;
    next(message);
  },
};
