/** The edge between byte strings with C's error texts, and Node's API. */
import { mkdtempSync } from 'node:fs';
import { isAscii, toBytes } from '../interpreter/bytes';
import { HostError } from '../interpreter/host';
import { toForwardSlashes } from '../interpreter/paths';

/** Where C's `strerror` is not libuv's text with a capital. */
const C_TEXTS: Readonly<Record<string, string>> = {
  EBUSY: 'Device or resource busy',
  EEXIST: 'File exists',
  EINVAL: 'Invalid argument',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
  ENOENT: 'No such file or directory',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  EPERM: 'Operation not permitted',
  EXDEV: 'Invalid cross-device link',
};

export function hostError(code: string, description = code): HostError {
  return new HostError(code, C_TEXTS[code] ?? toBytes(description[0].toUpperCase() + description.slice(1)));
}

export function native(path: string): string | Buffer {
  return isAscii(path) ? path : Buffer.from(path, 'latin1');
}

export function orUndefined<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function orHostError<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = 'EIO', message } = error as NodeJS.ErrnoException;
    // The C library of Windows does not tell a file in the way from a missing folder.
    if (code === 'ENOTDIR' && process.platform === 'win32') throw hostError('ENOENT');
    throw hostError(code, /^\w+: ([^,]+)/.exec(message)?.[1] ?? message);
  }
}

/** Node's heavier modules are loaded on first use, to keep the start quick. */
export const load = {
  os: (): typeof import('node:os') => require('node:os'),
  crypto: (): typeof import('node:crypto') => require('node:crypto'),
  processes: (): typeof import('node:child_process') => require('node:child_process'),
  threads: (): typeof import('node:worker_threads') => require('node:worker_threads'),
  util: (): typeof import('node:util') => require('node:util'),
};

export function makeTemporaryDirectory(): string {
  return toForwardSlashes(toBytes(orHostError(() => mkdtempSync(`${load.os().tmpdir()}/cmake-lens-`))));
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
