/** The panel that shows a profile. client/webview/profile.ts is the page's script. */
import { type Disposable, type ExtensionContext, Range, Uri, ViewColumn, type WebviewPanel, window } from 'vscode';
import { asPlainText } from '../text';
import { openPage } from '../views/page';
import { LineCosts } from './line-costs';
import type { FromPage, ToPage } from './messages';

export class ProfilePanel implements Disposable {
  /** The labels of the frames that the page has drawn. */
  drawn: readonly string[] = [];
  readonly lineCosts = new LineCosts();
  private panel: WebviewPanel | undefined = undefined;
  private shown: ToPage | undefined = undefined;

  constructor(private readonly context: ExtensionContext) {}

  show(shown: ToPage): void {
    this.shown = shown;
    this.lineCosts.show(shown.profile);
    if (!this.panel) return this.open();
    this.panel.reveal();
    void this.panel.webview.postMessage(shown);
  }

  dispose(): void {
    this.panel?.dispose();
    this.lineCosts.dispose();
  }

  private open(): void {
    const panel = (this.panel = openPage(this.context, 'profile', 'cmakeLens.profile', 'Profile'));
    panel.webview.onDidReceiveMessage((message: FromPage) => {
      if (message.type === 'drawn') this.drawn = message.frames;
      else if (message.type === 'open') void this.goTo(message.location.file, message.location.line);
      else void panel.webview.postMessage(this.shown);
    });
    panel.onDidDispose(() => {
      this.panel = this.shown = undefined;
      this.drawn = [];
      this.lineCosts.show(undefined);
    });
  }

  private async goTo(file: number, line: number): Promise<void> {
    const address = this.shown?.profile.files[file];
    if (address === undefined) return;
    const uri = Uri.parse(address);
    const viewColumn = this.panel?.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
    const selection = new Range(line - 1, 0, line - 1, 0);
    try {
      await window.showTextDocument(uri, { selection, viewColumn, preserveFocus: true });
    } catch {
      const message = `${uri.fsPath} cannot be opened. It may be gone, or the profile may be from another machine.`;
      void window.showWarningMessage(asPlainText(message));
    }
  }
}
