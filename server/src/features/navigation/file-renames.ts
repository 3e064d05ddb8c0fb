/** `workspace/willRenameFiles`: keeps the paths in list files right when files or folders are renamed or moved. */
import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import type { CommandInFile } from '../../analysis/samples';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { collapsePath, directoryOf, fileNameOf, isAbsolute, isInside, relativePath } from '../../interpreter/paths';
import type { Role } from '../../interpreter/signature';
import type { FeatureContext } from '../context';
import { contentOf } from '../extents';
import { linkedFile, pathArgument, rolesOf } from './links';

/** Paths are in bytes. */
export interface FileRename {
  readonly from: string;
  readonly to: string;
}

const PATH_ROLES: ReadonlySet<Role | undefined> = new Set(['file', 'source', 'directory', 'subdirectory', 'module']);
/** The part of an argument that can be rewritten: all of it, or what follows its last reference and a slash. */
const WRITTEN_PATH = /^(?<head>(?:[^;]*\}\/|\$<BUILD_INTERFACE:(?!\$))?)(?<tail>[^$;\\<>*?{}"]+)(?<end>>?)$/;
const EXPORTED = /^\$<BUILD_INTERFACE:(.*)>$/;

function moved(path: string, renames: readonly FileRename[]): string {
  const rename = renames.find(({ from }) => isInside(path, from));
  return rename ? rename.to + path.slice(rename.from.length) : path;
}

/** `include(Name)` follows its file for as long as that stays in its folder. */
function renamedModule(file: string, renames: readonly FileRename[]): string | undefined {
  const to = renames.find(({ from }) => from === file)?.to;
  return to?.endsWith('.cmake') && directoryOf(to) === directoryOf(file) ? fileNameOf(to).slice(0, -6) : undefined;
}

/** What `tail` has to become, in bytes. Undefined if it stays, or if it means different files in different runs. */
function renamedTail(
  context: FeatureContext,
  place: CommandInFile,
  index: number,
  tail: string,
  renames: readonly FileRename[],
): string | undefined {
  const tails = pathArgument(context, place, index).map(({ text: whole, directory }) => {
    const text = whole.replace(EXPORTED, '$1');
    const base = collapsePath(text.slice(0, -tail.length) || '.', directory);
    const path = collapsePath(text, directory);
    if (!text.endsWith(tail) || context.files.kindOf(path) === undefined) return undefined;
    // What a reference before the tail stands for is either a folder that moves too, or is updated where it is set.
    const [newBase, newPath] = [moved(base, renames), moved(path, renames)];
    if (collapsePath(tail, newBase) === newPath) return undefined;
    return (isAbsolute(tail) ? newPath : relativePath(newBase, newPath) || '.') + (tail.endsWith('/') ? '/' : '');
  });
  return tails.every((each) => each === tails[0]) ? tails[0] : undefined;
}

function editFor(
  context: FeatureContext,
  place: CommandInFile,
  index: number,
  role: Role | undefined,
  renames: readonly FileRename[],
): TextEdit | undefined {
  const argument = place.node.args[index];
  const { head, tail, end } = WRITTEN_PATH.exec(argument.text)?.groups ?? {};
  if (tail === undefined || argument.delimiter === 'bracket') return undefined;
  // In a variable or a call of a function, a bare word may as well be a target that is named like its folder.
  const looksLikePath = (role === undefined || role === 'value') && /[./]/.test(argument.text);
  if (!PATH_ROLES.has(role) && !looksLikePath) return undefined;
  const module = role === 'module' && !/[./]/.test(argument.text) ? linkedFile(context, place, index, role) : undefined;
  const renamed = module ? renamedModule(module, renames) : renamedTail(context, place, index, toBytes(tail), renames);
  if (renamed === undefined) return undefined;
  const newText = head + fromBytes(renamed).replace(/["$;\\]/g, '\\$&') + end;
  const needsQuotes = argument.delimiter === 'unquoted' && /[\s()#]/.test(newText);
  const range = context.document.rangeOf(place.node, contentOf(place.tree.text, place.node, argument));
  return { range, newText: needsQuotes ? `"${newText}"` : newText };
}

/** The edits are for the files as they are before the renaming. Null if there are none. */
export function editsForRenames(any: FeatureContext, renames: readonly FileRename[]): WorkspaceEdit | null {
  const names = renames.map(({ from }) => fromBytes(fileNameOf(from)).replace(/\.cmake$/, ''));
  const changes: Record<string, TextEdit[]> = {};
  for (const path of any.files.listFiles()) {
    const document = any.files.document(path);
    const isMoving = moved(path, renames) !== path;
    const mayMatter = (text: string): boolean => isMoving || names.some((name) => text.includes(name));
    if (!document || !mayMatter(document.tree.text)) continue;
    const context = { ...any, document, path, evaluation: any.evaluationFor?.(path) };
    const { tree } = document;
    const edits = tree.nodes.flatMap((node) => {
      if (node.kind !== 'command' || !node.args.some(({ text }) => mayMatter(text))) return [];
      const place = { path, tree, node };
      const roles = rolesOf(place);
      return node.args.flatMap(
        ({ text }, at) => (mayMatter(text) && editFor(context, place, at, roles[at], renames)) || [],
      );
    });
    if (edits.length > 0) changes[document.uri] = edits;
  }
  return Object.keys(changes).length > 0 ? { changes } : null;
}
