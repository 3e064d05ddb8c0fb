/** What a rule reports. Texts are plain and in Unicode; paths are in bytes. */
import type { CommandNode, Span } from '../../syntax/tree';
import type { RecordedVisit } from '../visit';
import { isEvidentTypo } from './spelling';

/** Replaces a span of a command. */
export interface Edit extends Span {
  /** Undefined for the file that is linted. */
  readonly path?: string;
  readonly node: CommandNode;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edit: Edit;
  /** In the same file, for a fix that moves a command. */
  readonly otherEdits?: readonly Edit[];
  /** It does what the code was evidently meant to do, and nothing else. */
  readonly isPreferred?: boolean;
}

export interface Related {
  readonly path: string;
  readonly node: CommandNode;
  readonly message: string;
}

/** How a finding joins what CMake itself says of the same mistake, so that the user gets one diagnostic. */
export interface Explanation {
  /** Fits CMake's message. */
  readonly words: RegExp;
  /** Follows CMake's words. */
  readonly note: string;
  /** Fits a second message that CMake gives for the same mistake, which is left out. */
  readonly echo?: RegExp;
}

export interface Finding {
  readonly node: CommandNode;
  readonly span: Span;
  /** Undefined for a finding that only explains CMake's message. */
  readonly message: string | undefined;
  /** The default is a warning. An error means that CMake certainly fails. */
  readonly severity?: 'error' | 'warning' | 'hint';
  readonly explains?: Explanation;
  readonly related?: readonly Related[];
  readonly fixes?: readonly Fix[];
  /** CMake's documentation of the thing that it is about. */
  readonly url?: string;
}

export function nameSpan({ name }: CommandNode): Span {
  return { offset: 0, length: name.length };
}

export function replace(node: CommandNode, { offset, length }: Span, text: string): Edit {
  return { node, offset, length, text };
}

export function insertAfter(node: CommandNode, { offset, length }: Span, text: string): Edit {
  return { node, offset: offset + length, length: 0, text };
}

/** The text of a span that is the command's name, or lies within an argument. */
function writtenAt({ name, args }: CommandNode, { offset, length }: Span): string {
  const argument = args.findLast((each) => each.offset <= offset);
  if (!argument) return name;
  const start = offset - argument.offset - Number(argument.delimiter === 'quoted');
  return argument.text.slice(start, start + length);
}

/** A name that is merely similar, as `disable_x` is to `enable_x`, is offered but not preferred. */
export function renameTo(node: CommandNode, span: Span, name: string): Fix {
  const isPreferred = isEvidentTypo(writtenAt(node, span), name);
  return { title: `Change to ${name}`, edit: replace(node, span, name), isPreferred };
}

export function relatedTo({ call }: RecordedVisit, message: string): Related {
  return { path: call.file.path, node: call.node, message };
}

/** A sentence to append to a message, or nothing. */
export function suggestion(name: string | undefined): string {
  return name === undefined ? '' : ` Did you mean "${name}"?`;
}
