/** The Targets view, the view of how one file is compiled, and the command that opens the link graph. */
import path from 'node:path';
import { commands, env, type ExtensionContext, Uri, window, workspace } from 'vscode';
import {
  COMPILATION_ROWS,
  GRAPH_COMMAND,
  type Row,
  type RowsAnswer,
  TARGET_ROWS,
  type TargetParams,
} from '../../../server/src/protocol';
import { currentEditor } from '../documents';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { GraphPanel } from './link-graph';
import { RowTree } from './row-tree';

const TARGETS_VIEW = 'cmakeLens.targets';
const COMPILATION_VIEW = 'cmakeLens.compilation';
const NO_PROJECT = 'Open a file of a CMake project to see its targets.';

export interface TargetViews {
  readonly targets: RowTree;
  readonly compilation: RowTree;
  readonly graph: GraphPanel;
}

/** The file whose project is shown: the latest CMake file, and before there is one, the workspace's top list file. */
class ProjectFile {
  private latest: string | undefined = undefined;

  get uri(): string | undefined {
    const opened = currentEditor()?.document.uri;
    if (opened?.scheme === 'file') this.latest = opened.toString();
    const [folder] = workspace.workspaceFolders ?? [];
    return this.latest ?? (folder && Uri.joinPath(folder.uri, 'CMakeLists.txt').toString());
  }
}

function showTargets(context: ExtensionContext, server: Server, project: ProjectFile): RowTree {
  let uri: string | undefined;
  const tree = new RowTree(TARGETS_VIEW, async (target) => {
    const answer = await server.ask<RowsAnswer | null>(TARGET_ROWS, { uri, target });
    return answer?.rows ?? [];
  });
  const refresher = new Refresher(async (token) => {
    const wanted = project.uri;
    if (!tree.view.visible) return;
    if (uri === undefined) tree.show([], 'Evaluating…');
    const answer =
      wanted === undefined ? null : await server.ask<RowsAnswer | null>(TARGET_ROWS, { uri: wanted }, token);
    if (answer === undefined) return;
    uri = wanted;
    tree.view.description = answer?.title;
    tree.show(answer?.rows ?? [], answer ? answer.note : NO_PROJECT);
  });
  context.subscriptions.push(
    tree,
    refresher,
    tree.view.onDidChangeVisibility(refresher.schedule),
    server.onDidStart(refresher.schedule),
    server.onDidEvaluate(refresher.schedule),
    window.onDidChangeActiveTextEditor(() => project.uri !== uri && refresher.schedule()),
    commands.registerCommand('cmakeLens.showTargets', () => commands.executeCommand(`${TARGETS_VIEW}.focus`)),
  );
  return tree;
}

function showCompilations(context: ExtensionContext, server: Server): RowTree {
  const tree = new RowTree(COMPILATION_VIEW);
  let file: Uri | undefined;
  const refresher = new Refresher(async (token) => {
    if (!file) return;
    const name = path.posix.basename(file.path);
    const answer = await server.ask<RowsAnswer | null>(COMPILATION_ROWS, { uri: file.toString() }, token);
    if (answer === undefined) return;
    tree.view.description = [name, answer?.title].filter(Boolean).join(' · ');
    tree.show(answer?.rows ?? [], answer ? answer.note : `${name} is in no CMake project.`, name);
  });

  async function explain(given?: Uri): Promise<void> {
    const chosen = given instanceof Uri ? given : window.activeTextEditor?.document.uri;
    if (chosen?.scheme !== 'file') return void window.showInformationMessage('Open a saved source file first.');
    file = chosen;
    await commands.executeCommand('setContext', 'cmakeLens.hasCompilation', true);
    await commands.executeCommand(`${COMPILATION_VIEW}.focus`);
    await window.withProgress({ location: { viewId: COMPILATION_VIEW } }, () => refresher.runNow());
  }

  context.subscriptions.push(
    tree,
    refresher,
    commands.registerCommand('cmakeLens.showCompilation', explain),
    server.onDidEvaluate(() => tree.view.visible && refresher.schedule()),
    tree.view.onDidChangeVisibility(({ visible }) => visible && refresher.schedule()),
  );
  return tree;
}

export function showTargetViews(context: ExtensionContext, server: Server): TargetViews {
  const project = new ProjectFile();
  const graph = new GraphPanel(context, server);

  /** A hover's link gives `TargetParams`, and a row of the Targets view gives itself. */
  async function showGraph(argument?: Partial<TargetParams> & { row?: Row }): Promise<void> {
    const uri = argument?.uri ?? project.uri;
    if (uri === undefined) return void window.showInformationMessage(NO_PROJECT);
    await graph.show({ uri, target: argument?.row?.target ?? argument?.target });
  }

  context.subscriptions.push(
    graph,
    commands.registerCommand(GRAPH_COMMAND, showGraph),
    commands.registerCommand('cmakeLens.copyRow', ({ row }: { row: Row }) =>
      env.clipboard.writeText(row.copy ?? row.label),
    ),
    // The title bar of a view passes the selected row, which its button does not mean.
    commands.registerCommand('cmakeLens.showWholeLinkGraph', () => showGraph()),
  );
  return { targets: showTargets(context, server, project), compilation: showCompilations(context, server), graph };
}
