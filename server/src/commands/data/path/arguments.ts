/** The arguments of `cmake_path()`. */
import { CommandError, PlainError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';

const TAKE_A_VALUE = ['BASE_DIRECTORY', 'OUTPUT_VARIABLE'];

export class PathArguments {
  readonly inputs: string[] = [];
  /** The keywords that were given, with the values of those that take one. */
  readonly options: Partial<Record<string, string>> = {};
  /** What is wrong with the value of a keyword, each time that it was given. */
  private readonly faults: Array<[keyword: string, fault: string]> = [];

  /** Reads `args` from `first` on. */
  constructor(
    private readonly args: readonly string[],
    first: number,
    keywords: readonly string[],
  ) {
    for (let at = first; at < args.length; at++) {
      const [word, value] = [args[at], args[at + 1]];
      if (!keywords.includes(word)) this.inputs.push(word);
      else if (!TAKE_A_VALUE.includes(word)) this.options[word] = '';
      else if (value === undefined || keywords.includes(value)) this.faults.push([word, 'missing required value']);
      else this.options[word] = args[++at];
      if (word === 'OUTPUT_VARIABLE' && value === '') this.faults.push([word, 'empty string not allowed']);
    }
  }

  requireValues(cmake: Interpreter): void {
    if (this.faults.length === 0) return;
    const texts = TAKE_A_VALUE.map((keyword) => {
      const lines = this.faults.filter(([word]) => word === keyword).map(([, fault]) => `  ${fault}\n`);
      const shown = cmake.isAtLeast('4.0') ? [...new Set(lines)].sort() : lines;
      return shown.length > 0 ? `Error after keyword "${keyword}":\n${shown.join('')}` : '';
    });
    throw new PlainError(texts.join(''));
  }

  requireInputs(fewest: number, most = fewest): string[] {
    if (this.inputs.length >= fewest && this.inputs.length <= most) return this.inputs;
    throw new CommandError(`${this.args[0]} called with unexpected arguments.`);
  }
}

/** `expected` says how many there must be after the subcommand's name, which is `fewest` to `most`. */
export function requireCount(args: readonly string[], fewest: number, most: number, expected: string): void {
  if (args.length <= fewest || args.length > most + 1) {
    throw new CommandError(`${args[0]} must be called with ${expected} arguments.`);
  }
}

export function readPath(cmake: Interpreter, name: string): string {
  const path = cmake.get(name);
  if (path === undefined) throw new CommandError('undefined variable for input path.');
  return path;
}

export function requireName(name: string, purpose: 'path' | 'output'): string {
  if (name === '') throw new CommandError(`Invalid name for ${purpose} variable.`);
  return name;
}
