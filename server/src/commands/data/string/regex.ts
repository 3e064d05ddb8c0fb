/** `string(REGEX)`. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { clearMatches, compileRegex, type Regex } from '../../../interpreter/regex';
import { acceptMatch, findAll, Replacement } from '../regex-replace';
import { type Handler, isAtLeast, type Subcommand } from '../subcommands';

function requireArguments(args: readonly string[], fewest: number): void {
  if (args.length >= fewest) return;
  throw new CommandError(`sub-command REGEX, mode ${args[1]} needs at least ${fewest} arguments total to command.`);
}

function inputOf(args: readonly string[], first: number): string {
  return args.length === first + 1 ? args[first] : args.slice(first).join('');
}

function startSearch(cmake: Interpreter, args: readonly string[], regex: Regex | undefined): Regex {
  clearMatches(cmake);
  if (regex) return regex;
  const failed = isAtLeast(cmake, '4.3') ? ': Failed' : ' failed';
  throw new CommandError(`sub-command REGEX, mode ${args[1]}${failed} to compile regex "${args[2]}".`);
}

const match: Handler = (cmake, args) => {
  requireArguments(args, 5);
  const regex = startSearch(cmake, args, compileRegex(args[2], cmake));
  const found = regex.exec(inputOf(args, 4));
  if (found) acceptMatch(cmake, regex, found, 'sub-command REGEX, mode MATCH');
  cmake.set(args[3], found ? found[0] : '');
};

const matchAll: Handler = (cmake, args) => {
  requireArguments(args, 5);
  const regex = startSearch(cmake, args, compileRegex(args[2], cmake));
  const texts = findAll(cmake, regex, inputOf(args, 4)).map((found) => {
    clearMatches(cmake);
    acceptMatch(cmake, regex, found, 'sub-command REGEX, mode MATCHALL');
    return found[0];
  });
  cmake.set(args[3], texts.join(';'));
};

const replace: Handler = (cmake, args) => {
  requireArguments(args, 6);
  const regex = compileRegex(args[2], cmake);
  const replacement = new Replacement(args[3], 'sub-command REGEX, mode REPLACE:');
  cmake.set(args[4], replacement.apply(cmake, startSearch(cmake, args, regex), inputOf(args, 5)));
};

const quote: Handler = (cmake, args) => {
  requireArguments(args, 4);
  cmake.set(args[2], inputOf(args, 3).replace(/[$()*+.?[\\\]^|]/g, '\\$&'));
};

const MODES = new Map(Object.entries({ MATCH: match, MATCHALL: matchAll, REPLACE: replace, QUOTE: quote }));

export const regexSubcommand: Subcommand = {
  forms: [
    'MATCH <regex> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'MATCHALL <regex> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'REPLACE <regex> <replacement> <out-var:write> <input>... -> CMAKE_MATCH_*',
    'QUOTE <out-var:write> <input>...',
  ],
  run(cmake, args) {
    if (args.length < 2) throw new CommandError('sub-command REGEX requires a mode to be specified.');
    const mode = MODES.get(args[1]);
    if (!mode || (mode === quote && !isAtLeast(cmake, '4.2'))) {
      throw new CommandError(`sub-command REGEX does not recognize mode ${args[1]}`);
    }
    mode(cmake, args);
  },
};
