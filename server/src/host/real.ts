/** The host of a run: the real disk. */
import * as fs from 'node:fs';
import { toBytes } from '../interpreter/bytes';
import { type FileKind, type Host, HostError } from '../interpreter/host';
import { toForwardSlashes } from '../interpreter/paths';

const ACCESS = { read: fs.constants.R_OK, write: fs.constants.W_OK, execute: fs.constants.X_OK };

function native(path: string): Buffer {
  return Buffer.from(path, 'latin1');
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function orHostError<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = 'EIO', message } = error as NodeJS.ErrnoException;
    throw new HostError(code, message);
  }
}

export class RealHost implements Host {
  readonly platform = process.platform;
  readonly workingDirectory = toForwardSlashes(toBytes(process.cwd()));
  readonly environment = new Map(Object.entries(process.env).map(([name, value]) => [toBytes(name), toBytes(value!)]));

  kindOf(path: string): FileKind | undefined {
    const stats = attempt(() => fs.statSync(native(path), { throwIfNoEntry: false }));
    return stats && (stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'other');
  }

  isLink(path: string): boolean {
    return attempt(() => fs.lstatSync(native(path)).isSymbolicLink()) ?? false;
  }

  canAccess(path: string, mode: keyof typeof ACCESS): boolean {
    return attempt(() => (fs.accessSync(native(path), ACCESS[mode]), true)) ?? false;
  }

  modifiedTime(path: string): number | undefined {
    return attempt(() => fs.statSync(native(path)).mtimeMs);
  }

  realPath(path: string): string {
    return toForwardSlashes(attempt(() => fs.realpathSync.native(native(path), 'latin1')) ?? path);
  }

  readDirectory(path: string): string[] {
    return attempt(() => fs.readdirSync(native(path), 'latin1').sort()) ?? [];
  }

  readFile(path: string): string {
    return orHostError(() => fs.readFileSync(native(path), 'latin1'));
  }

  writeFile(path: string, content: string): void {
    orHostError(() => fs.writeFileSync(native(path), content, 'latin1'));
  }

  makeDirectory(path: string): void {
    orHostError(() => fs.mkdirSync(native(path), { recursive: true }));
  }
}
