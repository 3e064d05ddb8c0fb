/** Targets and their aliases. */
import type { Call } from '../../interpreter/call';
import type { Directory } from '../../interpreter/directory';
import { backtraceOf, type BacktraceEntry, type Frame } from '../../interpreter/frames';
import type { DirectoryModel } from './directory-model';
import { Properties } from './properties';

export type TargetType =
  | 'EXECUTABLE'
  | 'STATIC_LIBRARY'
  | 'SHARED_LIBRARY'
  | 'MODULE_LIBRARY'
  | 'OBJECT_LIBRARY'
  | 'INTERFACE_LIBRARY'
  | 'UNKNOWN_LIBRARY'
  | 'UTILITY';

/** The command that gave something its name. */
export class Origin {
  readonly call: Call;
  readonly directory: Directory;
  private readonly frame: Frame;

  constructor({ project: { cmake }, directory }: DirectoryModel) {
    this.call = cmake.call!;
    this.frame = cmake.frame;
    this.directory = directory;
  }

  get backtrace(): BacktraceEntry[] {
    return backtraceOf(this.call, this.frame);
  }
}

export class Alias {
  readonly origin: Origin;

  constructor(
    owner: DirectoryModel,
    readonly name: string,
    readonly target: Target,
    readonly global: boolean,
  ) {
    this.origin = new Origin(owner);
  }
}

export class Target extends Properties {
  readonly origin: Origin;

  constructor(
    readonly owner: DirectoryModel,
    readonly name: string,
    readonly type: TargetType,
    readonly imported: boolean,
  ) {
    super(owner.project.cmake);
    this.origin = new Origin(owner);
    this.table.put('TYPE', type);
    this.table.put('NAME', name);
  }

  override inherited(name: string): string | undefined {
    return this.owner.project.definitions.isInherited('TARGET', name) ? this.owner.chained(name) : undefined;
  }
}
