/** All that project commands build up in one evaluation. Get it with `cmake.state(Project)`. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { projectPath } from '../../interpreter/path-spelling';
import { Recorded, RecordedList, RecordedMap } from '../../interpreter/recorded';
import { Registry, Table } from '../../interpreter/tables';
import { Undecided } from '../../interpreter/unknown';
import { PropertyDefinitions, type PropertyScope } from './definitions';
import { DirectoryModel } from './directory-model';
import { UncertainNames } from './uncertain-names';
import { GlobalProperties, InstalledFile } from './global-properties';
import { GrowingList } from './growing-list';
import { Alias, type Target } from './target';
import { anything } from './unknowns';

const KINDS = ['target', 'test', 'directory', 'export set', 'generated file', 'property definition'] as const;
type Kind = (typeof KINDS)[number];

export class Project {
  readonly global: GlobalProperties;
  readonly definitions: PropertyDefinitions;
  /** The targets and aliases that every directory sees. */
  readonly globalTargets: Registry<Target | Alias>;
  /** Every target and alias that was made, on any path, in order. */
  readonly everyTarget: RecordedList<Target | Alias>;
  /** By full path: the outputs and byproducts of custom commands, and the files that are marked GENERATED. */
  readonly generatedFiles: Table;
  readonly installComponents: GrowingList;
  /** The names of what analysis could not add, or could not name. */
  readonly uncertainNames: Readonly<Record<Kind, UncertainNames>>;
  private readonly uncertainProperties: UncertainNames;
  /** Those of them that may have lost items, and not just gained some. */
  private readonly replacedProperties: UncertainNames;
  private readonly models: RecordedMap<Directory, DirectoryModel>;
  private readonly modelCount: Recorded<number>;
  private readonly byPath: Registry<DirectoryModel>;
  readonly installedFiles: RecordedMap<string, InstalledFile>;

  constructor(readonly cmake: Interpreter) {
    this.everyTarget = new RecordedList(cmake);
    this.uncertainProperties = new UncertainNames(cmake);
    this.replacedProperties = new UncertainNames(cmake);
    this.models = new RecordedMap(cmake);
    this.modelCount = new Recorded(cmake, 1);
    this.installedFiles = new RecordedMap(cmake);
    this.global = new GlobalProperties(this);
    this.definitions = new PropertyDefinitions(cmake);
    this.globalTargets = new Registry(cmake);
    this.byPath = new Registry(cmake);
    this.generatedFiles = new Table(cmake);
    this.installComponents = new GrowingList(cmake);
    this.uncertainNames = Object.fromEntries(KINDS.map((kind) => [kind, new UncertainNames(cmake)])) as Record<
      Kind,
      UncertainNames
    >;
    this.models.set(cmake.topDirectory, new DirectoryModel(this, cmake.topDirectory, undefined, 0));
    cmake.existenceTest.set((kind, name) => (kind === 'target' ? this.hasTarget(name) : this.hasTest(name)));
  }

  get current(): DirectoryModel {
    return this.modelOf(this.cmake.directory);
  }

  /** A directory that is met for the first time inherits from its parent. */
  modelOf(directory: Directory): DirectoryModel {
    let model = this.models.get(directory);
    if (model) return model;
    const parent = this.modelOf(directory.parent!);
    const number = this.modelCount.value;
    this.modelCount.set(number + 1);
    model = this.models.obtain(directory, () => new DirectoryModel(this, directory, parent, number));
    parent.subdirectories.add(directory.source, directory.binary);
    for (const path of [directory.source, directory.binary]) if (!this.byPath.has(path)) this.byPath.put(path, model);
    return model;
  }

  /** By its source or binary path. A relative one starts at the current source directory. */
  findDirectory(path: string): DirectoryModel | undefined {
    const { directory, topDirectory } = this.cmake;
    const full = projectPath(this.cmake, this.cmake.known(path), directory.source);
    if (full === topDirectory.source || full === topDirectory.binary) return this.modelOf(topDirectory);
    return this.byPath.get(full) ?? this.missing('directory', full);
  }

  /** What a name means in the current directory. */
  findName(given: string): Target | Alias | undefined {
    const name = this.cmake.known(given);
    return this.peekName(name) ?? this.missing('target', name);
  }

  /** The same, for a name that is about to be used: only what is sure to exist can clash with it. */
  peekName(name: string): Target | Alias | undefined {
    for (let model: DirectoryModel | undefined = this.current; model; model = model.parent) {
      const local = model.localTargets.get(name);
      if (local) return local;
    }
    return this.globalTargets.get(name);
  }

  /** Follows an alias. */
  findTarget(name: string): Target | undefined {
    const found = this.findName(name);
    return found instanceof Alias ? found.target : found;
  }

  add(target: Target | Alias, global: boolean): void {
    this.everyTarget.push(target);
    (global ? this.globalTargets : this.current.localTargets).put(target.name, target);
  }

  /** Before CMP0118, marking a file by hand counts only in that directory. */
  isGeneratedEverywhere(path: string): boolean {
    return this.generatedFiles.get(path) === 'everywhere';
  }

  installedFile(path: string): InstalledFile {
    return this.installedFiles.obtain(path, () => new InstalledFile(this, path));
  }

  /** In analysis: the property may now hold anything, or with `onlyAdds`, anything more. Names may have placeholders. */
  mayHaveSet(scope: PropertyScope, owner: string, property: string, unknown: string, onlyAdds = false): void {
    if (!onlyAdds) this.replacedProperties.add(`${scope}\n${owner}\n${property}`, unknown);
    this.uncertainProperties.add(`${scope}\n${owner}\n${property}`, anything(this.cmake, unknown));
  }

  mayHaveReplaced(scope: PropertyScope, owner: string, property: string): boolean {
    return this.replacedProperties.reasonFor(`${scope}\n${owner}\n${property}`) !== undefined;
  }

  unknownChangeOf(scope: PropertyScope, owner: string, property: string): string | undefined {
    return this.uncertainProperties.isEmpty
      ? undefined
      : this.uncertainProperties.reasonFor(`${scope}\n${owner}\n${property}`);
  }

  /** Confirms that there is no such thing, or throws `Undecided` if analysis cannot tell. */
  missing(kind: Kind, name: string): undefined {
    const { analyst } = this.cmake;
    if (analyst === undefined) return undefined;
    this.cmake.known(this.uncertainNames[kind].reasonFor(name));
    if (analyst.hasRunUnknownCode) throw new Undecided(`code that could not be read may add the ${kind} "${name}"`);
    return undefined;
  }

  private hasTarget(name: string): boolean {
    for (let model: DirectoryModel | undefined = this.current; model; model = model.parent) {
      if (model.localTargets.has(name)) return true;
    }
    return this.globalTargets.has(name) || (this.missing('target', name) ?? false);
  }

  private hasTest(name: string): boolean {
    return this.current.tests.has(name) || (this.missing('test', name) ?? false);
  }
}
