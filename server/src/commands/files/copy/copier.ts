/** Carries out `file(COPY)`. */
import { CommandError } from '../../../interpreter/errors';
import { attempt, type Host, type HostError } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { directoryOf, fileNameOf, isAbsolute, joinPath } from '../../../interpreter/paths';
import { inSource } from '../locations';
import { invalidPermissions, modeOf } from '../permissions';
import type { CopyRequest } from './request';

export type Copied = 'file' | 'directory' | 'link';

const OWNER_ALL = 0o700;

export class Copier {
  protected readonly host: Host;
  /** Files are copied even if they seem to be up to date. */
  protected always = false;

  constructor(
    protected readonly cmake: Interpreter,
    protected readonly request: CopyRequest,
  ) {
    this.host = cmake.host;
  }

  run(): void {
    const { files, filesFrom, destination, rename } = this.request;
    for (const file of files) {
      if (filesFrom !== undefined && isAbsolute(file)) {
        throw new CommandError('option FILES_FROM_DIR requires all files to be specified as relative paths.');
      }
      const from = file === '' ? '' : filesFrom === undefined ? inSource(this.cmake, file) : `${filesFrom}/${file}`;
      const folder = filesFrom === undefined ? '' : directoryOf(file);
      const parts = [destination, folder, rename || fileNameOf(from)];
      this.copy(from, parts.filter((part) => part !== '').join('/'));
    }
  }

  /** `changed` is false for what was up to date. */
  protected report(_path: string, _what: Copied, _changed: boolean): void {}

  protected defaultFileMode(): number {
    return 0o644;
  }

  protected missing(from: string): void {
    throw this.request.error(`cannot find "${from}": No such file or directory.`);
  }

  protected copy(from: string, to: string): void {
    if (from === '') throw new CommandError('INSTALL encountered an empty string input file name.');
    const { host, request } = this;
    const rules = request.rules.filter((rule) => rule.matches(from));
    if (rules.some(({ excludes }) => excludes)) return;
    if (rules.length === 0 && request.flags.has('FILES_MATCHING') && !host.isDirectory(from)) return;
    if (host.isSameFile(from, to)) return;
    const [source, target] = request.flags.has('FOLLOW_SYMLINK_CHAIN') ? this.copyLinkChain(from, to) : [from, to];
    const mode = rules.reduce((bits, rule) => bits | rule.mode, 0);
    if (host.isLink(source)) return this.copyLink(source, host.readLink(source), target);
    const kind = host.kindOf(source);
    if (kind === 'directory') this.copyDirectory(source, target, mode);
    else if (kind) this.copyFile(source, target, mode);
    else this.missing(source);
  }

  protected copyFile(from: string, to: string, ruleMode: number): void {
    const { host, request } = this;
    const changed = this.always || !host.haveSameTime(from, to);
    this.report(to, 'file', changed);
    if (changed) {
      this.try(`cannot copy file "${from}" to "${to}"`, () => {
        host.makeDirectory(directoryOf(to));
        host.copyFile(from, host.isDirectory(to) ? joinPath(to, fileNameOf(from)) : to);
      });
      if (!this.always) this.try(`cannot set modification time on "${to}"`, () => host.touch(to, from));
    }
    const usual = request.fileMode ?? (request.usesSourceModes ? 0 : this.defaultFileMode());
    this.setMode(to, ruleMode || usual || host.permissionsOf(from));
  }

  protected copyLink(from: string, target: string, to: string): void {
    const { host } = this;
    const changed = this.always || attempt(() => host.readLink(to)) !== target;
    this.report(to, 'link', changed);
    if (!changed) return;
    attempt(() => host.remove(to));
    attempt(() => host.makeDirectory(directoryOf(to)));
    const failure = attempt(() => host.createLink(target, to, 'symbolic'));
    if (failure)
      throw this.request.error(`cannot duplicate symlink\n  ${from}\nat\n  ${to}\nbecause: ${failure.message}`);
  }

  /** With `from` empty, it only makes the directory. */
  protected copyDirectory(from: string, to: string, ruleMode: number): void {
    const { host, request } = this;
    this.report(to, 'directory', !host.isDirectory(to));
    const failure = this.makeDirectory(to);
    if (failure) throw request.error(`cannot make directory "${to}": ${failure.message}.`);
    const usual = request.directoryMode ?? (request.usesSourceModes && from !== '' ? 0 : 0o755);
    const mode = ruleMode || usual || host.permissionsOf(from);
    this.setMode(to, mode | OWNER_ALL);
    for (const name of from === '' ? [] : host.readDirectory(from)) this.copy(`${from}/${name}`, `${to}/${name}`);
    if ((mode & OWNER_ALL) !== OWNER_ALL) this.setMode(to, mode);
  }

  /** The directories that it has to make get CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS. */
  protected makeDirectory(path: string): HostError | void {
    const { host } = this;
    const names = expandList(this.cmake.get('CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS') ?? '');
    if (invalidPermissions(names).length > 0) {
      throw new CommandError('Set with CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS variable.');
    }
    const made: string[] = [];
    for (let at = path; names.length > 0 && at !== directoryOf(at) && !host.isDirectory(at); at = directoryOf(at))
      made.push(at);
    const failure = attempt(() => host.makeDirectory(path));
    if (failure) return failure;
    for (const directory of made) this.setMode(directory, modeOf(names));
  }

  /** Gives each link of the chain a twin beside `to`, and returns the file at its end with its destination. */
  private copyLinkChain(from: string, to: string): [string, string] {
    const seen = new Set<string>();
    let [source, target] = [from, to];
    while (this.host.isLink(source) && !seen.has(source)) {
      seen.add(source);
      const text = this.host.readLink(source);
      const next = isAbsolute(text) ? text : joinPath(directoryOf(source), text);
      this.copyLink(source, fileNameOf(next), target);
      [source, target] = [next, joinPath(directoryOf(to), fileNameOf(next))];
    }
    return [source, target];
  }

  private setMode(path: string, mode: number): void {
    this.try(`cannot set permissions on "${path}"`, () => this.host.setPermissions(path, mode));
  }

  private try(what: string, action: () => void): void {
    const failure = attempt(action);
    if (failure) throw this.request.error(`${what}: ${failure.message}.`);
  }
}
