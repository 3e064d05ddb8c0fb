/** `set()` and `unset()`. */
import { type CacheType, isCacheType } from '../../interpreter/cache';
import type { Call } from '../../interpreter/call';
import type { Commands, Operation } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { variableNames } from '../../interpreter/names';
import { collapsePath } from '../../interpreter/paths';
import { isOff } from '../../interpreter/values';

/** The name inside `ENV{name}`. */
function environmentName(name: string): string | undefined {
  return name.startsWith('ENV{') && name.length > 5 ? name.slice(4, -1) : undefined;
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
      const absolute = (path: string): string => (isOff(path) ? path : collapsePath(path, cmake.host.workingDirectory));
      stored = expandList(cmake.known(stored)).map(absolute).join(';');
    }
  }
  cache.put(name, stored, type, help);
  cache.markUsed(cmake.variableId(name));
  if (!cmake.policies.isNew(126)) cmake.set(name, undefined);
}

function setCache(cmake: Interpreter, name: string, args: readonly string[], force: boolean): void {
  const [typeName, help] = args.slice(-2);
  const type = isCacheType(cmake.known(typeName)) ? (typeName as CacheType) : 'STRING';
  if (type !== typeName) cmake.report('dev-warning', `implicitly converting '${typeName}' to 'STRING' type.`);
  const overwrites = force || type === 'INTERNAL';
  if (!overwrites && cmake.cache.has(name) && cmake.cache.type(name) !== 'UNINITIALIZED') return;
  setCacheEntry(cmake, name, cmake.joinArguments(args.slice(0, -3)) ?? '', type, help, overwrites);
}

function setEnvironment(cmake: Interpreter, name: string, values: readonly string[]): void {
  const [value, unused] = values.map((raw) => (cmake.analyst?.isLoose(raw) ? cmake.known(raw) : raw));
  if (value) cmake.environment.set(name, value);
  else if (cmake.environment.get(name) !== undefined) cmake.environment.set(name, '');
  if (value && unused !== undefined) {
    const text = `Only the first value argument is used when setting an environment variable.  Argument '${unused}' and later are unused.`;
    cmake.report('dev-warning', text);
  }
}

function set(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const name = cmake.known(args[0]);
  const values = args.slice(1);
  const inEnvironment = environmentName(name);
  if (inEnvironment !== undefined) return setEnvironment(cmake, inEnvironment, values);
  if (values.at(-1) === 'PARENT_SCOPE') return cmake.setInParent(name, cmake.joinArguments(values.slice(0, -1)));

  const force = values.length > 3 && values.at(-1) === 'FORCE';
  const rest = force ? values.slice(0, -1) : values;
  const cached = rest.at(-3) === 'CACHE';
  if (values.at(-1) === 'CACHE' || values.at(-2) === 'CACHE' || (force && !cached)) {
    throw new CommandError('given invalid arguments for CACHE mode.');
  }
  if (cached) setCache(cmake, name, rest, force);
  else cmake.set(name, cmake.joinArguments(values));
}

/** `set(NAME value)`, where the value turns out to be one plain argument. */
function specializeSet(call: Call): Operation | undefined {
  const [name, argument] = call.args;
  if (call.args.length !== 2 || !name.isWord || name.constant!.includes('{')) return undefined;
  const id = variableNames.idOf(name.constant!);
  const { evaluate, quoted } = argument;
  return (cmake) => {
    const value = evaluate(cmake);
    const isOneValue = quoted || (value !== '' && !value.includes(';'));
    if (isOneValue && value !== 'CACHE' && value !== 'PARENT_SCOPE') cmake.write(id, value);
    else set(cmake, quoted ? [name.constant!, value] : expandList(value, [name.constant!]));
  };
}

function unset(cmake: Interpreter, args: string[]): void {
  if (args.length === 0 || args.length > 2) throw wrongArgumentCount();
  const [name, where] = args;
  const inEnvironment = environmentName(name);
  if (inEnvironment !== undefined) cmake.environment.set(inEnvironment, undefined);
  else if (where === undefined) cmake.set(name, undefined);
  else if (where === 'CACHE') cmake.cache.remove(name);
  else if (where === 'PARENT_SCOPE') cmake.setInParent(name, undefined);
  else throw new CommandError('called with an invalid second argument');
}

export const variableCommands: Commands = {
  set: {
    signature: [
      '<variable:write> <value>... [PARENT_SCOPE]',
      '<variable:cache> <value>... CACHE {BOOL|FILEPATH|PATH|STRING|INTERNAL} <docstring> [FORCE]',
    ],
    run: set,
    specialize: specializeSet,
    carriesUnknowns: true,
  },
  unset: { signature: ['<variable:write> [PARENT_SCOPE]', '<variable:cache> CACHE'], run: unset },
};
