/**
 * The places from which an evaluation can go on after an edit, so that what came before need not run again. They lie
 * between the top-level commands of a list file, if nothing but `include()`, `add_subdirectory()` and decided `if()`s
 * led there.
 */
import { builtInCommands } from '../commands';
import type { Remainder } from '../interpreter/analyst';
import type { Call } from '../interpreter/call';
import type { Frame } from '../interpreter/frames';
import type { ListFile } from '../interpreter/list-file';
import { headOf, structureOf } from '../syntax/blocks';
import { lastIndexAtMost } from '../syntax/lookup';
import type { CommandNode } from '../syntax/tree';
import type { Recorder } from './recorder';
import type { RecordedVisit } from './visit';

/** One run of a list file that evaluation can go back into. */
export interface FileRun {
  readonly file: ListFile;
  /** The command that runs it. Undefined for the first file. */
  readonly visit: RecordedVisit | undefined;
  /** What that has left to do afterwards, outermost first. */
  readonly remainders: readonly Remainder[];
  /** The top-level command or block that it was reached from. */
  readonly outer: Place | undefined;
  /** The first item that can have a checkpoint in or before it. */
  readonly first: number;
}

/** One of the top-level commands and blocks of a file. */
export interface Place {
  readonly run: FileRun;
  readonly index: number;
}

/** It lies just before its place. */
export interface Checkpoint extends Place {
  /** Makes the evaluation's state that of this moment. */
  rewind(): void;
}

/** Running this many commands again costs less than keeping a checkpoint before each. */
const SPACING = 16;

/** The top-level command or block that holds a command of the file. */
function indexIn({ tree }: ListFile, node: CommandNode): number {
  return lastIndexAtMost(structureOf(tree).items, node.start, (item) => headOf(item).start);
}

/** If the first file loses its `project()`, CMake makes one up ahead of its first line. */
function afterProject(file: ListFile): number {
  const project = file.tree.nodes.find((node) => node.kind === 'command' && node.lowerName === 'project');
  return indexIn(file, project as CommandNode) + 1;
}

export class Checkpoints {
  /** In order. */
  readonly all: Checkpoint[] = [];
  /** The number of visits from which the next one is wanted. */
  due = 0;
  private readonly runs = new WeakMap<Frame, FileRun>();
  /** Whose remainders are being noted. Null for nobody's. */
  private noting: RecordedVisit | undefined | null = null;
  private remainders: Remainder[] = [];
  /** The commands whose first file has begun. Only `subdirs()` brings one a second, and that has no checkpoints. */
  private readonly started = new WeakSet<RecordedVisit>();

  constructor(
    private readonly recorder: Recorder,
    private readonly mayBeEdited: (file: ListFile) => boolean,
  ) {}

  /** Call it when the first file is about to run. */
  start(): void {
    this.noting = undefined;
    this.remainders = [];
  }

  noteRemainder(remainder: Remainder): void {
    const { visit } = this.recorder;
    if (visit !== undefined && visit !== this.noting && !this.started.has(visit)) {
      this.noting = visit;
      this.remainders = [];
    }
    if (visit === this.noting) this.remainders.push(remainder);
  }

  noteListFile(file: ListFile): void {
    const { visit, cmake, paths } = this.recorder;
    if (visit !== this.noting) return;
    this.noting = null;
    if (visit) this.started.add(visit);
    const outer = visit && this.placeOf(visit);
    if ((visit && !outer) || paths.undecided || !this.mayBeEdited(file)) return;
    const first = !visit && cmake.mode === 'project' ? afterProject(file) : 0;
    this.runs.set(cmake.frame, { file, visit, remainders: this.remainders, outer, first });
    this.due = 0;
  }

  /** Takes one before the command, if that is a place for one. */
  offer(call: Call): void {
    const { recorder } = this;
    const { cmake } = recorder;
    const run = cmake.frame.kind === 'function' ? undefined : this.runs.get(cmake.frame);
    if (!run || run.visit !== recorder.visit || !cmake.plain || recorder.paths.undecided) return;
    const index = indexIn(run.file, call.node);
    if (index < run.first || headOf(structureOf(run.file.tree).items[index]) !== call.node) return;
    this.all.push({ run, index, rewind: recorder.bookmark() });
    this.due = recorder.count + SPACING;
  }

  /** Goes back to the last one, which will be taken anew. */
  rewind(): Checkpoint {
    const checkpoint = this.all.pop()!;
    checkpoint.rewind();
    this.noting = null;
    this.due = 0;
    return checkpoint;
  }

  /** Undefined unless evaluation can come out of this command's file the way that it went in. */
  private placeOf(visit: RecordedVisit): Place | undefined {
    const run = this.runs.get(visit.frame);
    const command = this.recorder.cmake.commands.peek(visit.call.commandId);
    if (!run || visit.call.deferral || !visit.isPlain) return undefined;
    if (command !== builtInCommands.include && command !== builtInCommands.add_subdirectory) return undefined;
    for (let around = visit.parent; around !== run.visit; around = around!.parent) {
      if (around?.result !== true || !around.isPlain || around.call.node.lowerName === 'while') return undefined;
    }
    const index = indexIn(run.file, visit.call.node);
    return index >= run.first ? { run, index } : undefined;
  }
}
