/** `cmake-lens format`: the editor's formatter, for a terminal or CI. */
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isTemplate } from '../../analysis/templates';
import type { Engine } from '../../engine';
import { formatOptionsFor } from '../../engine/format-options';
import { isExcluded, projectFileFor } from '../../engine/project-file';
import { uriOfPath } from '../../engine/uris';
import { Document } from '../../features/document';
import { formatDocument, type FormatOptions } from '../../features/formatting';
import { count } from '../../features/wording';
import { fromBytes } from '../../interpreter/bytes';
import { isInside } from '../../interpreter/paths';
import { UsageError } from '../../project/command-line/options';
import { structureOf } from '../../syntax/blocks';
import { parse } from '../../syntax/parser';
import type { Tree } from '../../syntax/tree';
import type { Outcome } from '.';
import { existing, isFolder, shownPath, startEngine, withUsageErrors } from './options';
import { printable } from './text';

const HELP = `Usage: cmake-lens format [--check] [<path>...]

Formats list files in place. A folder stands for those below it, and the default is the current one. The settings come
from .cmake-lens.json and .editorconfig. Without them, each file keeps its own width of indentation.

  --check   Change nothing, and list the files that are not formatted.

The exit code is 0 on success, 1 if --check finds a file or a file cannot be formatted, and 2 for bad usage.
`;

const OPTIONS = { check: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;
const DEFAULT_INDENT = 2;

/** As an editor does, this takes the indentation from the file: that of the first body of a block that has any. */
function defaultsFor(tree: Tree): FormatOptions {
  const marginOf = (start: number): string => tree.text.slice(tree.text.lastIndexOf('\n', start) + 1, start);
  const steps = structureOf(tree).blocks.flatMap(({ clauses: [{ head, body }] }) => {
    const first = body[0] && (body[0].kind === 'command' ? body[0] : body[0].clauses[0].head);
    const step = first && marginOf(head.start) === '' ? marginOf(first.start) : '';
    return /^(?: +|\t)$/.test(step) ? step : [];
  });
  const [step = ' '.repeat(DEFAULT_INDENT)] = steps;
  const insertSpaces = step !== '\t';
  return { tabSize: insertSpaces ? step.length : 4, insertSpaces, commandCase: 'lower' };
}

function filesIn(engine: Engine, given: string): string[] {
  const own = engine.pathOf(pathToFileURL(given).href);
  return isFolder(given) ? engine.files.listFiles().filter((file) => isInside(file, own) && !isTemplate(file)) : [own];
}

/** Returns whether the file was, or would be, changed. Throws an `Error` that says why it cannot be formatted. */
function formatFile(engine: Engine, file: string, writes: boolean): boolean {
  const read = (path: string): string | undefined => engine.disk.read(path);
  const project = projectFileFor(read, file);
  if (project?.problems.length) throw new UsageError(`${fromBytes(project.path)}: ${project.problems.join(' ')}`);
  if (isExcluded(project, file)) return false;
  const location = Buffer.from(file, 'latin1');
  const bytes = readFileSync(location);
  // Only blank space and the case of ASCII names change, so any other encoding survives being read as Latin-1.
  const encoding = Buffer.from(bytes.toString('utf8')).equals(bytes) ? 'utf8' : 'latin1';
  const tree = parse(bytes.toString(encoding));
  if (tree.errorIndexes.length > 0 || structureOf(tree).rejectedAt) throw new Error('it has a syntax error');
  const options = formatOptionsFor(read, file, project, defaultsFor(tree));
  const edits = formatDocument(new Document('', fromBytes(file), tree), options);
  const text = TextDocument.applyEdits(TextDocument.create('', 'cmake', 0, tree.text), edits);
  if (text !== tree.text && writes) writeFileSync(location, text, encoding);
  return text !== tree.text;
}

export function format(args: string[]): Outcome {
  const { values, positionals } = withUsageErrors(() => parseArgs({ args, options: OPTIONS, allowPositionals: true }));
  const { check = false, help } = values;
  if (help) return { output: HELP, exitCode: 0 };
  const given = (positionals.length > 0 ? positionals : ['.']).map(existing);
  const engine = startEngine(given, {});
  const files = [...new Set(given.flatMap((each) => filesIn(engine, each)))].sort();
  if (files.length === 0) throw new UsageError(`There is no CMakeLists.txt or .cmake file in ${given.join(', ')}.`);
  const changed: string[] = [];
  const notes: string[] = [];
  for (const file of files) {
    const name = shownPath(uriOfPath(file));
    try {
      if (formatFile(engine, file, !check)) changed.push(printable(name));
    } catch (error) {
      if (error instanceof UsageError) throw error;
      notes.push(`${name} was left alone: ${(error as Error).message}.`);
    }
  }
  const share = `${changed.length} of ${count(files.length, 'file')}`;
  const summary = check ? `${share} would be changed.` : `Changed ${share}.`;
  const hasFailed = notes.length > 0 || (check && changed.length > 0);
  return { output: [...changed, summary, ''].join('\n'), notes, exitCode: hasFailed ? 1 : 0 };
}
