/** The deprecated commands that a script may still call. */
import type { Commands } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import { attempt } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { joinPath } from '../../interpreter/paths';
import { Policy, policyName } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { splitWindowsCommand } from '../data/command-line';
import { inWorkingDirectory, mayWrite } from './locations';
import { notePossibleProducts } from './products';
import { writeText } from './write';
import { runProgram } from './run-program';

/** Fails if the policy forbids the command, and warns if it is not set. */
function checkAllowed(cmake: Interpreter, command: string, policy: number, advice = ''): void {
  const state = cmake.policies.get(policy);
  if (policy < cmake.policies.firstOptional)
    throw new PlainError(`The ${command} command has been removed; see ${policyName(policy)}.`);
  if (state === Policy.New)
    throw new PlainError(`The ${command} command should not be called; see ${policyName(policy)}.${advice}`);
  if (state === Policy.Unset) cmake.report('dev-warning', policyWarning(policy) + (advice && `\n${advice.trim()}`));
}

interface ProgramCall {
  /** The program, then perhaps a directory. */
  readonly positionals: string[];
  readonly args: string[];
  readonly variables: Record<string, string | undefined>;
}

function parseProgramCall(args: readonly string[]): ProgramCall {
  const call: ProgramCall = { positionals: [], args: [], variables: {} };
  let keyword: string | undefined;
  for (const word of args) {
    if (word === 'ARGS' || word === 'OUTPUT_VARIABLE' || word === 'RETURN_VALUE') keyword = word;
    else if (keyword === undefined) call.positionals.push(word);
    else if (keyword === 'ARGS') call.args.push(word);
    else if (call.variables[keyword]) throw wrongArgumentCount();
    else [call.variables[keyword], keyword] = [word, undefined];
  }
  return call;
}

/** What CMake hands to the shell. */
function commandLine({ positionals, args }: ProgramCall, directory: string | undefined): string {
  const [program = ''] = positionals;
  const line = args.length === 0 ? program : `${program.replace(/(?<!\\) /g, '\\ ')} ${args.join(' ')} `;
  return `${directory === undefined ? '' : `cd "${directory}" && `}${line} 2>&1`;
}

function windowsCommand({ positionals: [program = ''], args }: ProgramCall): string[] {
  return args.length === 0 ? splitWindowsCommand(program) : [program, ...splitWindowsCommand(args.join(' '))];
}

function execProgram(cmake: Interpreter, args: string[]): void {
  checkAllowed(cmake, 'exec_program', 153, '  Use execute_process() instead.');
  if (args.length === 0) throw wrongArgumentCount();
  const { host, observer } = cmake;
  const call = parseProgramCall(args);
  const { OUTPUT_VARIABLE, RETURN_VALUE } = call.variables;
  // CMake takes the second argument for the directory, even where that is a keyword.
  const directory = call.positionals.length === 2 ? args[1] : undefined;
  if (directory) attempt(() => host.makeDirectory(inWorkingDirectory(cmake, directory)));
  const line = commandLine(call, directory);
  const onWindows = host.platform === 'win32';
  let output = '';
  const print = (text: string): unknown =>
    OUTPUT_VARIABLE ? (output += text) : observer.message({ type: 'output', stream: 'stdout', text });
  if (!OUTPUT_VARIABLE) print(`running ${line}\n`);
  observer.flush?.();
  const [exit] = runProgram(cmake, {
    commands: [onWindows ? windowsCommand(call) : ['/bin/sh', '-c', line]],
    workingDirectory: onWindows && directory ? inWorkingDirectory(cmake, directory) : host.workingDirectory,
    environment: () => cmake.environment.all(),
    merged: true,
    streamed: !OUTPUT_VARIABLE,
    onOutput: (_, text) => print(text),
  }).exits;
  if (typeof exit === 'string') output += `\nProcess terminated due to: ${exit}`;
  if (OUTPUT_VARIABLE) cmake.set(OUTPUT_VARIABLE, output.replace(/^[ \n\t\r]+|(?<![ \n\t\r])[ \n\t\r]+$/g, ''));
  if (RETURN_VALUE) cmake.set(RETURN_VALUE, String(typeof exit === 'number' ? exit : -1));
}

