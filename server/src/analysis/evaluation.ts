/** A finished evaluation of a project or script, to ask questions of. */
import type { Binding } from '../interpreter/bindings';
import type { Interpreter } from '../interpreter/interpreter';
import type { ListFile } from '../interpreter/list-file';
import { isInside, joinPath } from '../interpreter/paths';
import type { Namespace } from '../syntax/references';
import type { CommandNode } from '../syntax/tree';
import type { Limit } from './budget';
import type { Configuration } from './configuration';
import { History } from './history';
import { Moment } from './moment';
import type { ReachedProblem, Recorder } from './recorder';
import type { Source } from './sources';
import type { Unknowns } from './unknowns';
import type { RecordedVisit } from './visit';

/** Indexing a file's visits pays from this many questions on. */
const SCANS_BEFORE_INDEX = 8;

const WRITTEN_BY_CMAKE = /\/CMakeFiles\/|\/CMake\w+Compiler\.cmake$/;

interface FileVisits {
  readonly file: ListFile;
  readonly visits: readonly RecordedVisit[];
  scans: number;
  byNode?: Map<CommandNode, RecordedVisit[]>;
}

export class Evaluation {
  /** In its final state: targets, commands and the cache can be looked up in it. */
  readonly cmake: Interpreter;
  readonly unknowns: Unknowns;
  readonly history: Readonly<Record<Namespace, History>>;
  readonly problems: readonly ReachedProblem[];
  readonly limits: readonly Limit[];
  /** The first error at which CMake certainly stops. */
  readonly stoppedAt: RecordedVisit | undefined;
  /** Whether code ran that could not be read, so that a missing command, target or variable proves nothing. */
  readonly hasRunUnknownCode: boolean;
  /** The commands that ran such code, or would have but for an error, in order. */
  readonly unknownCode: ReadonlyArray<RecordedVisit | undefined>;
  private files = new Map<string, FileVisits>();

  constructor(
    readonly configuration: Configuration,
    recorder: Recorder,
    /** The time up to which each source filled the cache, ascending. */
    private readonly sources: ReadonlyArray<readonly [Source, number]>,
    /** Set if evaluation ended at a limit, and not at the end. */
    readonly cutShort: Limit | undefined,
    loaded: Iterable<ListFile>,
  ) {
    const { cmake, journal } = recorder;
    const { normal, cached, environment } = cmake.variables;
    normal.reader = null;
    this.cmake = cmake;
    this.unknowns = recorder.unknowns;
    this.problems = recorder.problems;
    this.limits = cutShort ? [...recorder.limits, cutShort] : recorder.limits;
    this.stoppedAt = recorder.stoppedAt;
    this.hasRunUnknownCode = recorder.hasRunUnknownCode;
    this.unknownCode = recorder.unknownCode;
    this.history = {
      variable: new History(journal, normal),
      cache: new History(journal, cached),
      environment: new History(journal, environment),
    };
    for (const file of loaded) this.files.set(file.path, { file, visits: [], scans: 0 });
    for (const [file, visits] of recorder.visits) this.files.set(file.path, { file, visits, scans: 0 });
  }

  /** The same evaluation after `revise` has changed it, as a new object: whatever was cached for this one is outdated. */
  revised(): Evaluation {
    const revised = Object.assign(Object.create(Evaluation.prototype) as Evaluation, this);
    revised.files = new Map([...this.files].map(([path, { file, visits }]) => [path, { file, visits, scans: 0 }]));
    return revised;
  }

  /** The list files that ran, in the order of their first run. Paths are in bytes. */
  listFiles(): ListFile[] {
    return [...this.files.values()].map(({ file }) => file);
  }

  listFile(path: string): ListFile | undefined {
    return this.files.get(path)?.file;
  }

  /** Whether the file is a standard module, or one that CMake writes about the system and its compilers. */
  isCMakesOwn(path: string): boolean {
    return isInside(path, this.cmake.installation.root) || WRITTEN_BY_CMAKE.test(path);
  }

  /** Everything that ran in a file, in order, with the iterations of its loops. */
  visitsIn(path: string): readonly RecordedVisit[] {
    return this.files.get(path)?.visits ?? [];
  }

  /** Each time that a command ran, in order. The head of a loop counts when it reads its arguments. */
  visitsOf(path: string, node: CommandNode): RecordedVisit[] {
    return this.allVisitsOf(path, node).filter(({ iteration }) => iteration === 0);
  }

  /** Each iteration of the loop that `node` heads. */
  iterationsOf(path: string, node: CommandNode): RecordedVisit[] {
    return this.allVisitsOf(path, node).filter(({ iteration }) => iteration > 0);
  }

  before(visit: RecordedVisit): Moment {
    return new Moment(this, visit, visit.start);
  }

  /** For the head of a block, that is after the whole block. */
  after(visit: RecordedVisit): Moment {
    return new Moment(this, visit, visit.end < 0 ? Infinity : visit.end);
  }

  /** When all has run. Undefined if nothing did. */
  end(): Moment | undefined {
    const { kind, root } = this.configuration;
    const top = this.files.get(kind === 'project' ? joinPath(root, 'CMakeLists.txt') : root);
    const last = top?.visits.findLast(({ parent }) => parent === undefined);
    return last && new Moment(this, last, Infinity);
  }

  /** For a cache entry's binding without an origin. */
  initialSource(id: number, binding: Binding): Source {
    return this.sources.find(([, time]) => this.history.cache.bindingAt(id, time) === binding)?.[0] ?? 'CMake';
  }

  private allVisitsOf(path: string, node: CommandNode): readonly RecordedVisit[] {
    const entry = this.files.get(path);
    if (!entry) return [];
    if (entry.scans++ < SCANS_BEFORE_INDEX) return entry.visits.filter(({ call }) => call.node === node);
    entry.byNode ??= groupByNode(entry.visits);
    return entry.byNode.get(node) ?? [];
  }
}

function groupByNode(visits: readonly RecordedVisit[]): Map<CommandNode, RecordedVisit[]> {
  const byNode = new Map<CommandNode, RecordedVisit[]>();
  for (const visit of visits) {
    const group = byNode.get(visit.call.node);
    if (group) group.push(visit);
    else byNode.set(visit.call.node, [visit]);
  }
  return byNode;
}
