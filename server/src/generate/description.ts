/** What is told of a target in one configuration. Text is in bytes, and nothing here throws `Undecided`. */
import type { Target } from '../project/model';
import type { Visibility } from '../project/model/file-sets';
import type { Item } from './items';

export interface Source {
  /** Absolute. */
  readonly path: string;
  /** Undefined for a file that is not compiled, such as a header. */
  readonly language: string | undefined;
  /** Whether it is on disk, or was written while configuring. Undefined if analysis cannot tell. */
  readonly exists: boolean | undefined;
  /** Whether the build or the generate step makes it. */
  readonly generated: boolean;
  /** In a unity build, the generated source that includes it. Only that one is compiled. */
  readonly unityFile?: string;
}

/** An item of a list of libraries. */
export interface Library {
  /** As it was written. */
  readonly name: string;
  /** Undefined for a path, a flag or a name that is no target. */
  readonly target: Target | undefined;
  /** The feature of the `$<LINK_LIBRARY>` that it stands in. */
  readonly feature?: string;
}

export interface Dependency extends Library {
  readonly visibility: Visibility;
}

/** Sources that are compiled alike. */
export interface CompileGroup {
  readonly language: string;
  readonly sources: readonly string[];
  /** NAME or NAME=value. */
  readonly definitions: readonly Item[];
  readonly includeDirectories: readonly Item[];
  /** One argument each, unquoted. */
  readonly flags: readonly Item[];
}

export interface CompileCommand {
  /** The working directory. */
  readonly directory: string;
  readonly file: string;
  readonly output: string;
  /** The compiler comes first. */
  readonly arguments: readonly Item[];
}

/** What a target passes on to those that link it, with what it passes on of its own dependencies. */
export interface UsageRequirements {
  readonly definitions: readonly Item[];
  readonly includeDirectories: readonly Item[];
  readonly options: readonly Item[];
  readonly features: readonly Item[];
  readonly libraries: readonly Item[];
}

export interface TargetDescription {
  readonly target: Target;
  readonly name: string;
  /** As the TYPE property. */
  readonly type: string;
  /** Set if the target exists on only some undecided paths. It completes "That is not known because". */
  readonly conditional: string | undefined;
  /** Its file: none, one, or a conditional item for each possibility. */
  readonly output: readonly Item[];
  readonly sources: ReadonlyArray<Item<Source>>;
  /** What it names as its libraries: the edges of the link graph. */
  readonly dependencies: ReadonlyArray<Item<Dependency>>;
  readonly compile: readonly CompileGroup[];
  /** Libraries as the linker gets them. Empty for a target that is not linked, such as a static library. */
  readonly links: readonly Item[];
  readonly linkOptions: readonly Item[];
  readonly linkDirectories: readonly Item[];
  readonly interface: UsageRequirements;
  command(group: CompileGroup, source: string): CompileCommand;
}
