/** Opens a webview whose files are `media/NAME.html`, `media/NAME.css` and `dist/NAME.js`. */
import { readFileSync } from 'node:fs';
import { type ExtensionContext, Uri, ViewColumn, type WebviewPanel, window } from 'vscode';

/** Nothing of the project is in the markup. A page gets its data as a message. */
export function openPage(context: ExtensionContext, name: string, viewType: string, title: string): WebviewPanel {
  const inExtension = (file: string): Uri => Uri.joinPath(context.extensionUri, file);
  const localResourceRoots = ['dist', 'media'].map(inExtension);
  const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots };
  const panel = window.createWebviewPanel(viewType, title, ViewColumn.Beside, options);
  const { webview } = panel;
  const values: Record<string, string> = {
    origin: webview.cspSource,
    style: webview.asWebviewUri(inExtension(`media/${name}.css`)).toString(),
    script: webview.asWebviewUri(inExtension(`dist/${name}.js`)).toString(),
  };
  const markup = readFileSync(context.asAbsolutePath(`media/${name}.html`), 'utf8');
  webview.html = markup.replace(/\{\{(\w+)\}\}/g, (_, key: string) => values[key]);
  return panel;
}
