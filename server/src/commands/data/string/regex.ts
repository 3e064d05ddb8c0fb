/** `string(REGEX)`. */
import type { Call } from '../../../interpreter/call';
import type { Operation } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinItems } from '../../../interpreter/recent-lists';
import { clearMatches, compileRegex, type Regex, storeMatches } from '../../../interpreter/regex';
import { acceptInTurn, checkNotEmpty, findAll, Replacement } from '../regex-replace';
import { specializeConversion, specializeHandler } from '../specialize';
import type { Handler, Subcommand } from '../subcommands';

const REPLACE_CONTEXT = 'sub-command REGEX, mode REPLACE:';

function requireArguments(args: readonly string[], fewest: number): void {
  if (args.length >= fewest) return;
  throw new CommandError(`sub-command REGEX, mode ${args[1]} needs at least ${fewest} arguments total to command.`);
}

function inputOf(args: readonly string[], first: number): string {
  return args.length === first + 1 ? args[first] : args.slice(first).join('');
}

function badPattern(cmake: Interpreter, args: readonly string[]): CommandError {
  const failed = cmake.isAtLeast('4.3') ? ': Failed' : ' failed';
  return new CommandError(`sub-command REGEX, mode ${args[1]}${failed} to compile regex "${args[2]}".`);
}

function startSearch(cmake: Interpreter, args: readonly string[]): Regex {
  const regex = compileRegex(args[2], cmake);
  clearMatches(cmake);
  if (!regex) throw badPattern(cmake, args);
  return regex;
}

const match: Handler = (cmake, args) => {
  requireArguments(args, 5);
  const regex = startSearch(cmake, args);
  const found = regex.exec(inputOf(args, 4));
  if (found) {
    storeMatches(cmake, found);
    checkNotEmpty(cmake, regex, found, 'sub-command REGEX, mode MATCH');
  }
  cmake.set(args[3], found ? found[0] : '');
};

const matchAll: Handler = (cmake, args) => {
  requireArguments(args, 5);
  const regex = startSearch(cmake, args);
  const texts = findAll(cmake, regex, inputOf(args, 4)).map((found, at, matches) => {
    acceptInTurn(cmake, regex, matches, at, 'sub-command REGEX, mode MATCHALL');
    return found[0];
  });
  cmake.set(args[3], joinItems(texts));
};

function replaceAll(cmake: Interpreter, regex: Regex, replacement: Replacement, input: string): string {
  const matches = findAll(cmake, regex, input);
  // Unless someone watches the variables, the first match clears them soon enough.
  if (matches.length === 0 || !cmake.plain) clearMatches(cmake);
  return replacement.replace(cmake, regex, input, matches);
}

const replace: Handler = (cmake, args) => {
  requireArguments(args, 6);
  const regex = compileRegex(args[2], cmake);
  const replacement = new Replacement(args[3], REPLACE_CONTEXT);
  if (!regex) {
    clearMatches(cmake);
    throw badPattern(cmake, args);
  }
  cmake.set(args[4], replaceAll(cmake, regex, replacement, inputOf(args, 5)));
};

/** With a constant pattern and replacement, and one input. */
function specializeReplace(call: Call): Operation | undefined {
  const [, mode, pattern, text] = call.args;
  if (call.args.length !== 6 || mode.constant !== 'REPLACE' || !pattern.isWord || !text.isWord) return undefined;
  const regex = compileRegex(pattern.constant!);
  // Other patterns and replacements may be refused, in ways that depend on the release.
  if (!regex || regex.parsed.groups > 9 || !/^(?:[^\\]|\\[\dn\\])*$/.test(text.constant!)) return undefined;
  const replacement = new Replacement(text.constant!, REPLACE_CONTEXT);
  const convert = (cmake: Interpreter, input: string): string => replaceAll(cmake, regex, replacement, input);
  return (
    specializeConversion(call, { count: 6, input: 5, output: 4 }, convert) ??
    specializeHandler(call, (cmake, args) => cmake.set(args[4], convert(cmake, args[5])))
  );
}

export function quoteRegex(text: string): string {
  return text.replace(/[$()*+.?[\\\]^|]/g, '\\$&');
}

const quote: Handler = (cmake, args) => {
  requireArguments(args, 4);
  cmake.set(args[2], quoteRegex(inputOf(args, 3)));
};

const MODES = new Map(Object.entries({ MATCH: match, MATCHALL: matchAll, REPLACE: replace, QUOTE: quote }));

export const regexSubcommand: Subcommand = {
  forms: [
    'MATCH <regex> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'MATCHALL <regex> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'REPLACE <regex> <replacement> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'QUOTE <out-var:write> <input>...',
  ],
  specialize: specializeReplace,
  run(cmake, args) {
    if (args.length < 2) throw new CommandError('sub-command REGEX requires a mode to be specified.');
    const mode = MODES.get(args[1]);
    if (!mode || (mode === quote && !cmake.isAtLeast('4.2'))) {
      throw new CommandError(`sub-command REGEX does not recognize mode ${args[1]}`);
    }
    mode(cmake, args);
  },
};
