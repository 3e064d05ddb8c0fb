/** The course that `find_program()`, `find_library()`, `find_path()` and `find_file()` share. */
import type { Command, Effect } from '../../../interpreter/command';
import type { Interpreter } from '../../../interpreter/interpreter';
import { toForwardSlashes } from '../../../interpreter/paths';
import { Undecided } from '../../../interpreter/unknown';
import { isNotFound } from '../../../interpreter/values';
import { REGISTRY_VIEW_NOTATION, SEARCH_NOTATION } from '../options';
import { FindState } from '../state';
import { logSearch } from './debug';
import { type ItemRequest, parseItemRequest } from './request';
import { ResultVariable } from './result';
import { type ItemKind, ItemSearch } from './search';

function takesNamesPerDirectory(kind: ItemKind): boolean {
  return kind.layout.name !== 'INCLUDE';
}

function isRequired(cmake: Interpreter, { necessity }: ItemRequest): boolean {
  return necessity ? necessity === 'REQUIRED' : cmake.isOn('CMAKE_FIND_REQUIRED') && cmake.isAtLeast('4.1');
}

function run(cmake: Interpreter, args: readonly string[], kind: ItemKind): void {
  const request = parseItemRequest(cmake, args, takesNamesPerDirectory(kind));
  const { variable, names, earlier } = request;
  const result = new ResultVariable(cmake, request, kind);
  const debug = cmake.state(FindState).debugsItems || cmake.flags.debugFindVariables?.includes(variable) === true;
  const search = new ItemSearch(cmake, kind, request, debug);
  if (earlier !== undefined) {
    result.keep(earlier);
    search.record(earlier);
    if (debug && cmake.isAtLeast('4.1')) logSearch(search, kind, result.help, earlier);
    return;
  }

  const found = kind.find(search);
  result.store(found === undefined ? `${variable}-NOTFOUND` : found);
  search.record(found && request.cached ? toForwardSlashes(found) : found);
  if (found === undefined && isRequired(cmake, request)) {
    const what = takesNamesPerDirectory(kind) ? 'names' : 'files';
    cmake.report('error', `Could not find ${variable} using the following ${what}: ${names.join(', ')}`);
    cmake.fail(true);
  }
  if (debug) logSearch(search, kind, result.help, found);
}

/** In analysis. Hints are often unknown, but do not matter once the cache has the result. */
function runWithUnknowns(cmake: Interpreter, args: readonly string[], kind: ItemKind): void {
  const variable = cmake.analyst!.isLoose(args[0]) ? undefined : cmake.known(args[0]);
  const isSettled = variable !== undefined && !isNotFound(cmake.get(variable) ?? 'NOTFOUND');
  if (isSettled) run(cmake, [variable, variable, ...args.filter((word) => word === 'NO_CACHE')], kind);
  else run(cmake, cmake.call!.expand(cmake), kind);
}

/** Whatever a search gives, it is one list item. */
function analyse(cmake: Interpreter, args: readonly string[], kind: ItemKind): void {
  try {
    (args.some((word) => cmake.isPartial(word)) ? runWithUnknowns : run)(cmake, args, kind);
  } catch (error) {
    if (!(error instanceof Undecided) || cmake.isPartial(args[0])) throw error;
    const earlier = cmake.getRaw(args[0]);
    if (cmake.isPartial(earlier) && cmake.analyst!.isLoose(earlier!)) throw error;
    throw Object.assign(Object.create(error) as Undecided, { shape: { ...error.shape, single: true } });
  }
}

const SEARCH_EFFECTS: readonly Effect[] = [
  'cache',
  'files',
  'environment',
  'programs',
  'project',
  'output',
  'own state',
];

export function itemCommand(kind: ItemKind): Command {
  const options = [
    `[NAMES <name>...]${takesNamesPerDirectory(kind) ? ' [NAMES_PER_DIR]' : ''}`,
    '[HINTS <path:directory>...] [PATHS <path:directory>...] [ENV <variable>]',
    REGISTRY_VIEW_NOTATION,
    '[PATH_SUFFIXES <suffix>...] [VALIDATOR <function:command>] [DOC <docstring>] [REQUIRED|OPTIONAL]',
    SEARCH_NOTATION,
  ].join(' ');
  const start = '[<name>] [<path:directory>...]';
  return {
    signature: [`<result:result> ${start} ${options}`, `<result:write> ${start} NO_CACHE ${options}`],
    effects: (args) => (args.includes('VALIDATOR') ? ['code', ...SEARCH_EFFECTS] : SEARCH_EFFECTS),
    run: (cmake, args) => (cmake.analyst ? analyse : run)(cmake, args, kind),
    carriesUnknowns: true,
  };
}
