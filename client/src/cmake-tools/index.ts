/** Keeps the server told of the active configurations of the CMake Tools extension, when that is installed. */
import {
  type CancellationToken,
  type Disposable,
  type Event,
  type ExtensionContext,
  extensions,
  window,
  workspace,
} from 'vscode';
import type { CMakeToolsApi, CMakeToolsExtensionExports, Project, Version } from 'vscode-cmake-tools';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { LanguageServices } from './language-services';
import { projectsIn } from './projects';

const API_VERSION: Version.v5 = 5;
const KITS_AND_VARIANTS = '**/cmake-{kits.json,variants.json,variants.yaml}';

/** Newer than the published types. */
type Events = Partial<Project> & { readonly onConfigureResult?: Event<unknown> };

export class CMakeToolsFollower implements Disposable {
  private readonly refresher = new Refresher((token) => this.refresh(token));
  private readonly languageServices: LanguageServices;
  private readonly subscriptions: Disposable[];
  /** CMake Tools replaces a project when its source folder changes, so these are renewed with each refresh. */
  private projectSubscriptions: Disposable[] = [];
  private api: CMakeToolsApi | undefined = undefined;

  constructor(
    context: ExtensionContext,
    private readonly server: Server,
  ) {
    const { schedule } = this.refresher;
    this.languageServices = new LanguageServices(context);
    const files = workspace.createFileSystemWatcher(KITS_AND_VARIANTS);
    const events = [
      extensions.onDidChange,
      workspace.onDidChangeWorkspaceFolders,
      workspace.onDidGrantWorkspaceTrust,
      files.onDidChange,
      files.onDidCreate,
      files.onDidDelete,
      // CMake Tools has no event for a new variant, nor for the presets of a project that is not its active one.
      window.onDidChangeActiveTextEditor,
    ];
    this.subscriptions = [
      this.refresher,
      this.languageServices,
      files,
      ...events.map((event) => event(schedule)),
      workspace.onDidChangeConfiguration((change) => {
        if (this.api && change.affectsConfiguration('cmake.enableLanguageServices'))
          void this.languageServices.update();
        if (change.affectsConfiguration('cmake')) schedule();
      }),
    ];
    schedule();
  }

  dispose(): void {
    for (const subscription of [...this.subscriptions, ...this.projectSubscriptions]) subscription.dispose();
  }

  private async connect(): Promise<CMakeToolsApi | undefined> {
    const tools = extensions.getExtension<CMakeToolsExtensionExports>('ms-vscode.cmake-tools');
    // CMake Tools starts programs that the workspace names, so we do not start it in one that is not trusted.
    if (!tools || !workspace.isTrusted) return undefined;
    const exported = await tools.activate();
    if (this.api) return this.api;
    this.api = exported.getApi(API_VERSION);
    this.api.onActiveProjectChanged?.(this.refresher.schedule, undefined, this.subscriptions);
    void this.languageServices.update();
    return this.api;
  }

  private async refresh(token: CancellationToken): Promise<void> {
    try {
      const api = await this.connect();
      if (!api) return;
      const found = (await Promise.all((workspace.workspaceFolders ?? []).map((each) => projectsIn(api, each)))).flat();
      if (token.isCancellationRequested) return;
      this.watch(found.map(({ project }) => project));
      this.server.follow(found.flatMap(({ configuration }) => configuration ?? []));
    } catch (error) {
      this.server.client.warn('CMake Tools did not tell its configuration.', error, false);
    }
  }

  private watch(projects: readonly Events[]): void {
    const isFirst = this.projectSubscriptions.length === 0;
    for (const subscription of this.projectSubscriptions) subscription.dispose();
    this.projectSubscriptions = projects
      .flatMap((project) => [
        project.onCodeModelChanged,
        project.onSelectedConfigurationChanged,
        project.onConfigureResult,
      ])
      .flatMap((event) => event?.(this.refresher.schedule) ?? []);
    // A change while the first answers were awaited had no listener yet.
    if (isFirst && this.projectSubscriptions.length > 0) this.refresher.schedule();
  }
}
