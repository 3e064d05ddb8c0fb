/** Takes command lines apart. */
import type { Interpreter } from '../../interpreter/interpreter';
import { inDiskCase } from '../../interpreter/path-spelling';
import { collapsePath, joinPath } from '../../interpreter/paths';
import { isSpace } from './text';

/** Either kind of quote groups, and a backslash takes the next character as it is, even inside quotes. */
function* unixWords(line: string): Generator<[word: string, end: number]> {
  let word: string | undefined;
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (quote === '' && isSpace(line.charCodeAt(at))) {
      if (word !== undefined) yield [word, at];
      word = undefined;
    } else if (character === '\\') {
      if (++at < line.length) word = (word ?? '') + line[at];
    } else if (quote === '' ? character === '"' || character === "'" : character === quote) {
      quote = quote === '' ? character : '';
      word ??= '';
    } else word = (word ?? '') + character;
  }
  if (word !== undefined) yield [word, line.length];
}

export function splitUnixCommand(line: string): string[] {
  return Array.from(unixWords(line), ([word]) => word);
}

/** Only double quotes group, and backslashes are special only before one. */
export function splitWindowsCommand(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  for (const [token, slashes, quote] of line.matchAll(/(\\+)("?)|[^]/g)) {
    if (token === '"' || quote) {
      const count = slashes?.length ?? 0;
      word = (word ?? '') + '\\'.repeat(count >> 1) + (count % 2 === 1 ? '"' : '');
      if (count % 2 === 0) quoted = !quoted;
    } else if (quoted || !isSpace(token.charCodeAt(0))) word = (word ?? '') + token;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

/** The first word, and the rest as it stands. Undefined if a quote in that word is left open. */
export function splitProgram(line: string): [program: string, rest: string] | undefined {
  const [first] = unixWords(`${line} `);
  if (!first) return ['', ''];
  return first[1] > line.length ? undefined : [first[0], line.slice(first[1])];
}

/** The full path of a program, as given or on PATH; empty if there is none. */
export function findProgram(cmake: Interpreter, name: string): string {
  if (name === '') return '';
  const { host } = cmake;
  const windows = host.platform === 'win32';
  const names = windows && !/\.[^]{3}$/.test(name) ? [`${name}.com`, `${name}.exe`, name] : [name];
  const folders = cmake.environment.get('PATH')?.split(windows ? ';' : ':') ?? [];
  const candidates = names.concat(folders.flatMap((folder) => names.map((file) => joinPath(folder || '.', file))));
  const found = candidates
    .map((path) => collapsePath(path, host.workingDirectory))
    .find((path) => host.kindOf(path) === 'file' && host.canAccess(path, 'execute'));
  return found === undefined ? '' : inDiskCase(host, found);
}
