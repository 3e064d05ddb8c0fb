/** `set()` and `unset()`. */
import { type CacheType, isCacheType } from '../../interpreter/cache';
import type { Call } from '../../interpreter/call';
import type { Commands, Effect, Operation } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import { compileName } from '../../interpreter/expansion';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { inDiskCase } from '../../interpreter/path-spelling';
import { collapsePath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning, warnsOnRequest } from '../../interpreter/policy-warning';
import { isOff } from '../../interpreter/values';
import { joinValues } from '../data/specialize';

/** The name inside `ENV{name}` or `CACHE{name}`. */
function nameInside(opener: 'ENV{' | 'CACHE{', name: string): string | undefined {
  if (!name.startsWith(opener) || name.length <= opener.length + 1) return undefined;
  return opener === 'ENV{' || name.endsWith('}') ? name.slice(opener.length, -1) : undefined;
}

/** CMake 4.2 brought `CACHE{name}`. Before it, that was the name of a normal variable. */
function cacheName(cmake: Interpreter, name: string): string | undefined {
  const inside = nameInside('CACHE{', name);
  return inside !== undefined && cmake.isAtLeast('4.2') ? inside : undefined;
}

/** Writes a cache entry as `set(CACHE FORCE)` does. An untyped value from the command line wins, unless `force`. */
export function setCacheEntry(
  cmake: Interpreter,
  name: string,
  value: string,
  type: CacheType,
  help: string,
  force: boolean,
): void {
  const { cache } = cmake;
  let stored = value;
  if (!force && cache.type(name) === 'UNINITIALIZED' && cache.rawValue(name) !== undefined) {
    stored = cache.rawValue(name)!;
    if (type === 'PATH' || type === 'FILEPATH') {
      const absolute = (path: string): string =>
        isOff(path) ? path : inDiskCase(cmake.host, collapsePath(path, cmake.host.workingDirectory));
      stored = expandList(cmake.known(stored)).map(absolute).join(';');
    }
  }
  cache.put(name, stored, type, help);
  const policy = cmake.policies.get(126);
  if (policy === Policy.New) return;
  if (warnsOnRequest(cmake, 126) && cmake.hasNormal(name)) {
    const detail = `For compatibility with older versions of CMake, normal variable "${name}" will be removed from the current scope.`;
    cmake.report('dev-warning', `${policyWarning(126)}\n${detail}`);
  }
  const mayBeHidden = cmake.mayHaveNormal(name);
  // CMake does not tell watchers of this.
  if (mayBeHidden || policy === Policy.Old) cmake.variables.write(cmake.variable(name), undefined, false);
}

function declare(
  cmake: Interpreter,
  name: string,
  values: readonly string[],
  type: CacheType,
  help: string,
  force: boolean,
): void {
  const overwrites = force || type === 'INTERNAL';
  if (!overwrites && cmake.cache.has(name) && cmake.cache.type(name) !== 'UNINITIALIZED') return;
  setCacheEntry(cmake, name, cmake.joinArguments(values) ?? '', type, help, overwrites);
}

/** `set(name value... CACHE type help)`. */
function setCache(cmake: Interpreter, name: string, args: readonly string[], force: boolean): void {
  const typeName = cmake.known(args.at(-2)!);
  const type = isCacheType(typeName) ? typeName : 'STRING';
  if (type !== typeName) cmake.report('dev-warning', `implicitly converting '${typeName}' to 'STRING' type.`);
  declare(cmake, name, args.slice(0, -3), type, args.at(-1)!, force);
}

/** `set(CACHE{name} option... VALUE value...)`. */
function setCacheByKeywords(cmake: Interpreter, name: string, args: readonly string[]): void {
  const end = args.indexOf('VALUE');
  if (end < 0) throw new CommandError("Required argument 'VALUE' is missing.");
  const options = new Map<string, string[]>();
  const unsupported: string[] = [];
  let into = unsupported;
  for (const argument of args.slice(0, end)) {
    if (argument === 'TYPE' || argument === 'HELP' || argument === 'FORCE')
      options.set(argument, (into = (argument === 'HELP' && options.get(argument)) || []));
    else into.push(argument);
    if (argument === 'FORCE' || (into === options.get('TYPE') && into.length > 0)) into = unsupported;
  }
  if (unsupported.length > 0)
    throw new CommandError(`Called with unsupported argument(s): ${cmake.known(unsupported.join(', '))}.`);
  const empty = ['HELP', 'TYPE'].filter((keyword) => options.get(keyword)?.length === 0);
  if (empty.length > 0) {
    throw new PlainError(
      empty.map((keyword) => `Error after keyword "${keyword}":\n  missing required value\n`).join(''),
    );
  }
  const previous = cmake.cache.type(name);
  const type =
    cmake.known(options.get('TYPE')?.[0]) ?? (previous === 'UNINITIALIZED' ? undefined : previous) ?? 'STRING';
  if (!isCacheType(type)) throw new PlainError(`Error after keyword "TYPE":\n  invalid value: "${type}"\n`);
  const help = options.get('HELP')?.join('') ?? cmake.cache.property('HELPSTRING').peek(name) ?? '';
  declare(cmake, name, args.slice(end + 1), type, help, options.has('FORCE'));
}

