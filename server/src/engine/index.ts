/** Analysis over open documents and the disk, by URI. The worker and the command line each drive one. */
import { tmpdir } from 'node:os';
import type { Position } from 'vscode-languageserver-types';
import { StillEvaluating } from '../analysis/evaluation';
import type { Reference } from '../analysis/reference';
import type { Disk } from '../analysis/surroundings';
import { choiceOf } from '../analysis/what-if';
import type { WhatIf } from '../what-if-protocol';
import { type ProjectFile, projectFileFor, withProjectFile } from './project-file';
import { Workspace } from './workspace';
import type { FeatureContext } from '../features/context';
import { DiskView } from '../host/disk-view';
import { toBytes } from '../interpreter/bytes';
import { fileIdentity } from '../interpreter/path-spelling';
import { toForwardSlashes } from '../interpreter/paths';
import type { SelectConfigurationParams } from '../protocol';
import type { Settings } from '../settings';
import { lastCommandUpTo } from '../syntax/lookup';
import { pathOfUri, standInPath, uriKey } from './uris';
import { WorkspaceFiles } from './files';
import type { Machine } from './machine';
import { Memory } from './memory';
import { References } from './references';
import { StoredResults } from './results';
import { realSurroundings } from './surroundings';
import { type Supervisor, Watchdog } from './watchdog';

export interface FolderSettings {
  readonly uri: string;
  readonly settings: Settings;
}

export class Engine {
  readonly workspace: Workspace;
  readonly files: WorkspaceFiles;
  readonly disk: Disk;
  /** The bundled documentation. */
  readonly reference: Reference;
  readonly references: References;
  readonly memory: Memory;
  readonly watchdog: Watchdog;
  private readonly view: DiskView;
  private readonly results: StoredResults;
  /** By `uriKey`, each with the URI by which it was opened. */
  private readonly openDocuments = new Map<string, { uri: string; path: string; bytes: string }>();

  constructor(
    readonly machine: Machine,
    supervisor: Supervisor = {},
  ) {
    const { bundles, clock } = machine;
    this.view = new DiskView(machine.disk);
    this.memory = new Memory(machine, {
      dropEvaluations: (usedBefore) => this.workspace.dropEvaluations(usedBefore),
      dropCaches: () => this.dropCaches(),
    });
    const watchdog = (this.watchdog = new Watchdog(clock, this.memory, supervisor));
    this.results = new StoredResults(this.view, () => this.workspace.folderPaths);
    const surroundings = realSurroundings(this.view, this.results, bundles, (root) => watchdog.watchEvaluation(root));
    this.disk = surroundings.disk;
    this.workspace = new Workspace(surroundings, () => this.files, clock, watchdog);
    this.files = new WorkspaceFiles(this.disk, this.workspace, watchdog);
    this.references = new References(
      bundles,
      (path) => this.files.isInWorkspace(this.disk.realPath(path) ?? path),
      watchdog,
    );
    this.reference = this.references.bundled;
  }

  configure(folders: readonly FolderSettings[], defaults: Settings): void {
    const local = folders.flatMap(({ uri, settings }) => {
      const path = pathOfUri(uri);
      return path ? [{ path: fileIdentity(this.disk, path), settings }] : [];
    });
    this.workspace.setFolders(local, defaults);
  }

  select({ project, preset, cmakeToolsBuildDirectory: folder, ...whatIf }: SelectConfigurationParams & WhatIf): void {
    this.workspace.choose(this.pathOf(project), {
      ...(preset !== undefined && { preset }),
      ...(folder !== undefined && { cmakeToolsBuildDirectory: folder ?? undefined }),
      ...choiceOf(whatIf),
    });
  }

  get openUris(): string[] {
    return [...this.openDocuments.values()].map(({ uri }) => uri);
  }

