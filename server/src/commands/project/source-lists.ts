/** The commands that list or group source files. */
import type { Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { projectPath } from '../../interpreter/path-spelling';
import { collapsePath, joinPath, toForwardSlashes } from '../../interpreter/paths';
import { compileRegex } from '../../interpreter/regex';
import { Project } from '../../project/model';
import { extensionOf, sourceExtensions } from '../../project/model/source-files';
import { configureFileCommand } from '../files/configure';
import { parseOptions } from '../files/options';
import { projectCommand } from './carrying';

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]*$/, '');
}

function declareSources(cmake: Interpreter, names: readonly string[]): void {
  const { sources } = cmake.state(Project).current;
  for (const name of names) sources.add(name).set('ABSTRACT', '0');
}

function auxSourceDirectory(cmake: Interpreter, args: string[]): void {
  if (args.length !== 2) throw wrongArgumentCount();
  const [folder, variable] = args;
  const extensions = sourceExtensions(cmake);
  const files = cmake.host
    .readDirectory(collapsePath(folder, cmake.directory.source))
    .filter((name) => withoutExtension(name) !== '' && extensions.includes(extensionOf(name)))
    .map((name) => `${folder}/${name}`);
  declareSources(cmake, files);
  cmake.set(variable, cmake.appendArguments(cmake.getRaw(variable), files) ?? '');
}

/** Sets the variables that the driver's template uses, and returns the other arguments. */
function takeDriverOptions(cmake: Interpreter, args: readonly string[]): string[] {
  const rest: string[] = [];
  let includes = '';
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    if (word !== 'EXTRA_INCLUDE' && word !== 'FUNCTION') rest.push(word);
    else if (++at === args.length) throw new CommandError(`incorrect arguments to ${word}`);
    else if (word === 'FUNCTION') cmake.set('CMAKE_TESTDRIVER_ARGVC_FUNCTION', `${args[at]}(&ac, &av);\n`);
    else includes += `#include "${args[at]}"\n`;
  }
  if (includes) cmake.set('CMAKE_TESTDRIVER_EXTRA_INCLUDES', includes);
  return rest;
}

function createTestSourceList(cmake: Interpreter, args: string[]): void {
  if (args.length < 3) throw new CommandError('called with wrong number of arguments.');
  const [variable, driver = '', ...tests] = takeDriverOptions(cmake, args);
  if (extensionOf(driver) === '') throw new CommandError('You must specify a file extension for the test driver file.');
  const names = tests.map((test) => toForwardSlashes(withoutExtension(test)));
  const functions = names.map((name) => name.replace(/[ /:]/g, '_'));
  const linkage = cmake.isAtLeast('4.0') ? 'extern ' : '';
  const declarations = [...new Set(functions)].map((name) => `${linkage}int ${name}(int, char*[]);\n`);
  const entries = names.map((name, at) => `  {\n    "${name}",\n    ${functions[at]}\n  },\n`);
  cmake.set('CMAKE_FORWARD_DECLARE_TESTS', declarations.join(''));
  cmake.set('CMAKE_FUNCTION_TABLE_ENTRIES', entries.join(''));
  const path = `${cmake.directory.binary}/${driver}`;
  const template = joinPath(cmake.installation.root, 'Templates/TestDriver.cxx.in');
  configureFileCommand.run(cmake, [template, path, '@ONLY']);
  declareSources(cmake, [path, ...tests]);
  cmake.set(variable, [cmake.isAtLeast('3.29') ? path : driver, ...tests].join(';'));
}

/** A faulty expression is no error: CMake only prints what is wrong with it. */
function checkExpression(cmake: Interpreter, expression: string | undefined): void {
  if (expression && !cmake.isPartial(expression)) compileRegex(expression, cmake);
}

/** Groups matter only to generators, so this checks its arguments and keeps nothing. */
function sourceGroup(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const { values } = parseOptions(args, { TREE: 'list', PREFIX: 'list', REGULAR_EXPRESSION: 'list', FILES: 'list' });
  const { TREE, PREFIX, REGULAR_EXPRESSION, FILES = [] } = values;
  if (args.length === 2 && !TREE) return checkExpression(cmake, args[1]);
  // CMake loses the text of these errors.
  if ((TREE ? [TREE, PREFIX] : [REGULAR_EXPRESSION]).some((list) => list && list.length !== 1)) {
    throw new CommandError('unknown error.');
  }
  if (!TREE) return checkExpression(cmake, REGULAR_EXPRESSION?.[0]);
  if (cmake.isPartial(TREE[0])) return;
  const root = projectPath(cmake, TREE[0], cmake.directory.source);
  for (const file of FILES.filter((name) => name !== '' && !cmake.isPartial(name))) {
    const path = projectPath(cmake, file, cmake.directory.source);
    if (path.startsWith(root) || cmake.host.kindOf(path) === 'directory') continue;
    throw new CommandError(`ROOT: ${root} is not a prefix of file: ${path}`);
  }
}

export const sourceListCommands: Commands = {
  aux_source_directory: {
    signature: ['<dir:directory> <variable:update>'],
    effects: ['project', 'files'],
    projectOnly: true,
    run: auxSourceDirectory,
  },
  create_test_sourcelist: {
    signature: [
      '<sourceListName:write> <driverName:output> <test:source>... [EXTRA_INCLUDE <header>] [FUNCTION <function>] -> CMAKE_FORWARD_DECLARE_TESTS CMAKE_FUNCTION_TABLE_ENTRIES CMAKE_TESTDRIVER_EXTRA_INCLUDES CMAKE_TESTDRIVER_ARGVC_FUNCTION',
    ],
    effects: ['project', 'files'],
    projectOnly: true,
    run: createTestSourceList,
  },
  source_group: projectCommand({
    signature: [
      '<name> [FILES <file:source>...] [REGULAR_EXPRESSION <regex>]',
      'TREE <root:directory> [PREFIX <prefix>] [FILES <file:source>...]',
    ],
    effects: ['project', 'files'],
    run: sourceGroup,
  }),
};