function setEnvironment(cmake: Interpreter, name: string, values: readonly string[]): void {
  const [value, unused] = values.map((raw) => cmake.oneArgument(raw));
  if (value) cmake.environment.set(name, value);
  // Windows removes a variable that is given an empty value.
  else if (cmake.host.platform === 'win32') cmake.environment.set(name, undefined);
  else if (cmake.environment.get(name) !== undefined) cmake.environment.set(name, '');
  if (value && unused !== undefined) {
    const text = `Only the first value argument is used when setting an environment variable.  Argument '${unused}' and later are unused.`;
    cmake.report('dev-warning', text);
  }
}

function invalidCacheMode(cmake: Interpreter, detail: string): CommandError {
  return new CommandError(`given invalid arguments${cmake.isAtLeast('4.0') ? detail : ' for CACHE mode.'}`);
}

function set(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const name = cmake.known(args[0]);
  const values = args.slice(1);
  const inEnvironment = nameInside('ENV{', name);
  if (inEnvironment !== undefined) return setEnvironment(cmake, inEnvironment, values);
  const inCache = cacheName(cmake, name);
  if (inCache !== undefined) return setCacheByKeywords(cmake, inCache, values);
  if (values.at(-1) === 'PARENT_SCOPE') return cmake.setInParent(name, cmake.joinArguments(values.slice(0, -1)));

  const force = values.length > 3 && values.at(-1) === 'FORCE';
  const rest = force ? values.slice(0, -1) : values;
  const cached = rest.at(-3) === 'CACHE';
  if (values.at(-1) === 'CACHE') throw invalidCacheMode(cmake, ' for CACHE mode: missing type and docstring');
  if (values.at(-2) === 'CACHE') throw invalidCacheMode(cmake, ' for CACHE mode: missing type or docstring');
  if (force && !cached) throw invalidCacheMode(cmake, ': FORCE specified without CACHE');
  if (cached) setCache(cmake, name, rest, force);
  else cmake.set(name, cmake.joinArguments(values));
}

const KEYWORD = /(?:^|;)(?:CACHE|FORCE|PARENT_SCOPE)(?:;|$)/;

function mayHoldKeyword(list: string): boolean {
  return list.length >= 'CACHE'.length && KEYWORD.test(list);
}

/** `set(name [value...] [PARENT_SCOPE])`, where the name turns out to be a normal variable's, and no value a keyword. */
function specializeSet(call: Call): Operation | undefined {
  const [name, ...rest] = call.args;
  const inParent = rest.at(-1)?.constant === 'PARENT_SCOPE' && rest.at(-1)!.isWord;
  const values = inParent ? rest.slice(0, -1) : rest;
  if (name === undefined || values.some(({ constant = '' }) => mayHoldKeyword(constant))) return undefined;
  const variableOf = compileName(name);
  const mayBeKeyword = !inParent && values.some(({ isWord }) => !isWord);
  // A value that is built up by set(x "${x}...") must not be searched each time.
  const isOneText = values.some(({ quoted, isWord }) => quoted && !isWord);
  if (isOneText && values.length > 1) return undefined;
  return (cmake) => {
    const variable = variableOf(cmake);
    if (variable === undefined) return call.dispatch(cmake);
    const value = joinValues(cmake, values, ';');
    const isDoubtful = mayBeKeyword && value !== undefined && (!isOneText || value.length <= 'PARENT_SCOPE'.length);
    if (isDoubtful && mayHoldKeyword(value)) call.dispatch(cmake);
    else if (inParent) cmake.writeParent(variable, value, cmake.variables.scope);
    else cmake.write(variable, value);
  };
}

function unset(cmake: Interpreter, args: string[]): void {
  if (args.length === 0 || args.length > 2) throw wrongArgumentCount();
  const [name, where] = args;
  const inEnvironment = nameInside('ENV{', name);
  const inCache = cacheName(cmake, name);
  if (inEnvironment !== undefined) cmake.environment.set(inEnvironment, undefined);
  else if (inCache !== undefined) cmake.cache.remove(inCache);
  else if (where === undefined) cmake.set(name, undefined);
  else if (where === 'CACHE') cmake.cache.remove(name);
  else if (where === 'PARENT_SCOPE') cmake.setInParent(name, undefined);
  else throw new CommandError('called with an invalid second argument');
}

function effectsOfSet([name = '', ...rest]: readonly string[]): Effect[] {
  if (name.startsWith('ENV{')) return ['environment'];
  return name.startsWith('CACHE{') || rest.includes('CACHE') ? ['cache'] : [];
}

export const variableCommands: Commands = {
  set: {
    signature: [
      '<variable:write> <value>... [PARENT_SCOPE]',
      '<variable:cache> <value>... CACHE {BOOL|FILEPATH|PATH|STRING|INTERNAL} <docstring> [FORCE]',
      '<variable:cache> [TYPE {BOOL|FILEPATH|PATH|STRING|INTERNAL}] [HELP <helpstring>...] [FORCE] VALUE [<value>...]',
    ],
    effects: effectsOfSet,
    run: set,
    specialize: specializeSet,
    carriesUnknowns: true,
  },
  unset: {
    signature: ['<variable:write> [PARENT_SCOPE]', '<variable:cache> CACHE'],
    effects: effectsOfSet,
    run: unset,
  },
};
