/** The list files that an evaluation has run, and what has been edited in them since. */
import type { Interpreter } from '../interpreter/interpreter';
import { FilesOfRun, type ListFile, type ListFileCache } from '../interpreter/list-file';
import { RecordedMap } from '../interpreter/recorded';
import { type Item, structureOf } from '../syntax/blocks';
import type { Tree } from '../syntax/tree';
import type { Sandbox } from './surroundings';

/** A file from the disk or the editor, as opposed to one that the project wrote. */
interface Loading {
  /** Gives its content as it is now. */
  readonly content: () => string | undefined;
  /** The version that the undo log is about. Reparsing takes the old tree apart, so its items are kept too. */
  tree: Tree;
  items: readonly Item[];
}

export interface FileEdit {
  readonly file: ListFile;
  /** Its items before the edit. Undefined if it cannot be read any more. */
  readonly before: readonly Item[] | undefined;
  /** When it was first loaded. */
  readonly time: number;
}

export class LoadedFiles {
  private readonly byPath: RecordedMap<string, ListFile>;
  private readonly loadings: RecordedMap<ListFile, Loading>;

  constructor(
    private readonly cmake: Interpreter,
    private readonly sandbox: Sandbox,
    private readonly shared: ListFileCache,
  ) {
    this.byPath = new RecordedMap(cmake);
    this.loadings = new RecordedMap(cmake);
  }

  /** Throws `HostError` if the file cannot be read. */
  load(path: string): ListFile {
    const { cmake, sandbox, loadings } = this;
    const content = sandbox.editableContent(path);
    const bytes = content?.();
    const file =
      bytes === undefined
        ? cmake.log.keep(cmake.memo(FilesOfRun).load(path, sandbox.readFile(path)))
        : this.shared.load(path, bytes);
    if (bytes !== undefined && !loadings.has(file)) {
      loadings.setNew(file, { content: content!, tree: file.tree, items: structureOf(file.tree).items });
    }
    if (this.byPath.get(path) !== file) this.byPath.set(path, file);
    return file;
  }

  /** In the order of their first loading. */
  all(): ListFile[] {
    return this.byPath.entries().map(([, file]) => file);
  }

  find(path: string): ListFile | undefined {
    return this.byPath.get(path);
  }

  /** The items of a file in the version that the undo log is about. */
  itemsOf(file: ListFile): readonly Item[] | undefined {
    return this.loadings.get(file)?.items;
  }

  /** Parses the files whose content has changed. Each edit is reported once. */
  takeEdits(): FileEdit[] {
    const edits: FileEdit[] = [];
    for (const [file, loading] of this.loadings.entries()) {
      const bytes = loading.content();
      if (bytes !== undefined && this.shared.load(file.path, bytes).tree === loading.tree) continue;
      edits.push({
        file,
        before: bytes === undefined ? undefined : loading.items,
        time: this.loadings.lastChangeOf(file),
      });
      loading.tree = file.tree;
      loading.items = structureOf(file.tree).items;
    }
    return edits;
  }
}
