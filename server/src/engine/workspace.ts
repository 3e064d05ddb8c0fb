/** Finds the project that each file belongs to, and keeps evaluations until something that they read changes. */
import { isDeepStrictEqual } from 'node:util';
import { surroundingsOf } from '../analysis/other-machine/sandbox';
import { toBytes } from '../interpreter/bytes';
import { ListFileCache } from '../interpreter/list-file';
import { pathStyle } from '../interpreter/path-style';
import { collapsePath, directoryOf, fileNameOf, isAbsolute, isInside, joinPath } from '../interpreter/paths';
import { readSettings, type Settings } from '../settings';
import { projectsNear, sourceFolderOf } from '../analysis/cmake-tools';
import {
  type Choice,
  type Configuration,
  configureProject,
  configureScript,
  type Situation,
} from '../analysis/configuration';
import type { Evaluation } from '../analysis/evaluation';
import { Evaluator } from '../analysis/evaluator';
import type { Sources } from '../analysis/lint/survey';
import type { Line } from '../analysis/progress';
import { unreachedMention } from '../analysis/reachability';
import type { Surroundings } from '../analysis/surroundings';
import { isTemplate } from '../analysis/templates';
import { type Caller, Callers } from '../analysis/unreached/callers';
import type { Clock } from './machine';
import type { Watchdog } from './watchdog';

export interface Folder {
  /** In bytes. */
  readonly path: string;
  readonly settings: Settings;
}

/** A project or script. */
interface Root {
  readonly evaluator: Evaluator;
  /** Something has changed that its configuration may follow from. */
  mayBeReconfigured: boolean;
  /** When a file's context last depended on it. */
  lastUsed: number;
}

/** Below a project's folder, the key of its second evaluation. No folder can have this name. */
const VARIANT = 'CMakeLists.txt/variant';

