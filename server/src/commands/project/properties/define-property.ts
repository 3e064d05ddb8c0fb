/** `define_property()`. */
import type { Command } from '../../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Project } from '../../../project/model';
import { parseOptions } from '../../files/options';
import { projectCommand } from '../carrying';
import { invalidArgument, noPropertyName, parseScope } from './scopes';

const SCOPES = ['GLOBAL', 'DIRECTORY', 'TARGET', 'SOURCE', 'TEST', 'VARIABLE', 'CACHED_VARIABLE'] as const;

function checkInitializer(scope: string, property: string, variable: string): void {
  if (scope !== 'TARGET') throw new CommandError('Scope must be TARGET if INITIALIZE_FROM_VARIABLE is specified');
  if (!variable.endsWith(property)) {
    throw new CommandError(`Variable name "${variable}" does not end with property name "${property}"`);
  }
  if (!property.includes('_')) {
    throw new CommandError(
      `Property name "${property}" defined with INITIALIZE_FROM_VARIABLE does not contain underscore`,
    );
  }
  if (/^_?CMAKE_/.test(variable)) throw new CommandError(`variable name "${variable}" is reserved`);
}

function run(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const scope = parseScope(cmake, args[0], SCOPES);
  const { values, unknown } = parseOptions(args.slice(1), {
    PROPERTY: 'value',
    INHERITED: 'flag',
    BRIEF_DOCS: 'list',
    FULL_DOCS: 'list',
    INITIALIZE_FROM_VARIABLE: 'value',
  });
  if (unknown.length > 0) throw invalidArgument(unknown[0]);
  const property = cmake.known(values.PROPERTY);
  const variable = cmake.known(values.INITIALIZE_FROM_VARIABLE);
  if (!property) throw noPropertyName();
  if (variable) checkInitializer(scope, property, variable);
  const [briefDocs, fullDocs] = [values.BRIEF_DOCS, values.FULL_DOCS].map((texts) => texts?.join('') ?? '');
  const definition = { inherited: values.INHERITED === true, briefDocs, fullDocs };
  cmake.state(Project).definitions.define(scope, property, definition, variable);
}

export const defineProperty: Command = projectCommand({
  signature: [
    `${SCOPES.join('|')} PROPERTY <name:property> [INHERITED] [BRIEF_DOCS <brief-doc>...] [FULL_DOCS <full-doc>...] [INITIALIZE_FROM_VARIABLE <variable:read>]`,
  ],
  effects: ['project'],
  run,
  onUnknown(cmake, args, unknown) {
    cmake
      .state(Project)
      .uncertainNames['property definition'].add(args[args.indexOf('PROPERTY') + 1] ?? unknown, unknown);
  },
});
