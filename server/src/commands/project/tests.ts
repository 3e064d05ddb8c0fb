/** `add_test()` and `enable_testing()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { Project } from '../../project/model';
import { Test } from '../../project/model/test';
import { mayHideKeyword, projectCommand } from './carrying';

const KEYWORDS = ['COMMAND', 'CONFIGURATIONS', 'WORKING_DIRECTORY', 'COMMAND_EXPAND_LISTS'];

function parseNamedForm(args: readonly string[]): Map<string, string[]> {
  const lists = new Map<string, string[]>([['NAME', []]]);
  let current: string | undefined = 'NAME';
  for (const word of args.slice(1)) {
    if (KEYWORDS.includes(word)) {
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
  const lists = args[0] === 'NAME' ? parseNamedForm(args) : undefined;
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
}

export const testCommands: Commands = {
  add_test: projectCommand({
    signature: [
      'NAME <name:test> COMMAND <command> [<arg>...] [CONFIGURATIONS <config>...] [WORKING_DIRECTORY <dir:directory>] [COMMAND_EXPAND_LISTS]',
      '<name:test> <command> [<arg>...]',
    ],
    run: addTest,
    onUnknown(cmake, args, unknown) {
      const project = cmake.state(Project);
      project.doubts.test.add(args[args[0] === 'NAME' ? 1 : 0] ?? unknown, unknown);
      project.mayHaveSet('DIRECTORY', cmake.directory.source, 'TESTS', unknown);
    },
  }),
  enable_testing: projectCommand({
    signature: ['-> CMAKE_TESTING_ENABLED'],
    run: (cmake) => cmake.set('CMAKE_TESTING_ENABLED', '1'),
  }),
};
