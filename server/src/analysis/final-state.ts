/** What an evaluation has made by its end: commands, targets, the cache and generated files. Names are in bytes. */
import { isGeneratedFile } from '../commands/files/generate';
import { Generation } from '../generate/generation';
import type { TargetDescriptions } from '../generate/target-descriptions';
import type { Command } from '../interpreter/command';
import { HostError } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import type { Notice } from '../interpreter/newer-release';
import { Undecided } from '../interpreter/unknown';
import { type Alias, mayBeGenerated, mayBeUnnamedTarget, Project, type Target } from '../project/model';
import { runsInCompilerChecks } from '../project/toolchain-files';
import { PathExplorer } from './path-explorer';
import type { Unknowns } from './unknowns';

export class FinalState {
  private byName: Map<string, Array<Target | Alias>> | undefined = undefined;
  private generated: Generation | undefined = undefined;

  constructor(
    private readonly cmake: Interpreter,
    private readonly unknowns: Unknowns,
    /** Why targets and their properties may be missing, if they may. */
    private readonly incompleteness: () => string | undefined,
    /** Lets the watchdog end work on the generate step. */
    private readonly checkpoint: () => void,
  ) {}

  /** What the generate step works from. */
  get generation(): Generation {
    return (this.generated ??= new Generation(this.cmake, new PathExplorer(this.unknowns), this.checkpoint));
  }

  /** How the targets are compiled and linked. Without `config`, for the build type or the first configuration. */
  targetDescriptions(config?: string): TargetDescriptions {
    const { generation } = this;
    // Loaded on demand, since most evaluations are never asked.
    const { TargetDescriptions } =
      require('../generate/target-descriptions') as typeof import('../generate/target-descriptions');
    return generation.remember(
      this,
      `descriptions ${config}`,
      () => new TargetDescriptions(generation, config, this.incompleteness()),
    );
  }

  command(lowerName: string): Command | undefined {
    return this.cmake.commands.find(lowerName);
  }

  /** In lower case, sorted. */
  commandNames(): string[] {
    return this.cmake.commands.names();
  }

  /** The targets and aliases that were made on any path, in any directory, in order. */
  targets(): Array<Target | Alias> {
    return this.cmake.state(Project).everyTarget.all();
  }

  /** The same by name. Undecided branches may each make one of a name. */
  targetsByName(): ReadonlyMap<string, ReadonlyArray<Target | Alias>> {
    if (this.byName) return this.byName;
    const byName = new Map<string, Array<Target | Alias>>();
    for (const target of this.targets()) byName.set(target.name, [...(byName.get(target.name) ?? []), target]);
    return (this.byName = byName);
  }

  /** Whether a command whose arguments analysis did not know may have made a target of that name. */
  mayBeUnnamedTarget(name: string): boolean {
    return mayBeUnnamedTarget(this.cmake, name);
  }

  /** Whether the file exists, or configuring or building may make it. */
  mayHaveFile(path: string): boolean {
    const { cmake } = this;
    try {
      return cmake.host.kindOf(path) !== undefined || mayBeGenerated(cmake, path) || isGeneratedFile(cmake, path);
    } catch (error) {
      if (error instanceof Undecided || error instanceof HostError) return true;
      throw error;
    }
  }

  /** Whether CMake runs the file again in the project of each compiler check, as it does a toolchain file. */
  runsInCompilerChecks(path: string): boolean {
    return runsInCompilerChecks(this.cmake, path);
  }

  /** Whether anything read or declared the cache entry. */
  wasUsed(entry: string): boolean {
    return this.cmake.cache.wasUsed(entry);
  }

  /** A property of a cache entry, such as STRINGS. It may hold placeholders. */
  cacheProperty(entry: string, property: string): string | undefined {
    return this.cmake.cache.rawProperty(entry, property);
  }

  /** The cache entries that something read or declared, sorted. */
  usedCacheEntries(): string[] {
    return this.cmake.variables.names('cache').filter((name) => this.wasUsed(name));
  }

  /** About the first construct that only a CMake newer than the interpreter may know. */
  get newerNotice(): Notice | undefined {
    return this.cmake.newer?.notice.value;
  }

  /** Whether the CMake in use may have built-in commands of which nothing tells. */
  get mayHaveUnlistedCommands(): boolean {
    return this.cmake.newer?.isDocumented === false;
  }

  get exitCode(): number | undefined {
    return this.cmake.exitCode;
  }
}
