/** The log that CMAKE_FIND_DEBUG_MODE prints for a program, library or file. */
import { bundleOrder, type Source } from '../options';
import type { ItemKind, ItemSearch } from './search';

const LOGGED_SOURCES: readonly Source[] = [
  'CMAKE_FIND_USE_CMAKE_PATH',
  'CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH',
  'CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH',
  'CMAKE_FIND_USE_CMAKE_SYSTEM_PATH',
  'CMAKE_FIND_USE_INSTALL_PREFIX',
];

function describeOrder(title: string, plural: string, order: string): string[] {
  return [
    `  ${title}`,
    `    Only Search ${plural}: ${Number(order === 'ONLY')}`,
    `    Search ${plural} Last: ${Number(order === 'LAST')}`,
    `    Search ${plural} First: ${Number(order === 'FIRST')}`,
  ];
}

export function logSearch(search: ItemSearch, kind: ItemKind, help: string, found: string | undefined): void {
  const { cmake, request, considered = [] } = search;
  const { options } = request;
  const lines = [
    `${kind.command} called with the following settings:`,
    `  VAR: ${request.variable}`,
    `  NAMES: ${request.names.map((name) => `"${name}"`).join('\n         ')}`,
    `  Documentation: ${help}`,
    ...describeOrder('Framework', 'Frameworks', bundleOrder(cmake, 'FRAMEWORK')),
    ...describeOrder('AppBundle', 'AppBundle', bundleOrder(cmake, 'APPBUNDLE')),
    ...(options.usesDefaults
      ? LOGGED_SOURCES.map((source) => `  ${source}: ${Number(options.uses(source))}`)
      : ['  NO_DEFAULT_PATH Enabled']),
    `${kind.command} considered the following locations:`,
    ...considered.map((path) => `  ${path}`),
    found === undefined ? 'The item was not found.' : `The item was found at\n  ${found}`,
  ];
  cmake.report('debug-log', `${lines.join('\n')}\n`);
}
