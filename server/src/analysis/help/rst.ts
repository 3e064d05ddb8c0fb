// Parses the reStructuredText that CMake's Help uses into blocks. Inline markup stays as text.
import type { Block, Located, ParsedPage } from './page';

const UNDERLINE = /^([=\-^"~*#+'`])\1+$/;
const BULLET = /^([*+-]|\d+\.|#\.|[a-z][.)]|\(?\d+\))( +|$)/;
const SIMPLE_TABLE_RULE = /^=+( +=+)+$/;
const GRID_TABLE_RULE = /^\+[-=+]+\+$/;
/** Directives whose text may start on their own line, after this many arguments. */
const PROSE_DIRECTIVES: Readonly<Record<string, number>> = {
  note: 0,
  warning: 0,
  versionadded: 1,
  versionchanged: 1,
  deprecated: 1,
};
const CODE_DIRECTIVES = new Set(['code-block', 'code', 'parsed-literal', 'productionlist']);

interface Context extends Pick<ParsedPage, 'substitutions' | 'links'> {
  readonly include: (argument: string, directive: string) => string;
  /** The characters that underline headings, in the order of their levels. */
  readonly underlines: string[];
}

type Read = [blocks: Block[], next: number];

const indentOf = (line: string): number => line.search(/\S/);

function dedent(lines: string[]): string[] {
  const indent = Math.min(...lines.filter(Boolean).map(indentOf));
  return lines.map((line) => line.slice(indent));
}

/** The index after the lines from `start` that are blank or indented by at least `indent`. */
function endOfIndented(lines: string[], start: number, indent = 1): number {
  let end = start;
  while (end < lines.length && (!lines[end] || indentOf(lines[end]) >= indent)) end++;
  return end;
}

function endOfParagraph(lines: string[], start: number): number {
  const blank = lines.indexOf('', start);
  return blank < 0 ? lines.length : blank;
}

function code(lines: string[], language: string, parsed = false): Block {
  const text = dedent(lines).join('\n');
  return { type: 'code', language, parsed, text: text.replace(/^\n+|\n+$/g, '') };
}

/** Separates a directive's `:name: value` options from the lines before them. */
function splitOptions(lines: string[]): { argument: string[]; options: Record<string, string | undefined> } {
  const start = lines.findIndex((line) => /^:[\w-]+:( |$)/.test(line));
  if (start < 0) return { argument: lines, options: {} };
  const fields = lines
    .slice(start)
    .join('\n')
    .matchAll(/^:([\w-]+):(.*(?:\n .*)*)/gm);
  const options = Object.fromEntries([...fields].map(([, name, value]) => [name, value.trim()]));
  return { argument: lines.slice(0, start), options };
}

function directive(name: string, first: string, lines: string[], context: Context): Block[] {
  if (name in PROSE_DIRECTIVES) {
    const words = first.split(/ +/);
    const argument = words.splice(0, PROSE_DIRECTIVES[name]).join('');
    return [{ type: name, argument, blocks: parseLines([words.join(' '), ...lines], context) }];
  }
  const headEnd = endOfParagraph(lines, 0);
  const { argument: head, options } = splitOptions(lines.slice(0, headEnd));
  const body = lines.slice(headEnd);
  if (CODE_DIRECTIVES.has(name)) {
    return [code([...head, ...body], name.startsWith('code') ? first : '', name.startsWith('p'))];
  }
  const argument = [first, ...head].join('\n').trim();
  if (name === 'include' || name === 'cmake-module') {
    const included = toLines(context.include(argument, name));
    return parseLines(included.slice(Number(options['start-line'] ?? 0)), context);
  }
  if (name === 'contents' || name === 'raw') return [];
  const blocks = parseLines(body, context);
  if (name === 'only' || name === 'hlist' || name === 'table') return blocks;
  return [{ type: name, argument, options, blocks }];
}

// Each reader takes the block that starts at `lines[at]`, if it is of its kind, and returns [blocks, next line].

function readExplicitMarkup(lines: string[], at: number, context: Context): Read | undefined {
  if (!/^(\.\.|__)( |$)/.test(lines[at])) return undefined;
  const end = endOfIndented(lines, at + 1);
  const rest = dedent(lines.slice(at + 1, end));
  const substitution = /^\.\. +\|([^|]+)\| +replace::(.*)/.exec(lines[at]);
  if (substitution) context.substitutions.set(substitution[1], [substitution[2], ...rest].join(' ').trim());
  const link = /^\.\. _`?([^`]+?)`?: *(https?:\S+)$/.exec([lines[at], ...rest].join(''));
  if (link) context.links.set(link[1].toLowerCase(), link[2]);
  const footnote = /^\.\. \[#\w*\] *(.*)/.exec(lines[at]);
  if (footnote) return [[{ type: 'note', blocks: parseLines([footnote[1], ...rest], context) }], end];
  const match = /^\.\. +([\w-]+) ?::(?: +(.*))?$/.exec(lines[at]);
  return [match ? directive(match[1].toLowerCase(), match[2] ?? '', rest, context) : [], end];
}

function readQuote(lines: string[], at: number, context: Context): Read | undefined {
  if (indentOf(lines[at]) === 0) return undefined;
  const end = endOfIndented(lines, at);
  return [parseLines(dedent(lines.slice(at, end)), context), end];
}

function readHeading(lines: string[], at: number, { underlines }: Context): Read | undefined {
  if (UNDERLINE.test(lines[at]) && lines[at].length > 3) return [[], at + 1];
  const underline = lines[at + 1] ?? '';
  if (!UNDERLINE.test(underline) || underline.length < Math.min(lines[at].length, 4)) return undefined;
  if (!underlines.includes(underline[0])) underlines.push(underline[0]);
  return [[{ type: 'heading', level: underlines.indexOf(underline[0]), text: lines[at] }], at + 2];
}

function table(rows: string[][][], hasHeader: boolean, context: Context): Block {
  const cells = rows.map((row) => row.map((cell) => parseLines(dedent(cell.map((line) => line.trimEnd())), context)));
  return { type: 'table', header: hasHeader ? cells.shift() : undefined, rows: cells };
}

function addTableLine(rows: string[][][], cells: string[], startsRow: boolean): void {
  if (startsRow) rows.push(cells.map(() => []));
  cells.forEach((cell, column) => rows.at(-1)![column].push(cell));
}

function readSimpleTable(lines: string[], at: number, context: Context): Read | undefined {
  if (!SIMPLE_TABLE_RULE.test(lines[at])) return undefined;
  const starts = [...lines[at].matchAll(/=+/g)].map((column) => column.index);
  const rows: string[][][] = [];
  let hasHeader = false;
  let end = at + 1;
  for (; end < lines.length; end++) {
    if (SIMPLE_TABLE_RULE.test(lines[end])) {
      if (!lines[end + 1]) break;
      hasHeader = true;
    } else if (!/^-[- ]+$/.test(lines[end])) {
      const cells = starts.map((start, column) => lines[end].slice(start, starts[column + 1]));
      addTableLine(rows, cells, rows.length === 0 || cells[0].trim() !== '');
    }
  }
  return [[table(rows, hasHeader, context)], end + 1];
}

function readGridTable(lines: string[], at: number, context: Context): Read | undefined {
  if (!GRID_TABLE_RULE.test(lines[at])) return undefined;
  const corners = [...lines[at].matchAll(/\+/g)].map((corner) => corner.index);
  const grid = lines.slice(at, endOfParagraph(lines, at));
  const rows: string[][][] = [];
  grid.forEach((line, index) => {
    if (GRID_TABLE_RULE.test(line)) return;
    const cells = corners.slice(1).map((corner, column) => line.slice(corners[column] + 1, corner));
    addTableLine(rows, cells, GRID_TABLE_RULE.test(grid[index - 1]));
  });
  const hasHeader = grid.some((line) => line.startsWith('+='));
  return [[table(rows, hasHeader, context)], at + grid.length];
}

function readListItem(lines: string[], at: number, context: Context): Read | undefined {
  const bullet = BULLET.exec(lines[at]);
  if (!bullet) return undefined;
  const end = endOfIndented(lines, at + 1);
  // A numbered line that runs on without indentation is a sentence.
  if (end === at + 1 && lines[end] && !BULLET.test(lines[end])) return undefined;
  const rest = lines.slice(at + 1, end).map((line) => line.slice(Math.min(bullet[0].length, indentOf(line))));
  const blocks = parseLines([lines[at].slice(bullet[0].length), ...rest], context);
  return [[{ type: 'item', marker: /^\d+\.$/.test(bullet[1]) ? bullet[1] : '-', blocks }], end];
}

function readDefinition(lines: string[], at: number, context: Context): Read | undefined {
  // Some pages put a blank line between a keyword and its description.
  const next = lines[at + 1] || (/^``[^`]+``$/.test(lines[at]) && lines[at + 2]);
  if (!next || indentOf(next) === 0) return undefined;
  const end = endOfIndented(lines, at + 1);
  const blocks = parseLines(dedent(lines.slice(at + 1, end)), context);
  return [[{ type: 'definition', term: lines[at], blocks }], end];
}