  /** Opens a document or replaces its text. Undefined closes it. */
  setText(uri: string, text: string | undefined): void {
    const path = this.pathOf(uri);
    const before = this.disk.read(path);
    const key = uriKey(uri);
    const opened = this.openDocuments.get(key)?.uri ?? uri;
    if (text === undefined) this.openDocuments.delete(key);
    else this.openDocuments.set(key, { uri: opened, path, bytes: toBytes(text) });
    // An editor may have one file open twice, in different letter case.
    const current = this.openDocuments.get(key) ?? [...this.openDocuments.values()].find((open) => open.path === path);
    if (current) {
      this.files.openUris.set(path, current.uri);
    } else {
      this.files.openUris.delete(path);
      this.view.invalidate(path);
    }
    this.view.setBuffer(path, current?.bytes);
    const after = this.disk.read(path);
    if (before === after) return;
    if (before === undefined || after === undefined) this.workspace.diskChanged();
    else this.workspace.contentChanged(path);
  }

  /** Returns whether that may change a value. */
  changedOnDisk(uris: readonly string[]): boolean {
    const paths = uris.flatMap((uri) => pathOfUri(uri) ?? []);
    // A new cache may be that of a build folder which was not there to be found.
    const matters = paths.filter((path) => this.view.invalidate(path) || path.endsWith('/CMakeCache.txt')).length > 0;
    if (matters) this.workspace.diskChanged();
    return matters;
  }

  /** Looks for changes on disk that nobody announced, and returns whether there were any. */
  revalidate(): boolean {
    const changed = [this.view.revalidate(), this.results.refresh(false)].includes(true);
    if (changed) this.workspace.diskChanged();
    return changed;
  }

  /** Says that a run has ended, or that stored results were removed. */
  resultsChanged(): void {
    this.results.refresh(true);
    // A run may also have changed files.
    this.view.revalidate();
    this.workspace.diskChanged();
  }

  /** Evaluation no longer waits for a slow pkg-config or Python. `listener` hears when values may have changed. */
  askInBackground(listener: () => void): void {
    this.results.onAnswer = () => {
      this.workspace.diskChanged();
      listener();
    };
  }

  projectFileFor(path: string): ProjectFile | undefined {
    return projectFileFor((each) => this.disk.read(each), path);
  }

  /** The identity of the file that a URI names. */
  pathOf(uri: string): string {
    const folder = (): string => this.workspace.folderPaths[0] ?? toForwardSlashes(toBytes(tmpdir()));
    const open = this.openDocuments.get(uriKey(uri));
    return open?.path ?? fileIdentity(this.disk, pathOfUri(uri) ?? standInPath(uri, folder()));
  }

  /**
   * Answers a question about one position as soon as evaluation has passed its line, or else once it has ended. Null if
   * the file has no context.
   */
  answerEarly<Answer>(uri: string, position: Position, answer: (context: FeatureContext) => Answer): Answer | null {
    try {
      const context = this.contextFor(uri, position);
      return context ? answer(context) : null;
    } catch (error) {
      if (!(error instanceof StillEvaluating)) throw error;
    }
    const context = this.contextFor(uri);
    return context ? answer(context) : null;
  }

  /**
   * Evaluates if need be: to the end, or perhaps only past the position. Undefined if the file cannot be read, or is too
   * large.
   */
  contextFor(uri: string, position?: Position): FeatureContext | undefined {
    const { files, workspace } = this;
    const own = this.pathOf(uri);
    const document = files.document(own);
    if (!document) return undefined;
    const node = position && lastCommandUpTo(document.tree, document.offsetAt(position));
    const evaluation = workspace.evaluationFor(own, node && { tree: document.tree, node });
    const path = evaluation ? workspace.spellingIn(evaluation, own) : own;
    if (path !== own) files.otherUris.set(path, uri);
    return {
      document: files.document(path)!,
      path,
      evaluation,
      files,
      settings: withProjectFile(workspace.settingsFor(own), this.projectFileFor(own)),
      reference: this.references.for(evaluation?.configuration),
      evaluationWith: (project, changes) => workspace.evaluationWith(project, changes),
      evaluationFor: (listFile) => workspace.evaluationFor(fileIdentity(this.disk, listFile)),
    };
  }

  private dropCaches(): void {
    this.references.forget();
    this.view.forget();
    this.workspace.dropCaches();
  }
}
