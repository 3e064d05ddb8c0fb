/** Carries out `file(INSTALL)`, which also reports, keeps a manifest and obeys the environment. */
import { CommandError } from '../../../interpreter/errors';
import { collapsePath, directoryOf, relativePath, toForwardSlashes } from '../../../interpreter/paths';
import { isOn } from '../../../interpreter/values';
import { inWorkingDirectory } from '../locations';
import { type Copied, Copier } from './copier';

const MANIFEST = 'CMAKE_INSTALL_MANIFEST_FILES';
const MODE = /^(?:COPY|(?:ABS_|REL_)?SYMLINK(?:_OR_COPY)?)?$/;

export class Installer extends Copier {
  private staging = '';
  private mode = '';

  override run(): void {
    const { cmake } = this;
    if (this.request.rename) this.checkRename();
    this.always = isOn(cmake.environment.get('CMAKE_INSTALL_ALWAYS'));
    this.prepareDestination();
    if ([...this.request.flags].filter((flag) => flag.startsWith('MESSAGE_')).length > 1) {
      throw this.request.error('options MESSAGE_ALWAYS, MESSAGE_LAZY, and MESSAGE_NEVER are mutually exclusive.');
    }
    this.mode = cmake.environment.get('CMAKE_INSTALL_MODE') ?? '';
    if (!MODE.test(this.mode))
      throw new CommandError(`Unrecognized value '${this.mode}' for environment variable CMAKE_INSTALL_MODE`);
    super.run();
    cmake.set(MANIFEST, cmake.getRaw(MANIFEST) ?? '');
  }

  protected override report(path: string, what: Copied, changed: boolean): void {
    const { cmake, request } = this;
    if (!request.flags.has('MESSAGE_NEVER') && (changed || !request.flags.has('MESSAGE_LAZY'))) {
      cmake.status(`${changed ? 'Installing' : 'Up-to-date'}: ${path}`);
    }
    if (what !== 'directory')
      cmake.set(MANIFEST, cmake.appendArguments(cmake.getRaw(MANIFEST), [path.slice(this.staging.length)]));
  }

  protected override defaultFileMode(): number {
    const { type } = this.request;
    const isShared = type === 'SHARED_LIBRARY' || type === 'MODULE';
    return type === 'EXECUTABLE' || type === 'PROGRAM' || (isShared && !this.cmake.isOn('CMAKE_INSTALL_SO_NO_EXE'))
      ? 0o755
      : 0o644;
  }

  protected override missing(from: string): void {
    if (!this.request.flags.has('OPTIONAL')) super.missing(from);
  }

  protected override copy(from: string, to: string): void {
    if (from === '' && this.request.type === 'DIRECTORY') this.copyDirectory(from, to, 0);
    else super.copy(from, to);
  }

  protected override copyFile(from: string, to: string, ruleMode: number): void {
    if (!this.mode.includes('SYMLINK')) return super.copyFile(from, to, ruleMode);
    const source = collapsePath(from, '');
    this.copyLink(
      from,
      this.mode.startsWith('ABS') ? source : relativePath(collapsePath(directoryOf(to), ''), source),
      to,
    );
  }

  private checkRename(): void {
    const { request } = this;
    if (request.filesFrom !== undefined) throw request.error('option RENAME may not be combined with FILES_FROM_DIR.');
    if (request.type !== 'FILE' && request.type !== 'PROGRAM')
      throw request.error('option RENAME may be used only with FILES or PROGRAMS.');
    if (request.files.length > 1) throw request.error('option RENAME may be used only with one file.');
  }

  private prepareDestination(): void {
    const { request, host } = this;
    this.staging = inWorkingDirectory(this.cmake, toForwardSlashes(this.cmake.environment.get('DESTDIR') ?? ''));
    if (this.staging !== '') {
      if (request.destination.startsWith('//')) {
        throw new CommandError(
          'called with network path DESTINATION. This does not make sense when using DESTDIR. Specify local absolute ' +
            `path or remove DESTDIR environment variable.\nDESTINATION=\n${request.destination}`,
        );
      }
      request.destination = this.staging + request.destination.replace(/^[A-Za-z]:/, '');
    }
    if (request.type === 'DIRECTORY' || host.isDirectory(request.destination)) return;
    if (!this.makeDirectory(request.destination)) return;
    if (host.kindOf(request.destination))
      throw request.error(`destination: ${request.destination} is not a directory.`);
    throw new CommandError(`cannot create directory: ${request.destination}. Maybe need administrative privileges.`);
  }
}
