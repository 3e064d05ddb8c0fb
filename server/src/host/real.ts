/** The host of a run: the real disk, programs, network and clock. */
import fs = require('node:fs');
import { toBytes } from '../interpreter/bytes';
import type { FileKind, Host } from '../interpreter/host';
import { collapsePath, directoryOf, toForwardSlashes } from '../interpreter/paths';
import * as disk from './disk';
import { lockFile } from './lock';
import { machineHardware, processEnvironment, systemIdentity } from './machine';
import { runPipeline } from './processes';
import { hostError, load, makeTemporaryDirectory, native, orHostError } from './system-calls';
import { transfer } from './transfer';

function existing(path: string): fs.Stats {
  return orHostError(() => fs.statSync(native(path)));
}

function haveSameContent(first: string, second: string): boolean {
  const stats = disk.statOf(second);
  if (!stats?.isFile() || stats.size !== existing(first).size) return false;
  return orHostError(() => fs.readFileSync(native(first)).equals(fs.readFileSync(native(second))));
}

export class RealHost implements Host {
  readonly platform = process.platform;
  readonly workingDirectory = toForwardSlashes(toBytes(process.cwd()));
  readonly environment = processEnvironment();

  readonly canAccess = disk.canAccess;
  readonly realPath = disk.realPath;
  readonly actualCase = disk.actualCase;
  readonly readDirectory = disk.readDirectory;
  readonly readFile = disk.readFile;
  readonly readLink = disk.readLink;
  readonly makeTemporaryDirectory = makeTemporaryDirectory;
  readonly lock = lockFile;
  readonly run = runPipeline;
  readonly transfer = transfer;
  readonly now = Date.now;
  readonly system = systemIdentity;
  readonly hardware = machineHardware;

  kindOf(path: string): FileKind | undefined {
    const stats = disk.statOf(path);
    return stats && disk.kindFrom(stats);
  }

  isDirectory(path: string): boolean {
    return this.kindOf(path) === 'directory';
  }

  isLink(path: string): boolean {
    return disk.linkStatOf(path)?.isSymbolicLink() ?? false;
  }

  modifiedTime(path: string): number | undefined {
    return disk.statOf(path)?.mtimeMs;
  }

  haveSameTime(first: string, second: string): boolean {
    return Math.abs((this.modifiedTime(first) ?? NaN) - (this.modifiedTime(second) ?? NaN)) < 1000;
  }

  isSameFile(first: string, second: string): boolean {
    if (!disk.statOf(first) || !disk.statOf(second)) return false;
    // File numbers on Windows do not fit a double.
    const [a, b] = [first, second].map((path) => orHostError(() => fs.statSync(native(path), { bigint: true })));
    return a.dev === b.dev && a.ino === b.ino;
  }

  sizeOf(path: string): number {
    return existing(path).size;
  }

  permissionsOf(path: string): number {
    return existing(path).mode & 0o7777;
  }

  writeFile(path: string, content: string): void {
    orHostError(() => fs.writeFileSync(native(path), content, 'latin1'));
  }

  appendFile(path: string, content: string): void {
    orHostError(() => fs.appendFileSync(native(path), content, 'latin1'));
  }

  copyFile(from: string, to: string, onlyIfDifferent = false): void {
    const source = existing(from);
    if (source.isDirectory()) throw hostError('EISDIR');
    if (this.isSameFile(from, to) || (onlyIfDifferent && haveSameContent(from, to))) return;
    if (!source.isFile() || this.kindOf(to) === 'other') return this.writeFile(to, this.readFile(from));
    // A read-only file can be replaced, though not written.
    if (this.canAccess(from, 'read') && this.canAccess(directoryOf(to), 'write')) this.remove(to);
    orHostError(() => fs.copyFileSync(native(from), native(to)));
  }

  makeDirectory(path: string): void {
    orHostError(() => fs.mkdirSync(native(path), { recursive: true }));
  }

  remove(path: string, recursive = false): void {
    const stats = disk.linkStatOf(path);
    if (!stats) return;
    if (!stats.isDirectory()) return orHostError(() => fs.unlinkSync(native(path)));
    if (!recursive) throw hostError('EISDIR');
    if ((stats.mode & 0o700) !== 0o700) this.setPermissions(path, stats.mode | 0o700);
    orHostError(() => fs.rmSync(native(path), { recursive, force: true }));
  }

  rename(from: string, to: string): void {
    orHostError(() => fs.renameSync(native(from), native(to)));
  }

  createLink(target: string, path: string, kind: 'symbolic' | 'hard'): void {
    if (kind === 'hard') return orHostError(() => fs.linkSync(native(target), native(path)));
    // Windows has two kinds of symbolic link.
    const type = this.isDirectory(collapsePath(target, directoryOf(path))) ? 'dir' : 'file';
    orHostError(() => fs.symlinkSync(native(target), native(path), type));
  }

  setPermissions(path: string, mode: number): void {
    orHostError(() => fs.chmodSync(native(path), mode));
  }

  touch(path: string, like?: string): void {
    const seconds = (like === undefined ? Date.now() : existing(like).mtimeMs) / 1000;
    orHostError(() => fs.utimesSync(native(path), seconds, seconds));
  }

  randomBytes(count: number): string {
    return load.crypto().randomBytes(count).toString('latin1');
  }

  availableMemory(): number {
    return load.os().freemem();
  }
}
