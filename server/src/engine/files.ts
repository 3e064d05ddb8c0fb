/** The files of the workspace, as features see them. */
import type { Disk } from '../analysis/surroundings';
import type { Workspace } from './workspace';
import type { Files } from '../features/context';
import { Document } from '../features/document';
import { fromBytes } from '../interpreter/bytes';
import type { FileKind } from '../interpreter/host';
import { fileIdentity } from '../interpreter/path-spelling';
import { pathStyle } from '../interpreter/path-style';
import { isInside, joinPath } from '../interpreter/paths';
import { LARGEST_LIST_FILE } from './limits';
import { uriOfPath } from './uris';
import type { Watchdog } from './watchdog';

const MOST_FOLDERS = 50_000;
const NOT_SOURCES = /^\.|^node_modules$|^CMakeFiles$/;

export class WorkspaceFiles implements Files {
  /** The editor's own spelling of each open document's URI, by path. */
  readonly openUris = new Map<string, string>();
  /** The URI by which the editor asked for a file that evaluation knows by another path. */
  readonly otherUris = new Map<string, string>();
  private readonly documents = new WeakMap<object, Document>();

  constructor(
    private readonly disk: Disk,
    private readonly workspace: Workspace,
    /** It may end a search through many files. */
    private readonly watchdog: Watchdog,
  ) {}

  document(written: string): Document | undefined {
    this.watchdog.checkFeature();
    const path = this.identityOf(written);
    const bytes = this.disk.read(path);
    if (bytes === undefined || bytes.length > LARGEST_LIST_FILE) return undefined;
    const { tree } = this.workspace.listFiles.load(path, bytes);
    const uri = this.uriOf(path);
    let document = this.documents.get(tree);
    if (document?.uri !== uri) this.documents.set(tree, (document = new Document(uri, fromBytes(path), tree)));
    return document;
  }

  listFiles(): string[] {
    const found = new Set(this.openUris.keys());
    const folders = this.workspace.folderPaths;
    const tops = folders.length;
    const style = pathStyle(this.disk);
    const isDirectoryFile = (name: string): boolean => style.keyOf(name) === style.keyOf('CMakeLists.txt');
    for (let index = 0; index < Math.min(folders.length, MOST_FOLDERS); index++) {
      this.watchdog.checkFeature();
      const names = this.disk.readDirectory(folders[index]);
      if (index >= tops && names.includes('CMakeCache.txt') && !names.some(isDirectoryFile)) continue;
      for (const name of names) {
        const path = joinPath(folders[index], name);
        const isListFile = isDirectoryFile(name) || style.keyOf(name).endsWith('.cmake');
        if (isListFile && this.disk.kindOf(path) === 'file') found.add(this.identityOf(path));
        else if (!NOT_SOURCES.test(name) && this.disk.kindOf(path) === 'directory' && !this.disk.isLink(path))
          folders.push(path);
      }
    }
    return [...found];
  }

  isInWorkspace(path: string): boolean {
    return this.workspace.folderPaths.some((folder) => isInside(path, folder));
  }

  kindOf(path: string): FileKind | undefined {
    return this.disk.kindOf(path);
  }

  readDirectory(path: string): string[] {
    return this.disk.readDirectory(path);
  }

  private identityOf(path: string): string {
    return fileIdentity(this.disk, path);
  }

  realPath(path: string): string {
    return this.disk.realPath(path);
  }

  uriOf(written: string): string {
    const path = this.identityOf(written);
    return this.openUris.get(path) ?? this.otherUris.get(path) ?? uriOfPath(this.disk.actualCase(path));
  }
}
