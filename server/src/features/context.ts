/** What a feature works on. */
import type { Location, Position } from 'vscode-languageserver-types';
import type { Choice } from '../analysis/configuration';
import type { Evaluation } from '../analysis/evaluation';
import type { Reference } from '../analysis/reference';
import type { CommandInFile } from '../analysis/samples';
import type { FileKind } from '../interpreter/host';
import type { Settings } from '../settings';
import { nodeAt } from '../syntax/lookup';
import type { CommandNode, Span } from '../syntax/tree';
import type { Document } from './document';

/** The files around a document, with unsaved text in place of the saved. Paths are absolute and in bytes. */
export interface Files {
  /** Undefined if it cannot be read. Its tree is the one that evaluation uses. */
  document(path: string): Document | undefined;
  /** The list files of the workspace, whether or not a project reaches them; not those of build folders. */
  listFiles(): string[];
  isInWorkspace(path: string): boolean;
  kindOf(path: string): FileKind | undefined;
  readDirectory(path: string): string[];
  /** With its links resolved. Absent where there is no disk to ask. */
  realPath?(path: string): string;
  uriOf(path: string): string;
}

export interface FeatureContext {
  readonly document: Document;
  /** The document's path in bytes, as evaluation names it. */
  readonly path: string;
  /**
   * Of the project that the file belongs to, or of the file as a script. It may not have reached the file.
   * Undefined for a template, and when an answer cannot wait for it.
   */
  readonly evaluation: Evaluation | undefined;
  readonly files: Files;
  readonly settings: Settings;
  readonly reference: Reference;
  /** The finished evaluation of any list file. Absent when an answer cannot wait for one. */
  evaluationFor?(path: string): Evaluation | undefined;
  /** The same for a project with other choices. It leaves the project's own evaluation as it is. */
  evaluationWith?(project: string, changes: Choice): Evaluation;
}

export function commandAt({ document, path }: FeatureContext, position: Position): CommandInFile | undefined {
  const node = nodeAt(document.tree, document.offsetAt(position));
  return node?.kind === 'command' ? { path, tree: document.tree, node } : undefined;
}

/** Of a command in any file, or of a span in it. Undefined for evaluated or generated code, which no file holds. */
export function locationOf(
  { files }: Pick<FeatureContext, 'files'>,
  path: string,
  node: CommandNode,
  span?: Span,
): Location | undefined {
  const document = files.document(path);
  if (!document || nodeAt(document.tree, node.start) !== node) return undefined;
  return { uri: document.uri, range: document.rangeOf(node, span) };
}
