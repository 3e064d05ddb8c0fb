/**
 * Holds back the problems that typing brings up on the line with the cursor, until the cursor leaves that line or the
 * file is saved. A half-typed command is always wrong, and saying so only distracts.
 */
import {
  type Diagnostic,
  type Disposable,
  type TextDocumentChangeEvent,
  type TextDocumentContentChangeEvent,
  TextDocumentSaveReason,
  type TextEditorSelectionChangeEvent,
  type Uri,
  window,
  workspace,
} from 'vscode';

type Publish = (uri: Uri, diagnostics: Diagnostic[]) => void;

interface Typing {
  readonly file: string;
  line: number;
  /** The messages that the line had before typing began. They stay for as long as they are reported. */
  readonly earlier: ReadonlySet<string>;
  /** Publishes what was last held back. */
  release?: () => void;
}

const linesAddedBy = ({ range, text }: TextDocumentContentChangeEvent): number =>
  text.split('\n').length - 1 - (range.end.line - range.start.line);

export class HeldProblems implements Disposable {
  private typing: Typing | undefined = undefined;
  /** What each file shows, by URI. */
  private readonly shown = new Map<string, readonly Diagnostic[]>();
  private readonly listeners = [
    workspace.onDidChangeTextDocument((change) => this.edited(change)),
    workspace.onDidSaveTextDocument(({ uri }) => this.isTypingIn(uri) && this.wasSavedByHand && this.release()),
    workspace.onWillSaveTextDocument(({ reason }) => (this.wasSavedByHand = reason === TextDocumentSaveReason.Manual)),
    window.onDidChangeTextEditorSelection((change) => this.moved(change)),
    window.onDidChangeActiveTextEditor(() => this.release()),
  ];
  /** Saving after a delay does not mean that the line is finished. */
  private wasSavedByHand = true;

  /** Passes the diagnostics of a file on, without those that are held back. */
  filter(uri: Uri, diagnostics: Diagnostic[], publish: Publish): void {
    const show = (some: Diagnostic[]): void => {
      if (some.length > 0) this.shown.set(uri.toString(), some);
      else this.shown.delete(uri.toString());
      publish(uri, some);
    };
    const { typing } = this;
    if (!typing || !this.isTypingIn(uri)) return show(diagnostics);
    const passing = diagnostics.filter(
      ({ range, message }) => range.start.line !== typing.line || typing.earlier.has(message),
    );
    typing.release = passing.length < diagnostics.length ? () => show(diagnostics) : undefined;
    show(passing);
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private isTypingIn(uri: Uri): boolean {
    return this.typing?.file === uri.toString();
  }

  private edited({ document, contentChanges, reason }: TextDocumentChangeEvent): void {
    const editor = window.activeTextEditor;
    if (contentChanges.length === 0 || editor?.document !== document) return;
    const { line } = editor.selection.active;
    const isTyping =
      reason === undefined &&
      contentChanges.some(({ range }) => range.start.line === line) &&
      contentChanges.every(({ range, text }) => range.isSingleLine && !text.includes('\n'));
    const typing = this.isTypingIn(document.uri) ? this.typing : undefined;
    if (typing) {
      // What was held back is about the text before this edit, and newer diagnostics are on their way.
      typing.release = undefined;
      if (isTyping && typing.line === line) return;
      // An edit of other lines, such as one that comes with a completion, does not finish the line being typed.
      if (contentChanges.every(({ range }) => range.end.line < typing.line || range.start.line > typing.line)) {
        const above = contentChanges.filter(({ range }) => range.end.line < typing.line);
        typing.line += above.reduce((sum, change) => sum + linesAddedBy(change), 0);
        return;
      }
    }
    this.release();
    if (!isTyping) return;
    const file = document.uri.toString();
    const onLine = (this.shown.get(file) ?? []).filter(({ range }) => range.start.line === line);
    this.typing = { file, line, earlier: new Set(onLine.map(({ message }) => message)) };
  }

  private moved({ textEditor, selections }: TextEditorSelectionChangeEvent): void {
    if (this.isTypingIn(textEditor.document.uri) && selections[0].active.line !== this.typing?.line) this.release();
  }

  private release(): void {
    const release = this.typing?.release;
    this.typing = undefined;
    release?.();
  }
}
