/**
 * The compiled code of one interpreter. Trees are shared between interpreters, but compiled code refers to one
 * interpreter's variables and commands. A command is compiled when it first runs, and kept for as long as its node.
 */
import { type Block, type Item, structureOf } from '../syntax/blocks';
import type { CommandNode, Tree } from '../syntax/tree';
import { Call } from './call';
import type { Statement } from './frames';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import { compileBlock } from './statements';

export class Compiler {
  /** Only analysis has these, since only there does a file change while its old code is still of use. */
  private readonly calls: WeakMap<CommandNode, Call> | undefined;
  private readonly compiled = new WeakMap<Tree, readonly Statement[]>();

  constructor(private readonly cmake: Interpreter) {
    this.calls = cmake.log.isRecording ? new WeakMap() : undefined;
  }

  statementsOf(file: ListFile): readonly Statement[] {
    const { tree } = file;
    let statements = this.compiled.get(tree);
    if (!statements) this.compiled.set(tree, (statements = this.compile(file, structureOf(tree).items)));
    return statements;
  }

  /** For a file that runs once: each statement is compiled as its turn comes, and is garbage after that. */
  passingStatementsOf(file: ListFile): Statement[] {
    return structureOf(file.tree).items.map((item) => new PassingStatement(file, item));
  }

  compile(file: ListFile, items: readonly Item[]): Statement[] {
    return items.map((item) => this.statementOf(file, item));
  }

  statementOf(file: ListFile, item: Item): Statement {
    return item.kind === 'command' ? this.callOf(file, item) : compileBlock(item as Block, file, this);
  }

  callOf(file: ListFile, node: CommandNode): Call {
    let call = this.calls?.get(node);
    if (call) return call;
    call = new Call(node, file, this.cmake);
    this.calls?.set(node, call);
    return call;
  }

  /** Undefined if the command was never compiled. */
  findCall(node: CommandNode): Call | undefined {
    return this.calls?.get(node);
  }

  /** Lets an edited command take the place of the one that it was, with the record of that one's runs. */
  replace(call: Call, node: CommandNode): void {
    this.calls!.delete(call.node);
    this.calls!.set(node, call);
    call.become(node);
  }
}

class PassingStatement implements Statement {
  constructor(
    private readonly file: ListFile,
    private readonly item: Item,
  ) {}

  run(cmake: Interpreter): void {
    cmake.compiler.statementOf(this.file, this.item).run(cmake);
  }
}
