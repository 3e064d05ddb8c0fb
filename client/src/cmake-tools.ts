/** Tells the server which build folder the CMake Tools extension uses, when that is installed. */
import { type Event, type ExtensionContext, extensions, Uri } from 'vscode';
import { SELECT_CONFIGURATION, type SelectConfigurationParams } from '../../server/src/protocol';
import { Refresher } from './refresher';
import type { Server } from './server';

/** The part of its API that we use. Older releases lack some of it. */
interface CMakeTools {
  getApi(version: number): Api;
}

interface Api {
  readonly onActiveProjectChanged?: Event<unknown>;
  getProject(folder: Uri): Promise<Project | undefined>;
}

interface Project {
  readonly onCodeModelChanged?: Event<unknown>;
  readonly onSelectedConfigurationChanged?: Event<unknown>;
  getBuildDirectory?(): Promise<string | undefined>;
}

/** `onDidFindProject` gives the URIs of source folders. */
export function followCMakeTools(context: ExtensionContext, server: Server, onDidFindProject: Event<string>): void {
  /** What the server was last told, by project. */
  const reported = new Map<string, string | null>();
  /** CMake Tools may wrap a project anew for each caller, so each is listened to once, by its URI. */
  const watched = new Set<string>();
  let api: Api | undefined;

  const listen = (event: Event<unknown> | undefined): unknown =>
    event?.(refresher.schedule, undefined, context.subscriptions);

  async function report(project: string): Promise<void> {
    const found = await api?.getProject(Uri.parse(project));
    if (found && !watched.has(project)) {
      watched.add(project);
      listen(found.onCodeModelChanged);
      listen(found.onSelectedConfigurationChanged);
    }
    const cmakeToolsBuildDirectory = (await found?.getBuildDirectory?.()) || null;
    if (cmakeToolsBuildDirectory === reported.get(project)) return;
    reported.set(project, cmakeToolsBuildDirectory);
    server.tell(SELECT_CONFIGURATION, { project, cmakeToolsBuildDirectory } satisfies SelectConfigurationParams);
  }

  const refresher = new Refresher(async () => {
    const tools = extensions.getExtension<CMakeTools>('ms-vscode.cmake-tools');
    if (!tools || reported.size === 0) return;
    try {
      const exported = await tools.activate();
      if (!api) listen((api = exported.getApi(1)).onActiveProjectChanged);
      await Promise.all([...reported.keys()].map(report));
    } catch (error) {
      server.client.warn('CMake Tools did not name a build folder.', error, false);
    }
  });

  context.subscriptions.push(
    refresher,
    extensions.onDidChange(refresher.schedule),
    server.onDidStart(() => reported.clear()),
    onDidFindProject((project) => {
      if (reported.has(project)) return;
      reported.set(project, null);
      refresher.schedule();
    }),
  );
}
