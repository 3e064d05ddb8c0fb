/** `cmake_host_system_information(QUERY WINDOWS_REGISTRY)`. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { delegate } from '../delegate';
import { parseOptions, requireValues } from '../options';

export const REGISTRY_VIEWS = ['64', '32', '64_32', '32_64', 'HOST', 'TARGET', 'BOTH'];

export function queryRegistry(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 5) throw new CommandError('missing <key> specification.');
  const options = parseOptions(args.slice(5), {
    VALUE: 'value',
    VALUE_NAMES: 'flag',
    SUBKEYS: 'flag',
    VIEW: 'value',
    SEPARATOR: 'value',
    ERROR_VARIABLE: 'value',
  });
  if (options.unknown.length > 0) throw new CommandError(`given invalid argument(s) "${options.unknown.join(', ')}".`);
  requireValues(options);
  const { VALUE, VALUE_NAMES, SUBKEYS, VIEW, ERROR_VARIABLE } = options.values;
  const named = (keyword: string): string => (cmake.isAtLeast('4.0') ? keyword : `"${keyword}"`);
  if ([VALUE, VALUE_NAMES, SUBKEYS].filter(Boolean).length > 1) {
    throw new CommandError(
      `given mutually exclusive sub-options ${named('VALUE')}, ${named('VALUE_NAMES')} or ${named('SUBKEYS')}.`,
    );
  }
  if (VIEW && !REGISTRY_VIEWS.includes(VIEW))
    throw new CommandError(`given invalid value for ${named('VIEW')}: ${VIEW}.`);
  if (cmake.host.platform === 'win32') {
    return delegate(cmake, 'cmake_host_system_information', args, {
      subject: 'WINDOWS_REGISTRY',
      variables: ['CMAKE_SIZEOF_VOID_P'],
    });
  }
  cmake.set(args[1], '');
  if (ERROR_VARIABLE) cmake.set(ERROR_VARIABLE, 'No Registry on this platform.');
}
