/** Shows time and count beside each costly line of a profile. */
import {
  type DecorationOptions,
  type Disposable,
  MarkdownString,
  Range,
  type TextDocument,
  type TextEditor,
  ThemeColor,
  Uri,
  window,
  workspace,
} from 'vscode';
import type { Profile, ProfileEntry } from '../../../server/src/profile-protocol';
import { formatCount, formatParts, formatTime } from './format';

/** A line that takes this share of the run stands out. */
const HOT_SHARE = 0.05;

function keyOf(uri: Uri): string {
  return process.platform === 'linux' ? uri.toString() : uri.toString().toLowerCase();
}

export class LineCosts implements Disposable {
  private readonly byFile = new Map<string, ProfileEntry[]>();
  private total = 0;
  private readonly decoration = window.createTextEditorDecorationType({ after: { margin: '0 0 0 2em' } });
  private readonly listeners = [
    window.onDidChangeVisibleTextEditors(() => this.decorateAll()),
    // After an edit the times are about code that is no longer there.
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && this.byFile.delete(keyOf(document.uri))) this.decorateAll();
    }),
  ];

  show(profile: Profile | undefined): void {
    this.byFile.clear();
    this.total = profile?.root.time ?? 0;
    const keys = profile?.files.map((uri) => keyOf(Uri.parse(uri))) ?? [];
    for (const entry of profile?.lines ?? []) {
      const key = keys[entry.location!.file];
      if (!this.byFile.has(key)) this.byFile.set(key, []);
      this.byFile.get(key)!.push(entry);
    }
    this.decorateAll();
  }

  decorationsOf(document: TextDocument): DecorationOptions[] {
    return (this.byFile.get(keyOf(document.uri)) ?? []).flatMap((entry) => {
      const { name, time, count, location } = entry;
      if (location!.line > document.lineCount) return [];
      const { text, range } = document.lineAt(location!.line - 1);
      // The file may have changed since the profile was written.
      if (!text.toLowerCase().includes(name)) return [];
      const outside = entry.checks + entry.programs > 0 ? ` (${formatParts(entry)})` : '';
      const color = new ThemeColor(
        time >= this.total * HOT_SHARE ? 'editorWarning.foreground' : 'editorCodeLens.foreground',
      );
      return {
        range: new Range(range.end, range.end),
        hoverMessage: new MarkdownString().appendText(`Profile: ${formatParts(entry)}, including all that it calls.`),
        renderOptions: { after: { color, contentText: `${formatTime(time)}, ${formatCount(count)}×${outside}` } },
      };
    });
  }

  dispose(): void {
    for (const each of [this.decoration, ...this.listeners]) each.dispose();
  }

  private decorateAll(): void {
    const decorate = (editor: TextEditor): void =>
      editor.setDecorations(this.decoration, this.decorationsOf(editor.document));
    window.visibleTextEditors.forEach(decorate);
  }
}
