/** `add_test()`, `discover_tests()` and `enable_testing()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { GenerateInputs } from '../../project/generate-inputs';
import { Project } from '../../project/model';
import { Test } from '../../project/model/test';
import { requireOptions } from '../files/options';
import { mayHideKeyword, projectCommand } from './carrying';

const KEYWORDS = ['COMMAND', 'CONFIGURATIONS', 'WORKING_DIRECTORY', 'COMMAND_EXPAND_LISTS'];

function parseNamedForm(cmake: Interpreter, args: readonly string[]): Map<string, string[]> {
  const lists = new Map<string, string[]>([['NAME', []]]);
  let current: string | undefined = 'NAME';
  for (const word of args.slice(1)) {
    if (KEYWORDS.includes(word) || (word === 'BUILD_DEPENDS' && cmake.isAtLeast('4.4'))) {
      if (word === 'COMMAND_EXPAND_LISTS' ? lists.has(word) : lists.get(word)?.length) {
        throw new CommandError(`may be given at most one ${word === 'CONFIGURATIONS' ? 'set of ' : ''}${word}.`);
      }
      lists.set(word, []);
      current = word === 'COMMAND_EXPAND_LISTS' ? undefined : word;
    } else {
      if (current === undefined) throw new CommandError(`given unknown argument:\n  ${word}\n`);
      lists.get(current)!.push(word);
      if (current === 'NAME' || current === 'WORKING_DIRECTORY') current = undefined;
    }
  }
  if (!lists.get('NAME')![0]) throw new CommandError('must be given non-empty NAME.');
  if (!lists.get('COMMAND')?.length) throw new CommandError('must be given non-empty COMMAND.');
  return lists;
}

function addTest(cmake: Interpreter, args: string[]): void {
  if (mayHideKeyword(cmake, args[0])) cmake.known(args[0]);
  const lists = args[0] === 'NAME' ? parseNamedForm(cmake, args) : undefined;
  if (!lists && args.length < 2) throw wrongArgumentCount();
  const name = cmake.known(lists?.get('NAME')![0] ?? args[0]);
  const { current } = cmake.state(Project);
  const existing = current.tests.get(name);
  if (existing && (lists || existing.named)) {
    throw new CommandError(`given test ${lists ? 'NAME' : 'name'} "${name}" which already exists in this directory.`);
  }
  if (existing) return;
  const test = new Test(current, name, lists !== undefined);
  const [folder] = lists?.get('WORKING_DIRECTORY') ?? [];
  if (folder) test.set('WORKING_DIRECTORY', folder);
  current.tests.put(name, test);
  current.testNames.add(name);
  if (lists) cmake.state(GenerateInputs).add({ kind: 'test', testName: name, texts: lists.get('COMMAND')! });
}

/** CTest finds these tests when it runs, so configuring only checks the arguments. */
function discoverTests(cmake: Interpreter, args: string[]): void {
  if (args.some((argument) => cmake.isPartial(argument))) return;
  const values = requireOptions(args, {
    COMMAND: 'items',
    COMMAND_EXPAND_LISTS: 'flag',
    CONFIGURATIONS: 'list',
    DISCOVERY_ARGS: 'list',
    DISCOVERY_MATCH: 'value',
    DISCOVERY_PROPERTIES: 'list',
    TEST_NAME: 'value',
    TEST_ARGS: 'list',
    TEST_PROPERTIES: 'list',
  });
  for (const keyword of ['COMMAND', 'DISCOVERY_ARGS', 'DISCOVERY_MATCH', 'TEST_NAME', 'TEST_ARGS'] as const) {
    if (values[keyword] === undefined) throw new CommandError(`must be given ${keyword}.`);
  }
  for (const keyword of ['DISCOVERY_PROPERTIES', 'TEST_PROPERTIES'] as const) {
    if ((values[keyword]?.length ?? 0) % 2 !== 0)
      throw new CommandError(`${keyword} must be pairs of a name and a value.`);
  }
}

export const testCommands: Commands = {
  discover_tests: projectCommand({
    signature: [
      '[COMMAND <command> [<arg>...]] [COMMAND_EXPAND_LISTS] [CONFIGURATIONS <config>...] [DISCOVERY_ARGS <arg>...] ' +
        '[DISCOVERY_MATCH <regex>] [DISCOVERY_PROPERTIES (<name:property> <value>)...] [TEST_NAME <replacement>] ' +
        '[TEST_ARGS <replacement>...] [TEST_PROPERTIES (<name:property> <replacement>)...]',
    ],
    effects: ['project'],
    run: discoverTests,
  }),
  add_test: projectCommand({
    signature: [
      'NAME <name:test> COMMAND <command> [<arg>...] [CONFIGURATIONS <config>...] [WORKING_DIRECTORY <dir:directory>] [COMMAND_EXPAND_LISTS] [BUILD_DEPENDS <dependency:link>...]',
      '<name:test> <command> [<arg>...]',
    ],
    effects: ['project', 'own state'],
    run: addTest,
    onUnknown(cmake, args, unknown) {
      const project = cmake.state(Project);
      project.uncertainNames.test.add(args[args[0] === 'NAME' ? 1 : 0] ?? unknown, unknown);
      project.mayHaveSet('DIRECTORY', cmake.directory.source, 'TESTS', unknown);
    },
  }),
  enable_testing: projectCommand({
    signature: ['-> CMAKE_TESTING_ENABLED'],
    effects: [],
    run: (cmake) => cmake.set('CMAKE_TESTING_ENABLED', '1'),
  }),
};