function makeDirectory(cmake: Interpreter, args: string[]): void {
  if (args.length !== 1) throw wrongArgumentCount();
  if (!mayWrite(cmake, args[0]))
    throw new CommandError(`attempted to create a directory: ${args[0]} into a source directory.`, true);
  attempt(() => cmake.host.makeDirectory(inWorkingDirectory(cmake, args[0])));
}

function remove(cmake: Interpreter, [variable, ...values]: string[]): void {
  const list = variable === undefined ? undefined : cmake.get(variable);
  if (list === undefined) return;
  const removed = new Set(values.flatMap((value) => expandList(value)));
  cmake.set(
    variable,
    expandList(list)
      .filter((item) => !removed.has(item))
      .join(';'),
  );
}

function writeFile(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  const [name, ...words] = args;
  if (!mayWrite(cmake, name))
    throw new CommandError(`attempted to write a file: ${name} into a source directory.`, true);
  const text = `${words.filter((word) => word !== 'APPEND').join('')}\n`;
  if (writeText(cmake, inWorkingDirectory(cmake, name), text, words.includes('APPEND'))) {
    throw new CommandError(`Internal CMake error when trying to open file: ${name} for writing.`);
  }
}

/** Points the includes of Mesa's headers at their copies. */
function useMangledMesa(cmake: Interpreter, args: string[]): void {
  checkAllowed(cmake, 'use_mangled_mesa', 30);
  if (args.length !== 2) throw wrongArgumentCount();
  const { host } = cmake;
  const [from, to] = args.map((path) => inWorkingDirectory(cmake, path));
  if (!host.kindOf(`${from}/gl.h`)) throw new CommandError(`Bad path to Mesa, could not find: ${args[0]}/gl.h `);
  for (const name of host.readDirectory(from)) {
    const header = attempt(() => host.readFile(joinPath(from, name)));
    if (typeof header !== 'string') continue;
    const lines = header
      .replace(/\r?\n$/, '')
      .split(/\r?\n/)
      .map((line) => {
        const included = /^[ \t]*#[ \t]*include[ \t]*[<"]([^">]+)[">]/.exec(line)?.[1] ?? '';
        const file =
          /(?:gl|GL)[/\\]([^<"]+)/.exec(included)?.[1] ?? (/(?:gl|GL|xmesa).*\.h/.test(included) ? included : '');
        return file ? `#include "${args[1]}/${file}"` : line;
      });
    writeText(cmake, joinPath(to, name), `${lines.join('\n')}\n`, false);
  }
}

export const deprecatedCommands: Commands = {
  exec_program: {
    signature: [
      '<executable> [<working-dir:directory>] [ARGS <argument>...] [OUTPUT_VARIABLE <variable:write>] [RETURN_VALUE <variable:write>]',
    ],
    effects: ['programs', 'files', 'environment', 'output'],
    run: execProgram,
    onUnknown(cmake, args, unknown) {
      const commands = [args.flatMap((word) => word.split(' '))];
      notePossibleProducts(
        cmake,
        { commands, directory: undefined, isQuery: args.includes('OUTPUT_VARIABLE') },
        unknown,
      );
    },
  },
  make_directory: { signature: ['<directory>'], effects: ['files'], run: makeDirectory },
  remove: { signature: ['<variable:update> <value>...'], effects: [], run: remove },
  write_file: { signature: ['<filename:output> <message>... [APPEND]'], effects: ['files'], run: writeFile },
  use_mangled_mesa: {
    signature: ['<path-to-mesa:directory> <output-directory>'],
    effects: ['files'],
    run: useMangledMesa,
  },
};
