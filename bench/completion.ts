/**
 * npx tsx bench/completion.ts [--words N] [--misses] PROJECT_DIR...: how often the right item is first after three characters.
 *
 * It takes N evenly spaced words of four or more characters from the files that each project's evaluation reaches: names
 * of commands, variables and generator expressions, and arguments that are one name. For each it cuts the file off after the word's
 * third character, as if the file were being typed from the top, and asks for completions. Only the closing brackets and
 * the ends of the open blocks are kept, which the editor would have inserted. The project's other files stay whole.
 */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import type { CompletionItem } from 'vscode-languageserver-types';
import { enclosingBlocks } from '../server/src/analysis/reachability';
import { Engine } from '../server/src/engine';
import { localMachine } from '../server/src/engine/machine';
import { completion } from '../server/src/features/completion';
import common from '../server/src/features/completion/common-usage.json';
import { projectFiles } from '../server/src/features/completion/project-files';
import { type Use, usesIn } from '../server/src/features/completion/usage';
import { readSettings } from '../server/src/settings';
import { parse } from '../server/src/syntax/parser';
import type { CommandNode, Tree } from '../server/src/syntax/tree';

const TYPED = 3;

interface Sample {
  readonly uri: string;
  readonly tree: Tree;
  readonly node: CommandNode;
  readonly use: Use;
}

interface Outcome {
  readonly kind: Use['kind'];
  /** Of the right item among those that the editor shows. Negative if it is not offered. */
  readonly position: number;
}

/** The file as it is while the word is typed, and the cursor's offset in it. */
function whileTyping({ tree, node, use }: Sample): [string, number] {
  const cursor = node.start + use.offset + TYPED;
  const argument = node.args.findLast(({ offset }) => offset <= use.offset);
  const before = node.args.filter(({ offset, delimiter }) => offset < use.offset && delimiter !== 'quoted');
  const count = (text: string): number => before.filter((each) => each.text === text).length;
  const brackets =
    (use.kind === 'reference' ? '}' : use.kind === 'expression' ? '>' : '') +
    (argument?.delimiter === 'quoted' ? '"' : '') +
    (use.kind === 'command' ? '' : ')'.repeat(Math.max(1, 1 + count('(') - count(')'))));
  const opens = use.kind !== 'command' && /^(?:if|foreach|while|function|macro|block)$/.test(node.lowerName);
  const around = enclosingBlocks({ tree, node })
    .map(({ block }) => block)
    .filter(({ clauses, end }) => clauses[0].head !== node && end !== node)
    .sort((a, b) => b.clauses[0].head.start - a.clauses[0].head.start);
  const ends = [...(opens ? [node.lowerName] : []), ...around.map(({ kind }) => kind)].map((kind) => `end${kind}()\n`);
  return [`${tree.text.slice(0, cursor)}${brackets}\n${ends.join('')}`, cursor];
}

/** As VS Code orders the items that start with what is typed: a whole match, then the same case, then by `sortText`. */
function shown(items: readonly CompletionItem[], typed: string): string[] {
  const fit = (word: string): number => (word === typed ? 2 : Number(word.startsWith(typed)));
  const words = items
    .toSorted((a, b) => (a.sortText! < b.sortText! ? -1 : 1))
    .map(({ filterText, label }) => filterText ?? label)
    .filter((word) => word.toLowerCase().startsWith(typed.toLowerCase()));
  return words.sort((a, b) => fit(b) - fit(a));
}

function measure(folder: string, wanted: number, listsMisses: boolean): Outcome[] {
  const engine = new Engine(localMachine(path.resolve('dist')));
  const settings = readSettings({});
  engine.configure([{ uri: pathToFileURL(folder).href, settings }], settings);
  const top = engine.contextFor(pathToFileURL(path.join(folder, 'CMakeLists.txt')).href)!;
  // Trees of its own, since the engine moves the nodes of its trees with each edit.
  const files = projectFiles(top).map(({ path: file, tree }) => ({ file, tree: parse(tree.text) }));
  const all = files.flatMap(({ file, tree }) =>
    usesIn(tree).flatMap(([node, uses]) =>
      uses.filter(({ word }) => word.length > TYPED).map((use) => ({ uri: top.files.uriOf(file), tree, node, use })),
    ),
  );
  const count = Math.min(wanted, all.length);
  const samples = Array.from({ length: count }, (_, index) => all[Math.floor(((index + 0.5) * all.length) / count)]);
  return samples.map((sample, index) => {
    const { uri, tree, node, use } = sample;
    const [text, cursor] = whileTyping(sample);
    engine.setText(uri, text);
    const context = engine.contextFor(uri)!;
    const { items } = completion(context, context.document.positionAt(cursor));
    const words = shown(items, text.slice(cursor - TYPED, cursor));
    const position = words.findIndex((word) => (use.kind === 'command' ? word.toLowerCase() : word) === use.word);
    if (listsMisses && position !== 0)
      console.log(
        `  ${node.lowerName}: ${use.kind} ${use.word}: ${position < 0 ? 'not offered' : `after ${words[0]}`}`,
      );
    if (samples[index + 1]?.uri !== uri) engine.setText(uri, tree.text);
    return { kind: use.kind, position };
  });
}

function report(name: string, outcomes: readonly Outcome[]): void {
  const offered = outcomes.filter(({ position }) => position >= 0);
  const within = (places: number): number => offered.filter(({ position }) => position < places).length;
  const percent = (part: number, whole: number): string => `${((100 * part) / Math.max(1, whole)).toFixed(1)}%`;
  console.log(
    `${name}: ${outcomes.length} words, ${offered.length} offered. Of those, ${percent(within(1), offered.length)} first ` +
      `and ${percent(within(3), offered.length)} in the first three. Of all, ${percent(within(1), outcomes.length)} first.`,
  );
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { words: { type: 'string', default: '100' }, misses: { type: 'boolean', default: false } },
});
const folders = positionals.map((folder) => path.resolve(folder));
const areProjects = folders.length > 0 && folders.every((folder) => existsSync(path.join(folder, 'CMakeLists.txt')));
if (!areProjects || !(Number(values.words) >= 1)) {
  console.error('Usage: npx tsx bench/completion.ts [--words N] [--misses] PROJECT_DIR...');
  process.exit(2);
}
const outcomes = folders.flatMap((folder) => {
  const name = path.basename(folder);
  const own = measure(folder, Number(values.words), values.misses);
  report(common.projects.includes(name) ? `${name} (which the counts came from)` : name, own);
  return own;
});
for (const kind of ['command', 'argument', 'reference', 'expression'])
  report(
    `${kind}s`,
    outcomes.filter((outcome) => outcome.kind === kind),
  );
report('all', outcomes);
