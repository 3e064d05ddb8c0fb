/** A parsed list file, and the caches that keep one from being parsed again. */
import { parse, parseCode } from '../syntax/parser';
import { reparseText } from '../syntax/reparse';
import type { Tree } from '../syntax/tree';
import { fromBytes, toBytes } from './bytes';

export class ListFile {
  tree: Tree;
  private bytes: string;
  /** Whether its tree's text differs from its bytes. */
  private decoded: boolean;

  constructor(
    /** In bytes. For `cmake_language(EVAL)` it is the name that backtraces show. */
    readonly path: string,
    bytes: string,
    kind: 'file' | 'code' = 'file',
  ) {
    const text = fromBytes(bytes);
    this.bytes = bytes;
    this.decoded = text !== bytes;
    this.tree = kind === 'code' ? parseCode(text) : parse(text);
  }

  holds(bytes: string): boolean {
    return this.bytes === bytes;
  }

  /** Takes new content, keeping the nodes of the commands that did not change. */
  update(bytes: string): void {
    const text = fromBytes(bytes);
    const decoded = text !== bytes;
    // The same text may now stand for other bytes, and then nothing that was compiled from it holds.
    const isRecoded = decoded !== this.decoded && /[^\0-\x7f]/.test(decoded ? this.bytes : bytes);
    this.bytes = bytes;
    this.decoded = decoded;
    this.tree = isRecoded ? parse(text) : reparseText(this.tree, text);
  }

  /** A piece of the tree's text as the bytes that the file has there. */
  toBytes(text: string): string {
    return this.decoded ? toBytes(text) : text;
  }
}

const MOST_CODE_KEPT = 1 << 20;

/** The texts that `cmake_language(EVAL)` has run, so that a loop does not compile them again and again. */
export class CodeCache {
  private readonly files = new Map<string, ListFile | undefined>();
  private size = 0;

  load(path: string, code: string): ListFile {
    const kept = this.files.get(code);
    if (kept?.path === path) return kept;
    const file = new ListFile(path, code, 'code');
    if ((this.size += code.length) > MOST_CODE_KEPT) {
      this.files.clear();
      this.size = 0;
    }
    // Much code has values pasted in, and never comes again. So only its second coming is kept.
    this.files.set(code, this.files.has(code) ? file : undefined);
    return file;
  }
}

/** The files that a run has read. One that changes meanwhile is parsed anew, since its old code may still be running. */
export class FilesOfRun {
  private readonly files = new Map<string, ListFile>();

  load(path: string, bytes: string): ListFile {
    let file = this.files.get(path);
    if (!file?.holds(bytes)) this.files.set(path, (file = new ListFile(path, bytes)));
    return file;
  }
}

/** The files on disk and in the editor, which all evaluations and features share. An edit changes a file in place. */
export class ListFileCache {
  private readonly files = new Map<string, ListFile>();
  /** A released file that an evaluation still holds must stay the one that edits go to. */
  private readonly released = new Map<string, WeakRef<ListFile>>();

  find(path: string): ListFile | undefined {
    return this.files.get(path) ?? this.released.get(path)?.deref();
  }

  load(path: string, bytes: string): ListFile {
    let file = this.files.get(path);
    if (!file) {
      this.files.set(path, (file = this.find(path) ?? new ListFile(path, bytes)));
      this.released.delete(path);
    }
    if (!file.holds(bytes)) file.update(bytes);
    return file;
  }

  /** Lets the garbage collector have these files, once nothing else holds them. */
  release(isUnused: (path: string) => boolean): void {
    for (const [path, file] of this.files) {
      if (!isUnused(path)) continue;
      this.released.set(path, new WeakRef(file));
      this.files.delete(path);
    }
  }
}
