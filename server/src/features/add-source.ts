/** Code actions that add a source file, which no target has yet, to the command at the cursor. */
import { type CodeAction, CodeActionKind, type Position, type TextEdit } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { itemsAt } from '../analysis/lint/roles';
import { lineBreakAt } from '../analysis/lint/linted-file';
import { fromBytes, toBytes } from '../interpreter/bytes';
import { collapsePath, directoryOf, fileNameOf, isInside, joinPath, relativePath } from '../interpreter/paths';
import { Target } from '../project/model';
import type { CommandNode } from '../syntax/tree';
import { commandAt, type FeatureContext } from './context';

const LISTS_SOURCES = new Set(['add_executable', 'add_library', 'target_sources']);
const TAKES_NO_SOURCES = /^(?:IMPORTED|ALIAS|INTERFACE|FILE_SET)$/;
const COMPILED_FILE = /\.(?:c|cc|cpp|cxx|cu|m|mm|f|f90|s|asm)$/i;
const MOST_ACTIONS = 8;

const usedNames = new WeakMap<Evaluation, ReadonlySet<string>>();

/** A file that a list file names may be for another platform, and one that a target has may come from a glob. */
function namesInUse(evaluation: Evaluation): ReadonlySet<string> {
  let names = usedNames.get(evaluation);
  if (names) return names;
  const end = evaluation.end();
  const targets = evaluation.final.targets().filter((each) => each instanceof Target);
  const sources = targets.flatMap(({ table }) => [...(end?.items(table.peek('SOURCES')).items.keys() ?? [])]);
  const own = evaluation.listFiles().filter(({ path }) => !evaluation.isCMakesOwn(path));
  const words = own.flatMap(({ tree }) => tree.text.split(/[\s/"();>]+/).filter((word) => COMPILED_FILE.test(word)));
  usedNames.set(evaluation, (names = new Set([...sources.map(fileNameOf), ...words.map(toBytes)])));
  return names;
}

/** After the last argument: on a line of its own if that one has its own. */
function appending({ document }: FeatureContext, node: CommandNode, path: string): TextEdit {
  const { tree } = document;
  const last = node.args.at(-1)!;
  const start = node.start + last.offset;
  const margin = tree.text.slice(tree.text.lastIndexOf('\n', start) + 1, start);
  const gap = margin.trim() === '' ? lineBreakAt(tree, node).replace(/[ \t]+$/, '') + margin : ' ';
  const escaped = path.replace(/["$;\\]/g, '\\$&');
  const text = last.delimiter === 'quoted' || /[\s()#]/.test(path) ? `"${escaped}"` : escaped;
  // A comment at the end of the line stays with the argument that it is about.
  const comment = gap === ' ' ? '' : (/^[ \t]*#(?!\[)[^\r\n]*/.exec(tree.text.slice(start + last.length))?.[0] ?? '');
  const end = start + last.length + comment.length;
  return { range: document.rangeBetween(end, end), newText: gap + text };
}

export function addSourceActions(context: FeatureContext, position: Position): CodeAction[] {
  const { evaluation, files, document } = context;
  const node = commandAt(context, position)?.node;
  if (!evaluation || !node || !LISTS_SOURCES.has(node.lowerName) || node.problems.length > 0) return [];
  const visits = evaluation.visitsOf(context.path, node);
  const isReady = node.args.length > (node.lowerName === 'target_sources' ? 1 : 0);
  if (visits.length !== 1 || !isReady || node.args.some(({ text }) => TAKES_NO_SOURCES.test(text))) return [];
  const moment = evaluation.before(visits[0]);
  const target = moment.certain(moment.argument(0));
  const directory = moment.certain(moment.value('variable', 'CMAKE_CURRENT_SOURCE_DIR'));
  if (!target || !directory) return [];
  const beside = itemsAt(moment, ['source']).map(({ value }) => directoryOf(collapsePath(value, directory)));
  const folders = [...new Set([...beside, directory, joinPath(directory, 'src')])].filter(
    (folder) => isInside(folder, evaluation.topDirectory) && !isInside(folder, evaluation.configuration.buildDirectory),
  );
  const actions: CodeAction[] = [];
  for (const folder of folders) {
    for (const name of files.readDirectory(folder).filter((each) => COMPILED_FILE.test(each))) {
      if (actions.length === MOST_ACTIONS || namesInUse(evaluation).has(name)) continue;
      const path = fromBytes(relativePath(directory, joinPath(folder, name)));
      actions.push({
        title: `Add ${path} to ${fromBytes(target)}`,
        kind: CodeActionKind.RefactorRewrite,
        edit: { changes: { [document.uri]: [appending(context, node, path)] } },
      });
    }
  }
  return actions;
}
