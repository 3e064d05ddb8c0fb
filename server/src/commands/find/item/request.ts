/** The arguments of `find_program()`, `find_library()`, `find_path()` and `find_file()`. */
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { inDiskCase } from '../../../interpreter/path-spelling';
import { isAbsolute } from '../../../interpreter/paths';
import { lowerCase } from '../../../interpreter/bytes';
import { Callable } from '../../../interpreter/statements/callables';
import { isNotFound } from '../../../interpreter/values';
import { entriesInEnvironment } from '../locations';
import { quoted, SearchOptions } from '../options';

export class ItemRequest {
  /** The result that the variable holds already. */
  earlier: string | undefined = undefined;
  readonly names: string[] = [];
  readonly options: SearchOptions;
  namesPerDirectory = false;
  help = '';
  cached = true;
  necessity: 'REQUIRED' | 'OPTIONAL' | undefined = undefined;
  validator: string | undefined = undefined;

  constructor(
    cmake: Interpreter,
    readonly variable: string,
  ) {
    this.options = new SearchOptions(cmake);
  }
}

type Sink = ((word: string) => void) | undefined;

/** Takes out the keywords that may stand anywhere, even in the short form. */
function withoutFreeKeywords(cmake: Interpreter, args: readonly string[], request: ItemRequest): string[] {
  const words: string[] = [];
  for (let at = 1; at < args.length; at++) {
    const word = args[at];
    if (word === 'NO_CACHE') request.cached = false;
    else if (word === 'DOC' && at + 1 < args.length) request.help = args[++at];
    else if (word === 'ENV' && at + 1 < args.length)
      words.push(
        ...entriesInEnvironment(cmake, args[++at]).map((path) =>
          isAbsolute(path) ? inDiskCase(cmake.host, path) : path,
        ),
      );
    else if (word !== 'DOC' && word !== 'ENV') words.push(word);
  }
  return words;
}

function checkedValidator(cmake: Interpreter, name: string | undefined): string {
  const keyword = quoted(cmake, 'VALIDATOR');
  if (name === undefined) throw new CommandError(`missing required argument for ${keyword}`);
  const command = cmake.commands.find(lowerCase(name));
  if (!command) throw new CommandError(`command specified for ${keyword} is undefined: ${name}.`);
  if (command instanceof Callable && command.kind === 'macro') {
    throw new CommandError(`command specified for ${keyword} is not a function: ${name}.`);
  }
  return name;
}

export function parseItemRequest(cmake: Interpreter, args: readonly string[], perDirectory: boolean): ItemRequest {
  if (args.length < 2) throw wrongArgumentCount();
  const request = new ItemRequest(cmake, args[0]);
  const { names, options } = request;
  const words = withoutFreeKeywords(cmake, args, request);
  if (words.length === 0 && !args.includes('ENV')) throw wrongArgumentCount();
  // CMake reads no further, and so reports no misuse, once it sees that there is no need to search.
  const earlier = cmake.get(request.variable);
  request.earlier = earlier === undefined || isNotFound(earlier) ? undefined : earlier;
  if (request.earlier !== undefined) return request;
  const into =
    (list: string[]): Sink =>
    (word) =>
      list.push(word);
  const lists: Record<string, Sink> = {
    NAMES: into(names),
    HINTS: into(options.hints),
    PATHS: into(options.paths),
    PATH_SUFFIXES: (word) => options.addSuffix(word),
  };
  let sink = lists.NAMES;
  let shortForm = true;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (Object.hasOwn(lists, word)) {
      sink = lists[word];
      shortForm = false;
    } else if (word === 'REGISTRY_VIEW') options.takeRegistryView(words[++at]);
    else if (word === 'VALIDATOR') request.validator = checkedValidator(cmake, words[++at]);
    else if (word === 'NAMES_PER_DIR') {
      if (!perDirectory) throw new CommandError('does not support NAMES_PER_DIR');
      request.namesPerDirectory = true;
      sink = undefined;
    } else if (word === 'REQUIRED' || (word === 'OPTIONAL' && cmake.isAtLeast('4.1'))) {
      if ((request.necessity ?? word) !== word) throw new CommandError('cannot be both REQUIRED and OPTIONAL');
      request.necessity = word;
      sink = undefined;
      shortForm = false;
    } else if (options.takeFlag(word === 'NO_SYSTEM_PATH' ? 'NO_DEFAULT_PATH' : word)) sink = undefined;
    else sink?.(word);
  }
  if (shortForm) options.paths.push(...names.splice(1));
  return request;
}