function readParagraph(lines: string[], at: number): Read {
  let end = at + 1;
  while (lines[end] && indentOf(lines[end]) === 0) end++;
  const text = lines.slice(at, end).join(' ');
  if (!text.endsWith('::')) return [[{ type: 'paragraph', text }], end];
  const lead = text.replace(/(^| )::$/, '').replace(/::$/, ':');
  const codeEnd = endOfIndented(lines, end);
  return [[...(lead ? [{ type: 'paragraph', text: lead }] : []), code(lines.slice(end, codeEnd), '')], codeEnd];
}

const READERS = [
  readExplicitMarkup,
  readQuote,
  readSimpleTable,
  readGridTable,
  readHeading,
  readListItem,
  readDefinition,
  readParagraph,
];

function parseLines(lines: string[], context: Context): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < lines.length;) {
    if (!lines[at]) {
      at++;
      continue;
    }
    let read: Read | undefined;
    for (const reader of READERS) if ((read = reader(lines, at, context))) break;
    blocks.push(...read![0]);
    at = read![1];
  }
  return blocks;
}

const toLines = (text: string): string[] => text.split('\n').map((line) => line.replaceAll('\t', '        ').trimEnd());

/** Moves the blocks after each heading into it, as a section. */
function nestSections(blocks: Block[]): Block[] {
  const open: Array<{ level: number; blocks: Block[] }> = [{ level: -1, blocks: [] }];
  for (const block of blocks) {
    if (block.type !== 'heading') {
      open.at(-1)!.blocks.push(block);
      continue;
    }
    while (open.at(-1)!.level >= block.level!) open.pop();
    const section = { type: 'section', level: block.level!, title: block.text, blocks: [] };
    open.at(-1)!.blocks.push(section);
    open.push(section);
  }
  return open[0].blocks;
}

/** Parses one page. `include(argument, directive)` gives the text that an including directive names. */
export function parsePage(text: string, include: Context['include']): ParsedPage {
  const context: Context = { include, substitutions: new Map(), links: new Map(), underlines: [] };
  const root = nestSections(parseLines(toLines(text), context)).find((block) => block.type === 'section');
  if (!root) throw new SyntaxError('The page has no title.');
  return { title: root.title!, blocks: root.blocks!, substitutions: context.substitutions, links: context.links };
}

/** Every block under `blocks` in reading order, with the blocks that enclose it and those that follow it. */
export function* walk(blocks: readonly Block[], parents: readonly Block[] = []): Generator<Located> {
  for (const [index, block] of blocks.entries()) {
    yield { block, parents, following: () => blocks.slice(index + 1) };
    if (block.blocks) yield* walk(block.blocks, [...parents, block]);
  }
}

/** A directive's own blocks, and those after it up to the next of its kind or the next section. */
export function textOf({ block, following }: Located): Block[] {
  const rest = following();
  const end = rest.findIndex(({ type }) => type === block.type || type === 'section');
  return [...block.blocks!, ...(end < 0 ? rest : rest.slice(0, end))];
}
