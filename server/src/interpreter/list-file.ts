/** A parsed list file with its compiled statements, and the cache that keeps them between evaluations. */
import { type Block, type Item, structureOf } from '../syntax/blocks';
import { parse, parseCode } from '../syntax/parser';
import { reparseText } from '../syntax/reparse';
import type { CommandNode, Tree } from '../syntax/tree';
import { fromBytes, toBytes } from './bytes';
import { Call } from './call';
import type { Statement } from './frames';
import type { Interpreter } from './interpreter';
import { compileBlock } from './statements';

export class ListFile {
  tree: Tree;
  private bytes: string;
  /** Whether its tree's text differs from its bytes. */
  decoded: boolean;
  /** Only a file that may be edited keeps its calls by their nodes. */
  private calls: WeakMap<CommandNode, Call> | undefined;
  private compiled: readonly Statement[] | undefined = undefined;

  constructor(
    /** In bytes. For `cmake_language(EVAL)` it is the name that backtraces show. */
    readonly path: string,
    bytes: string,
    kind: 'editable' | 'file' | 'code',
  ) {
    const text = fromBytes(bytes);
    this.bytes = bytes;
    this.decoded = text !== bytes;
    this.tree = kind === 'code' ? parseCode(text) : parse(text);
    this.calls = kind === 'editable' ? new WeakMap() : undefined;
  }

  holds(bytes: string): boolean {
    return this.bytes === bytes;
  }

  /** Takes new content, keeping what is compiled for the commands that did not change. */
  update(bytes: string): void {
    const text = fromBytes(bytes);
    const decoded = text !== bytes;
    if (this.calls && decoded !== this.decoded) this.calls = new WeakMap();
    this.compiled = undefined;
    this.bytes = bytes;
    this.decoded = decoded;
    this.tree = reparseText(this.tree, text);
  }

  /** A piece of the tree's text as the bytes that the file has there. */
  toBytes(text: string): string {
    return this.decoded ? toBytes(text) : text;
  }

  get statements(): readonly Statement[] {
    return (this.compiled ??= this.compile(structureOf(this.tree).items));
  }

  /** For a file that runs once: each is compiled as its turn comes, and is garbage after that. */
  passingStatements(): Statement[] {
    return structureOf(this.tree).items.map((item) => new Passing(this, item));
  }

  compile(items: readonly Item[]): Statement[] {
    return items.map((item) => this.statementOf(item));
  }

  statementOf(item: Item): Statement {
    return item.kind === 'command' ? this.callOf(item) : compileBlock(item as Block, this);
  }

  callOf(node: CommandNode): Call {
    let call = this.calls?.get(node);
    if (call) return call;
    call = new Call(node, this);
    this.calls?.set(node, call);
    return call;
  }
}

class Passing implements Statement {
  constructor(
    private readonly file: ListFile,
    private readonly item: Item,
  ) {}

  run(cmake: Interpreter): void {
    this.file.statementOf(this.item).run(cmake);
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

export class ListFileCache {
  constructor(
    private readonly kind: 'editable' | 'file' = 'editable',
    private readonly files = new Map<string, { file: ListFile; user: symbol }>(),
    private readonly onLoad?: (file: ListFile) => void,
  ) {}

  /** The same cache, telling of each file that is loaded through it. */
  observed(onLoad: (file: ListFile) => void): ListFileCache {
    return new ListFileCache(this.kind, this.files, onLoad);
  }

  /** Takes a file up again for an evaluation that goes on. False if another has taken its place. */
  reclaim(file: ListFile, user: symbol): boolean {
    const entry = this.files.get(file.path);
    if (entry?.file === file) entry.user = user;
    return entry?.file === file;
  }

  /** `user` stands for one evaluation. A file that changes during it is parsed anew, since the old code may still run. */
  load(path: string, bytes: string, user: symbol): ListFile {
    let entry = this.files.get(path);
    if (!entry || (entry.user === user && !entry.file.holds(bytes))) {
      this.files.set(path, (entry = { file: new ListFile(path, bytes, this.kind), user }));
    } else if (!entry.file.holds(bytes)) {
      entry.file.update(bytes);
    }
    entry.user = user;
    this.onLoad?.(entry.file);
    return entry.file;
  }
}
