/**
 * Sends each message to the server at once, so that Stop loses none. The write blocks while the server is behind, which
 * keeps a run from outpacing it.
 */
import { writeBytes } from '../../../host/descriptors';
import type { RunObserver } from '../command-line';
import { orUndefined } from '../../../host/system-calls';
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import type { BacktraceEntry } from '../../../interpreter/frames';
import type { Host, Stream } from '../../../interpreter/host';
import {
  formatMessage,
  isError,
  levelOf,
  type Message,
  type Output,
  type Problem,
} from '../../../interpreter/messages';
import { type Entry, ENTRY_DESCRIPTOR, type BacktraceLocation, type RunProblem } from '../job';

const LONGEST_MESSAGE = 1 << 18;
const DEEPEST_BACKTRACE = 50;
/** The first bytes of a UTF-8 character, whose last are still to come. */
const UNFINISHED_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

function unfinishedEnd(bytes: string): string {
  return UNFINISHED_CHARACTER.exec(bytes.slice(-3))?.[0] ?? '';
}

function shown(bytes: string): string {
  if (bytes.length <= LONGEST_MESSAGE) return fromBytes(bytes);
  const end = LONGEST_MESSAGE - unfinishedEnd(bytes.slice(0, LONGEST_MESSAGE)).length;
  return `${fromBytes(bytes.slice(0, end))}… (${bytes.length - end} more bytes)\n`;
}

export class EntryWriter implements RunObserver {
  readonly wantsHidden = true;
  private topDirectory: string | undefined = undefined;
  private readonly unfinished: Record<Stream, string> = { stdout: '', stderr: '' };
  private readonly texts = new Map<string, string | undefined>();

  constructor(private readonly host: Host) {}

  start(topDirectory: string): void {
    this.topDirectory = topDirectory;
  }

  message(message: Message): void {
    if (message.type === 'output') return this.output(message);
    const gainsContext = message.type === 'note' && message.context && !message.showContext;
    this.write({
      text: this.format(message),
      textWithContext: gainsContext ? this.format({ ...message, showContext: true }) : undefined,
      // The log level applies to message() alone, and only that says whether it is hidden.
      level: message.hidden === undefined ? undefined : levelOf(message),
      hidden: message.hidden || undefined,
      problem: message.type === 'problem' && message.kind !== 'debug-log' ? this.problemOf(message) : undefined,
    });
  }

  end(): void {
    for (const text of Object.values(this.unfinished)) if (text !== '') this.write({ text });
  }

  private format(message: Message): string {
    return shown(formatMessage(message, this.topDirectory));
  }

  private output({ stream, text }: Output): void {
    for (let at = 0; at < text.length; at += LONGEST_MESSAGE) {
      const bytes = this.unfinished[stream] + text.slice(at, at + LONGEST_MESSAGE);
      this.unfinished[stream] = unfinishedEnd(bytes);
      this.write({ text: fromBytes(bytes.slice(0, bytes.length - this.unfinished[stream].length)) });
    }
  }

  protected write(entry: Entry): void {
    writeBytes(ENTRY_DESCRIPTOR, toBytes(`${JSON.stringify(entry)}\n`));
  }

  private problemOf({ kind, text, backtrace }: Problem): RunProblem {
    const places = backtrace.slice(0, DEEPEST_BACKTRACE).flatMap((entry) => this.placeOf(entry) ?? []);
    return { isError: isError(kind), message: shown(text).trim(), backtrace: places };
  }

  /** Undefined for code that is in no file, such as that of `cmake_language(EVAL)`. */
  private placeOf({ path, line = 1, node }: BacktraceEntry): BacktraceLocation | undefined {
    if (!this.texts.has(path)) {
      this.texts.set(
        path,
        orUndefined(() => fromBytes(this.host.readFile(path))),
      );
    }
    const text = this.texts.get(path);
    if (text === undefined) return undefined;
    // Editors do not count the byte-order mark.
    const column = (offset: number): number =>
      offset - (text.lastIndexOf('\n', offset - 1) + 1 || Number(text.startsWith('\ufeff')));
    const start = { line: line - 1, character: node ? column(node.start) : 0 };
    const end = node
      ? { line: start.line + node.lineBreaks, character: column(node.start + node.length) }
      : { line: start.line, character: text.split(/\r?\n/, line).at(-1)!.length };
    return { path: fromBytes(path), range: { start, end }, command: node?.name };
  }
}