const PROJECT_COMMAND = /^\s*project\s*\(/im;

/** Whether a setting names a program of the workspace. A relative path is taken to. */
function leadsInto(folders: readonly Folder[], program: string): boolean {
  const path = toBytes(program);
  if (!isAbsolute(path)) return /[/\\]|^\./.test(path);
  return folders.some((folder) => isInside(collapsePath(path, '/').toLowerCase(), folder.path.toLowerCase()));
}

export class Workspace {
  readonly listFiles = new ListFileCache();
  private folders: readonly Folder[] = [];
  private defaults = readSettings({});
  private readonly choices = new Map<string, Choice>();
  /** By source folder, or by a script's path. */
  private readonly roots = new Map<string, Root>();
  private readonly callers: Callers;

  constructor(
    private readonly surroundings: Surroundings,
    sources: () => Sources,
    private readonly clock: Clock,
    private readonly watchdog: Pick<Watchdog, 'noteChange' | 'checkFeature'>,
  ) {
    this.callers = new Callers(surroundings.disk, sources);
  }

  setFolders(folders: readonly Folder[], defaults: Settings): void {
    const guarded = (settings: Settings): Settings =>
      !settings.trusted && leadsInto(folders, settings.cmakePath) ? { ...settings, cmakePath: '' } : settings;
    this.folders = folders.map(({ path, settings }) => ({ path, settings: guarded(settings) }));
    this.defaults = guarded(defaults);
    this.diskChanged();
  }

  get folderPaths(): string[] {
    return this.folders.map(({ path }) => path);
  }

  settingsFor(path: string): Settings {
    return this.folderOf(path)?.settings ?? this.defaults;
  }

  choose(project: string, choice: Choice): void {
    this.choices.set(project, { ...this.choices.get(project), ...choice });
    this.watchdog.noteChange();
    const root = this.roots.get(project);
    if (root) root.mayBeReconfigured = true;
  }

  /** The text of a file has changed that exists before and after. */
  contentChanged(path: string): void {
    this.watchdog.noteChange();
    this.callers.forget(path);
    for (const root of this.roots.values()) {
      root.mayBeReconfigured ||= root.evaluator.configuration.inputs.has(path);
      root.evaluator.noteChange('text');
    }
  }

  /** Anything on disk may have changed. Each evaluation is kept as far as what it has read is still the same. */
  diskChanged(): void {
    this.watchdog.noteChange();
    this.callers.forget();
    for (const root of this.roots.values()) {
      root.mayBeReconfigured = true;
      root.evaluator.noteChange('anything');
    }
  }

  /** Frees every evaluation. */
  clear(): void {
    this.watchdog.noteChange();
    this.callers.forget();
    this.roots.clear();
  }

  /** Frees the evaluations that were last used before the time. Returns how many. */
  dropEvaluations(usedBefore: number): number {
    const { size } = this.roots;
    for (const [path, { lastUsed }] of this.roots) if (lastUsed < usedBefore) this.roots.delete(path);
    return size - this.roots.size;
  }

  /** Frees the parsed files that no remaining project has use for. Call it when the view of the disk has been emptied. */
  dropCaches(): void {
    const roots = [...this.roots.keys()];
    this.listFiles.release((path) => !roots.some((root) => isInside(path, root)));
    this.diskChanged();
  }

  /**
   * The evaluation that gives a file its context: a project of CMake Tools that reaches it, else the outermost project
   * that does, else one that would in another configuration, else the file as a script. Undefined for a template.
   * Given a line of the file, it may be an evaluation that has only come past that line.
   */
  evaluationFor(path: string, line?: Line): Evaluation | undefined {
    const evaluation = isTemplate(path) ? undefined : this.findEvaluation(path, line);
    const root = evaluation && this.roots.get(evaluation.configuration.root);
    if (root) root.lastUsed = this.clock();
    evaluation?.watchQuestions(() => this.watchdog.checkFeature());
    return evaluation;
  }

  private findEvaluation(path: string, line: Line | undefined): Evaluation {
    const isDirectory = fileNameOf(path) === 'CMakeLists.txt';
    const own = isDirectory ? directoryOf(path) : undefined;
    const above = this.projectsAbove(path).filter((source) => source !== own);
    const named = this.cmakeToolsEvaluationFor(path, above, line);
    if (named) return named;
    // Unless the file starts a project, one that is loaded or at the top of the workspace may reach it from outside.
    const standsAlone = isDirectory && this.declaresProject(own!) && above.length === 0;
    const tops = standsAlone ? [] : this.topProjects();
    const loaded = standsAlone ? [] : [...this.roots.keys()].filter((source) => this.hasListFile(source));
    const tried: Evaluation[] = [];
    for (const source of new Set([...above, ...loaded, ...tops])) {
      // A directory that a project above has added is no project of its own.
      if (source === own || tried.some((outer) => outer.listFile(joinPath(source, 'CMakeLists.txt')))) continue;
      // A project that is asked only because it happens to be loaded is not kept loaded for that.
      const isNeeded = above.includes(source) || tops.includes(source);
      const evaluation = isNeeded
        ? this.evaluationOf('project', source, line)
        : this.rootAt('project', source).evaluator.evaluation(line);
      if (evaluation.listFile(this.spellingIn(evaluation, path))) return evaluation;
      tried.push(evaluation);
    }
    const skipping = tried.find((evaluation) => unreachedMention(evaluation, path));
    if (own === undefined) return skipping ?? this.evaluationOf('script', path, line, this.callers.of(path, tried));
    const parent =
      skipping ??
      tried.find(({ configuration }) => above.includes(configuration.root) && this.folderOf(configuration.root));
    return parent && (skipping || !this.declaresProject(own)) ? parent : this.evaluationOf('project', own, line);
  }

  /** CMake Tools may have been pointed at an inner project. A configuration that the user gave us for an outer one comes first. */
  private cmakeToolsEvaluationFor(
    path: string,
    above: readonly string[],
    line: Line | undefined,
  ): Evaluation | undefined {
    const settings = this.settingsFor(path);
    const hasOwn = (source: string): boolean => {
      const { preset = settings.preset } = this.choices.get(source) ?? {};
      return Boolean(preset || settings.buildDirectory);
    };
    for (const source of above.some(hasOwn) ? [] : projectsNear(settings, path).map(sourceFolderOf)) {
      const evaluation = this.hasListFile(source) ? this.evaluationOf('project', source, line) : undefined;
      if (evaluation?.listFile(this.spellingIn(evaluation, path))) return evaluation;
    }
    return undefined;
  }

  /** The path by which an evaluation knows a file. It differs from the file's own where a link led there. */
  spellingIn(evaluation: Evaluation, path: string): string {
    if (evaluation.listFile(path)) return path;
    const paths = evaluation.listFiles().map((file) => file.path);
    return this.leadingTo(path, paths)[0] ?? path;
  }

  /** Those of `paths` that lead to the same file as `path`, through links to folders or in another letter case. */
  private leadingTo(path: string, paths: readonly string[]): string[] {
    const { disk } = this.surroundings;
    const style = pathStyle(disk);
    const name = style.keyOf(fileNameOf(path));
    const real = disk.realPath(path);
    return paths.filter((other) => style.keyOf(fileNameOf(other)) === name && disk.realPath(other) === real);
  }

  /** The configuration that a project would have with other choices. */
  configurationWith(project: string, changes: Choice): Configuration {
    return this.configure('project', project, undefined, changes);
  }

  /** The finished evaluation of that. It lives beside the project's own, until another is asked for. */
  evaluationWith(project: string, changes: Choice): Evaluation {
    const root = this.keep(joinPath(project, VARIANT), this.configurationWith(project, changes));
    root.lastUsed = this.clock();
    const evaluation = root.evaluator.evaluation();
    evaluation.watchQuestions(() => this.watchdog.checkFeature());
    return evaluation;
  }

  private evaluationOf(kind: Configuration['kind'], path: string, line: Line | undefined, caller?: Caller): Evaluation {
    const root = this.rootAt(kind, path, caller);
    root.lastUsed = this.clock();
    return root.evaluator.evaluation(line);
  }

  /** With an evaluator for its configuration as that is now. */
  private rootAt(kind: Configuration['kind'], path: string, caller?: Caller): Root {
    const known = this.roots.get(path);
    if (known && !known.mayBeReconfigured && isDeepStrictEqual(known.evaluator.configuration.caller, caller))
      return known;
    return this.keep(path, this.configure(kind, path, caller));
  }

  private keep(key: string, configuration: Configuration): Root {
    const known = this.roots.get(key);
    const isSame = known && isDeepStrictEqual(known.evaluator.configuration, configuration);
    const evaluator = isSame
      ? known.evaluator
      : new Evaluator(configuration, surroundingsOf(configuration, this.surroundings), this.listFiles);
    const root = { evaluator, mayBeReconfigured: false, lastUsed: known?.lastUsed ?? -Infinity };
    this.roots.set(key, root);
    return root;
  }

  private configure(
    kind: Configuration['kind'],
    path: string,
    caller: Caller | undefined,
    changes?: Choice,
  ): Configuration {
    const situation: Situation = {
      settings: this.settingsFor(path),
      workspaceFolder: this.folderOf(path)?.path,
      choice: { ...this.choices.get(path), ...changes },
    };
    if (kind === 'project') return configureProject(this.surroundings, path, situation);
    return { ...configureScript(this.surroundings, path, situation), caller };
  }

  private folderOf(path: string): Folder | undefined {
    const around = this.folders.filter((folder) => isInside(path, folder.path));
    return around.sort((a, b) => b.path.length - a.path.length)[0];
  }

  private hasListFile(folder: string): boolean {
    return this.surroundings.disk.kindOf(joinPath(folder, 'CMakeLists.txt')) === 'file';
  }

  private declaresProject(folder: string): boolean {
    return PROJECT_COMMAND.test(
      (this.surroundings.disk.read(joinPath(folder, 'CMakeLists.txt')) ?? '').replace(/^\xef\xbb\xbf/, ''),
    );
  }

  /** Outermost first. Above the workspace, it goes only as far as it takes to find a `project()`. */
  private projectsAbove(path: string): string[] {
    const found: string[] = [];
    for (let folder = directoryOf(path); ; folder = directoryOf(folder)) {
      if (!this.folderOf(folder) && found.some((source) => this.declaresProject(source))) break;
      if (this.hasListFile(folder)) found.unshift(folder);
      if (directoryOf(folder) === folder || folder === '') break;
    }
    const declared = found.filter((source) => this.declaresProject(source));
    return declared.length > 0 && declared[0] === found[0]
      ? declared
      : [...new Set([...found.slice(0, 1), ...declared])];
  }

  /** The projects at the top of the workspace. */
  private topProjects(): string[] {
    const { disk } = this.surroundings;
    return this.folders.flatMap(({ path }) => {
      if (this.hasListFile(path)) return [path];
      const inside = disk
        .readDirectory(path)
        .map((name) => joinPath(path, name))
        .filter((folder) => this.hasListFile(folder));
      return inside.length <= MOST_SIDE_PROJECTS ? inside.filter((folder) => this.declaresProject(folder)) : [];
    });
  }
}

/** With more projects than this side by side, only those in use are searched for a shared file. */
const MOST_SIDE_PROJECTS = 8;
