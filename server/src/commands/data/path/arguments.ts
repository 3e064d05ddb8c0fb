/** The arguments of `cmake_path()`. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isAtLeast } from '../subcommands';

const TAKE_A_VALUE = ['BASE_DIRECTORY', 'OUTPUT_VARIABLE'];

export class PathArguments {
  readonly inputs: string[] = [];
  /** The keywords that were given, with the values of those that take one. */
  readonly options = new Map<string, string | undefined>();

  /** Reads `args` from `first` on. */
  constructor(
    private readonly args: readonly string[],
    first: number,
    keywords: readonly string[],
  ) {
    let waiting: string | undefined;
    for (const argument of args.slice(first)) {
      if (keywords.includes(argument)) this.options.set(argument, undefined);
      else if (waiting) this.options.set(waiting, argument);
      else this.inputs.push(argument);
      waiting = keywords.includes(argument) && TAKE_A_VALUE.includes(argument) ? argument : undefined;
    }
  }

  /** Reports each keyword that lacks a fit value. False if there was one. */
  checkValues(cmake: Interpreter): boolean {
    const faulty = TAKE_A_VALUE.filter((keyword) => this.options.has(keyword)).filter((keyword) => {
      const value = this.options.get(keyword);
      return value === undefined || (value === '' && keyword === 'OUTPUT_VARIABLE');
    });
    for (const keyword of faulty) {
      const missing = this.options.get(keyword) === undefined;
      if (!missing && !isAtLeast(cmake, '3.25')) throw new CommandError('Invalid name for output variable.');
      const reason = missing ? 'missing required value' : 'empty string not allowed';
      cmake.report('error', `Error after keyword "${keyword}":\n  ${reason}\n`);
    }
    return faulty.length === 0;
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
