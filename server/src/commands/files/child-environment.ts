/** The ENVIRONMENT and ENVIRONMENT_MODIFICATION options of `execute_process()`. */
import { upperCase } from '../../interpreter/bytes';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';

interface Operands {
  readonly current: string | undefined;
  /** Before any modification. */
  readonly original: string | undefined;
  readonly value: string;
  readonly pathSeparator: string;
}

const joined = (separator: string, current: string | undefined, value: string, appends: boolean): string =>
  !current ? value : appends ? current + separator + value : value + separator + current;

const OPERATIONS = new Map<string, (operands: Operands) => string | undefined>([
  ['reset', ({ original }) => original],
  ['set', ({ value }) => value],
  ['unset', () => undefined],
  ['string_append', ({ current, value }) => joined('', current, value, true)],
  ['string_prepend', ({ current, value }) => joined('', current, value, false)],
  ['path_list_append', ({ current, value, pathSeparator }) => joined(pathSeparator, current, value, true)],
  ['path_list_prepend', ({ current, value, pathSeparator }) => joined(pathSeparator, current, value, false)],
  ['cmake_list_append', ({ current, value }) => joined(';', current, value, true)],
  ['cmake_list_prepend', ({ current, value }) => joined(';', current, value, false)],
]);

/** Checks the options at once. The environment is worked out only when a program starts, which analysis never does. */
export function childEnvironment(
  cmake: Interpreter,
  definitions: readonly string[] = [],
  modifications: readonly string[] = [],
): () => Map<string, string> {
  const defined = definitions.map((text) => {
    const match = /^([^=]+)=([^]*)$/.exec(text);
    if (!match) throw new CommandError(`given ENVIRONMENT entry "${text}", which is not of the form NAME=value.`);
    return [match[1], match[2]];
  });
  const modified = modifications.map((text) => {
    const [, name, operation, value] = /^([^=]+)=([^:]*):([^]*)$/.exec(text) ?? [];
    const operate = OPERATIONS.get(operation);
    if (!operate) throw new CommandError(`given invalid ENVIRONMENT_MODIFICATION "${text}".`);
    return { name, operate, value };
  });
  return () => {
    const isWindows = cmake.host.platform === 'win32';
    const environment = new Map(cmake.environment.all());
    const spelling = (name: string): string =>
      (isWindows && [...environment.keys()].find((key) => upperCase(key) === upperCase(name))) || name;
    for (const [name, value] of defined) environment.set(spelling(name), value);
    const unmodified = new Map([...environment].map(([name, value]) => [isWindows ? upperCase(name) : name, value]));
    for (const { name, operate, value } of modified) {
      const key = spelling(name);
      const original = unmodified.get(isWindows ? upperCase(name) : name);
      const result = operate({ current: environment.get(key), original, value, pathSeparator: isWindows ? ';' : ':' });
      if (result === undefined) environment.delete(key);
      else environment.set(key, result);
    }
    return environment;
  };
}
