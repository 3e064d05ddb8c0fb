/** All that project commands build up in one evaluation. Get it with `cmake.state(Project)`. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { Registry } from '../../interpreter/tables';
import { Undecided } from '../../interpreter/unknown';
import { PropertyDefinitions } from './definitions';
import { DirectoryModel } from './directory-model';
import { Doubts } from './doubts';
import { GlobalProperties } from './global-properties';
import { Properties } from './properties';
import { Alias, type Target } from './target';

export class Project {
  readonly global: GlobalProperties;
  readonly definitions: PropertyDefinitions;
  /** The targets and aliases that every directory sees. */
  readonly globalTargets: Registry<Target | Alias>;
  /** Every target and alias that was made, on any path, in order. */
  readonly everyTarget: Array<Target | Alias> = [];
  /** The names of what analysis could not add, or could not name. */
  readonly doubts: Readonly<Record<'target' | 'test' | 'directory', Doubts>>;
  private readonly models = new Map<Directory, DirectoryModel>();
  private readonly byPath: Registry<DirectoryModel>;
  private readonly installedFiles = new Map<string, Properties>();

  constructor(readonly cmake: Interpreter) {
    this.global = new GlobalProperties(cmake);
    this.definitions = new PropertyDefinitions(cmake);
    this.globalTargets = new Registry(cmake);
    this.byPath = new Registry(cmake);
    this.doubts = { target: new Doubts(cmake), test: new Doubts(cmake), directory: new Doubts(cmake) };
    this.models.set(cmake.topDirectory, new DirectoryModel(this, cmake.topDirectory, undefined));
    cmake.exists = (kind, name) => (kind === 'target' ? this.hasTarget(name) : this.hasTest(name));
  }

  get current(): DirectoryModel {
    return this.modelOf(this.cmake.directory);
  }

  /** Every directory that was entered, on any path. */
  get directories(): Iterable<DirectoryModel> {
    return this.models.values();
  }

  /** A directory that is met for the first time inherits from its parent. */
  modelOf(directory: Directory): DirectoryModel {
    let model = this.models.get(directory);
    if (model) return model;
    const parent = this.modelOf(directory.parent!);
    this.models.set(directory, (model = new DirectoryModel(this, directory, parent)));
    parent.record('SUBDIRECTORIES', directory.source);
    for (const path of [directory.source, directory.binary]) if (!this.byPath.has(path)) this.byPath.put(path, model);
    return model;
  }

  /** By its source or binary path. A relative one starts at the current source directory. */
  findDirectory(path: string): DirectoryModel | undefined {
    const { directory, topDirectory } = this.cmake;
    const full = collapsePath(this.cmake.known(path), directory.source);
    if (full === topDirectory.source || full === topDirectory.binary) return this.modelOf(topDirectory);
    return this.byPath.get(full) ?? this.missing('directory', full);
  }

  /** What a name means in the current directory. */
  findName(name: string): Target | Alias | undefined {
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

  installedFile(path: string): Properties {
    let properties = this.installedFiles.get(path);
    if (!properties) this.installedFiles.set(path, (properties = new Properties(this.cmake)));
    return properties;
  }

  /** Confirms that there is no such thing, or throws `Undecided` if analysis cannot tell. */
  missing(kind: keyof Project['doubts'], name: string): undefined {
    const { analyst } = this.cmake;
    if (analyst === undefined) return undefined;
    this.cmake.known(name);
    this.cmake.known(this.doubts[kind].about(name));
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
