/** The output channel of Run Script. */
import path from 'node:path';
import {
  DocumentLink,
  EventEmitter,
  type ExtensionContext,
  languages,
  Range,
  type TextDocument,
  Uri,
  window,
} from 'vscode';
import { RUN_OUTPUT, type RunOutput } from '../../../server/src/run-protocol';
import type { Server } from '../server';
import { findPlaces } from './locations';

const LANGUAGE = 'cmake-lens-output';

export class RunChannel {
  private readonly output = window.createOutputChannel('CMake Lens Run', LANGUAGE);
  private readonly hiddenCount = new EventEmitter<number>();
  /** Gives the number of messages that the log level hides. */
  readonly onDidCountHidden = this.hiddenCount.event;
  private directory = '';
  private subject: Uri | undefined = undefined;

  constructor(context: ExtensionContext, server: Server) {
    context.subscriptions.push(
      this.output,
      this.hiddenCount,
      server.client.onNotification(RUN_OUTPUT, (output: RunOutput) => this.write(output)),
      languages.registerDocumentLinkProvider(LANGUAGE, { provideDocumentLinks: (document) => this.linksIn(document) }),
    );
  }

  /** Shows the empty channel for a run of the document. */
  open(subject: Uri): void {
    this.subject = subject;
    this.output.clear();
    this.output.show(true);
  }

  private write({ text, replace, hidden, directory }: RunOutput): void {
    this.directory = Uri.parse(directory).fsPath;
    if (replace) this.output.replace(text);
    else this.output.append(text);
    this.hiddenCount.fire(hidden);
  }

  private linksIn(document: TextDocument): DocumentLink[] {
    return findPlaces(document.getText()).map(({ offset, length, path: file, line }) => {
      const range = new Range(document.positionAt(offset), document.positionAt(offset + length));
      return new DocumentLink(range, this.uriOf(file).with({ fragment: `L${line}` }));
    });
  }

  private uriOf(file: string): Uri {
    const { subject } = this;
    const isUntitled = subject && subject.scheme !== 'file' && path.posix.basename(subject.path) === file;
    return isUntitled ? subject : Uri.file(path.resolve(this.directory, file));
  }
}
