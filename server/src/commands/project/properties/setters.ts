/** The commands that set several properties of one scope. */
import type { Command, Commands } from '../../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Project } from '../../../project/model';
import type { PropertyScope } from '../../../project/model/definitions';
import type { Properties } from '../../../project/model/properties';
import { carrying, projectCommand } from '../carrying';
import { directoryOption, type SourceScopes, sourceScopes, targetToChange } from '../lookup';
import { forgetProperties } from './scopes';

const PAIRS = 'PROPERTIES (<property:property> <value>)...';

function noPropertiesKeyword(): CommandError {
  return new CommandError('called with illegal arguments, maybe missing a PROPERTIES specifier?');
}

function requirePairs(pairs: readonly string[]): void {
  if (pairs.length % 2 !== 0) throw new CommandError('called with incorrect number of arguments.');
}

function splitAtProperties(args: readonly string[]): [names: string[], pairs: string[]] {
  const at = args.indexOf('PROPERTIES');
  if (at < 0 || at === args.length - 1) throw noPropertiesKeyword();
  const pairs = args.slice(at + 1);
  requirePairs(pairs);
  return [args.slice(0, at), pairs];
}

/** An unquoted value that is not known is taken to be one argument, since anything else breaks the pairs. */
function setPairs(cmake: Interpreter, owner: Properties, pairs: readonly string[]): void {
  for (let at = 0; at < pairs.length; at += 2) owner.set(cmake.known(pairs[at]), pairs[at + 1]);
}

function forgetPairs(scope: PropertyScope): Command['onUnknown'] {
  return (cmake, args, unknown) => {
    const at = args.indexOf('PROPERTIES');
    const pairs = args.slice(at + 1);
    const names = at < 0 ? args : args.slice(0, at);
    const paired = at >= 0 && pairs.length % 2 === 0;
    const properties = paired ? pairs.filter((_, index) => index % 2 === 0) : pairs;
    forgetProperties(cmake, scope, scope === 'DIRECTORY' ? [] : names, properties, unknown);
  };
}

function setDirectoryProperties(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  if (args.length % 2 === 0) throw new CommandError('Wrong number of arguments');
  for (let at = 1; at < args.length; at += 2) {
    if (args[at] === 'VARIABLES')
      throw new CommandError('Variables and cache variables should be set using SET command');
    if (args[at] === 'MACROS') throw new CommandError('Commands and macros cannot be set using SET_CMAKE_PROPERTIES');
    setPairs(cmake, cmake.state(Project).current, args.slice(at, at + 2));
  }
}

function setTargetProperties(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  const [names, pairs] = splitAtProperties(args);
  const missing = (name: string): CommandError => new CommandError(`Can not find target to add properties to: ${name}`);
  for (const name of names) setPairs(cmake, targetToChange(cmake, name, missing), pairs);
}

function setTestsProperties(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const [names, pairs] = splitAtProperties(args);
  const option = cmake.isAtLeast('3.28') ? names.indexOf('DIRECTORY') : -1;
  const directory = option < 0 ? undefined : names.splice(option, 2).slice(1);
  if (directory?.length === 0) throw new PlainError('Error after keyword "DIRECTORY":\n  missing required value\n');
  const { tests, project } = directoryOption(cmake, directory);
  for (const name of names.map((given) => cmake.known(given))) {
    const test = tests.get(name) ?? project.missing('test', name);
    if (!test) throw new CommandError(`Can not find test to add properties to: ${name}`);
    setPairs(cmake, test, pairs);
  }
}

/** Properties that may come before PROPERTIES: alone, or with a value that is named here. */
const OLD_FLAGS = ['ABSTRACT', 'GENERATED', 'WRAP_EXCLUDE'];
const OLD_OPTIONS = new Map([
  ['COMPILE_FLAGS', 'flags'],
  ['OBJECT_DEPENDS', 'dependencies'],
]);

function sourcePairs(args: readonly string[]): string[] {
  const pairs: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const word = args[at];
    if (word === 'PROPERTIES') return pairs.concat(args.slice(at + 1));
    if (OLD_FLAGS.includes(word)) pairs.push(word, '1');
    else if (!OLD_OPTIONS.has(word)) throw noPropertiesKeyword();
    else if (++at < args.length) pairs.push(word, args[at]);
    else throw new CommandError(`called with incorrect number of arguments ${word} with no ${OLD_OPTIONS.get(word)}`);
  }
  return pairs;
}

function setSourceFilesProperties(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  const names: string[] = [];
  const scopes: SourceScopes = {};
  let into = names;
  let at = 0;
  for (; at < args.length; at++) {
    const word = args[at];
    if (word === 'PROPERTIES' || OLD_FLAGS.includes(word) || OLD_OPTIONS.has(word)) break;
    if (word === 'DIRECTORY' || word === 'TARGET_DIRECTORY') into = scopes[word] ??= [];
    else into.push(word);
  }
  const { models, files } = sourceScopes(cmake, scopes, names);
  const pairs = sourcePairs(args.slice(at));
  requirePairs(pairs);
  for (const { sources } of models) for (const file of files) setPairs(cmake, sources.add(file), pairs);
}

export const setterCommands: Commands = {
  set_directory_properties: carrying({
    signature: [PAIRS],
    effects: ['project'],
    run: setDirectoryProperties,
    onUnknown: forgetPairs('DIRECTORY'),
  }),
  set_target_properties: projectCommand({
    signature: [`<target:target>... ${PAIRS}`],
    effects: ['project'],
    run: setTargetProperties,
    onUnknown: forgetPairs('TARGET'),
  }),
  set_tests_properties: projectCommand({
    signature: [`<test:test>... [DIRECTORY <dir:directory>] ${PAIRS}`],
    effects: ['project'],
    run: setTestsProperties,
    onUnknown: forgetPairs('TEST'),
  }),
  set_source_files_properties: projectCommand({
    signature: [`<file:source>... [DIRECTORY <dir:directory>...] [TARGET_DIRECTORY <target:target>...] ${PAIRS}`],
    effects: ['project'],
    run: setSourceFilesProperties,
    onUnknown: forgetPairs('SOURCE'),
  }),
};
