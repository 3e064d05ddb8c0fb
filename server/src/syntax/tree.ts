/**
 * The syntax tree of a list file.
 *
 * Offsets count characters of the parsed string: UTF-16 units for editor text, bytes for a file read as bytes.
 * Offsets inside a node are relative to its start, so that an edit elsewhere only moves `start` and `line`.
 */

export interface Tree {
  readonly text: string;
  /** In order, without overlap. What lies between them is blank space (or the byte-order mark). */
  readonly nodes: readonly TopLevelNode[];
  /** Which of the nodes have an error. Empty exactly when CMake can read the text. */
  readonly errorIndexes: readonly number[];
  /** The text is a string that is evaluated, not a file. */
  readonly isCode?: true;
}

export type TopLevelNode = CommandNode | CommentNode | StrayNode;

interface NodeBase {
  /** Offset in the file. Reparsing updates it, and `line`, in place when it reuses the node. */
  start: number;
  /** One-based, as in CMake's messages. */
  line: number;
  readonly length: number;
  readonly problems: readonly SyntaxProblem[];
}

export interface CommandNode extends NodeBase {
  readonly kind: 'command';
  /** As written. It begins at `start`. */
  readonly name: string;
  readonly lowerName: string;
  /** Nested parentheses are unquoted arguments `(` and `)`, as in CMake. */
  readonly args: readonly ArgumentNode[];
  readonly comments: readonly Span[];
  /** Offsets of the outer parentheses; -1 where one is missing. */
  readonly open: number;
  readonly close: number;
  /** How many line ends lie inside the command. */
  readonly lineBreaks: number;
}

export interface CommentNode extends NodeBase {
  readonly kind: 'comment';
}

/** Text that is neither a command nor a comment. It always has an error. */
export interface StrayNode extends NodeBase {
  readonly kind: 'stray';
}

export interface Span {
  readonly offset: number;
  readonly length: number;
}

export type Delimiter = 'unquoted' | 'quoted' | 'bracket';

export interface ArgumentNode extends Span {
  readonly delimiter: Delimiter;
  /**
   * The argument as CMake holds it before expansion, and as `--trace` prints it: without its delimiters and line
   * continuations, with CRLF as LF, and with escapes and references untouched.
   */
  readonly text: string;
}

export interface SyntaxProblem extends Span {
  /** After an error CMake runs nothing of the file. A warning is a developer warning, given when it reads the file. */
  readonly severity: 'error' | 'warning';
  /** In CMake's words, without a location. */
  readonly message: string;
}

/** A node has at most one error, which is its last problem. */
export function hasError({ problems }: TopLevelNode): boolean {
  return problems.length > 0 && problems[problems.length - 1].severity === 'error';
}
