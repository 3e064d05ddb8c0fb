/** The panel that shows the link graph. client/webview/ has the page's script. */
import {
  type CancellationToken,
  type Disposable,
  type ExtensionContext,
  ViewColumn,
  type WebviewPanel,
  window,
} from 'vscode';
import { LINK_GRAPH, type LinkGraph, type TargetParams } from '../../../server/src/protocol';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import type { FromPage, ToPage } from './graph-messages';
import { openPage } from './page';

export class GraphPanel implements Disposable {
  /** The labels that the page shows. */
  drawn: readonly string[] = [];
  private panel: WebviewPanel | undefined = undefined;
  private isPageReady = false;
  private params: TargetParams = { uri: '' };
  private graph: LinkGraph | undefined = undefined;
  /** What the page has yet to be told to focus on. */
  private focus: ToPage['focus'] = undefined;
  private readonly refresher = new Refresher((token) => this.refresh(token));
  private readonly listener: Disposable;

  constructor(
    private readonly context: ExtensionContext,
    private readonly server: Server,
  ) {
    this.listener = server.onDidEvaluate(this.refresher.schedule);
  }

  async show({ uri, target }: TargetParams): Promise<void> {
    this.params = { uri, target };
    this.focus = target ?? null;
    if (this.panel) this.panel.reveal();
    else this.open();
    await this.refresher.runNow();
  }

  dispose(): void {
    for (const each of [this.panel, this.refresher, this.listener]) each?.dispose();
  }

  private open(): void {
    const panel = (this.panel = openPage(this.context, 'link-graph', 'cmakeLens.linkGraph', 'Link Graph'));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidChangeViewState(this.refresher.schedule);
    panel.onDidDispose(() => {
      this.panel = this.graph = undefined;
      this.isPageReady = false;
      this.drawn = [];
    });
  }

  private async refresh(token: CancellationToken): Promise<void> {
    if (!this.isPageReady || !this.panel?.visible) return;
    const answer = await this.server.ask<LinkGraph | null>(LINK_GRAPH, this.params, token);
    if (answer === undefined) return;
    const graph = answer ?? { title: '', nodes: [], edges: [] };
    const isNew = drawnPart(graph) !== (this.graph && drawnPart(this.graph));
    this.graph = graph;
    if (!isNew && this.focus === undefined) return;
    const message: ToPage = { graph, focus: this.focus };
    this.focus = undefined;
    await this.panel?.webview.postMessage(message);
  }

  private receive(message: FromPage): void {
    if (message.type === 'drawn') this.drawn = message.names;
    else if (message.type === 'open') this.goTo(message.id);
    else {
      // The page also starts again when it is moved to another window.
      this.isPageReady = true;
      this.focus ??= null;
      this.refresher.schedule();
    }
  }

  private goTo(id: string): void {
    const location = this.graph?.nodes.find((node) => node.id === id)?.location;
    if (!location) return;
    const { uri, range } = this.server.client.protocol2CodeConverter.asLocation(location);
    const viewColumn = this.panel?.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
    void window.showTextDocument(uri, { selection: range.with({ end: range.start }), viewColumn, preserveFocus: true });
  }
}

/** An edit that only moves a target's line needs no new layout. */
function drawnPart(graph: LinkGraph): string {
  return JSON.stringify(graph, (key, value: unknown) => (key === 'location' ? undefined : value));
}
