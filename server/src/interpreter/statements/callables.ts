/** `function()` and `macro()`, and the commands that they define. */
import { isFlowControl } from '../../syntax/blocks';
import { lowerCase } from '../bytes';
import type { Command } from '../command';
import { CommandError, PlainError, wrongArgumentCount } from '../errors';
import { Endings, Flow, runStatements } from '../frames';
import type { Interpreter } from '../interpreter';
import { argumentId, MacroArguments, type Passed } from '../macro-arguments';
import { variableNames } from '../names';
import { directoryOf } from '../paths';
import type { PolicyStates } from '../policies';
import { BlockStatement, type Body } from './body';

const [ARGC, ARGV, ARGN, FUNCTION, FUNCTION_FILE, FUNCTION_DIR, FUNCTION_LINE] = [
  'ARGC',
  'ARGV',
  'ARGN',
  'CMAKE_CURRENT_FUNCTION',
  'CMAKE_CURRENT_FUNCTION_LIST_FILE',
  'CMAKE_CURRENT_FUNCTION_LIST_DIR',
  'CMAKE_CURRENT_FUNCTION_LIST_LINE',
].map((name) => variableNames.idOf(name));

export abstract class Callable implements Command {
  readonly signature = [];
  readonly carriesUnknowns = true;
  readonly parameters: readonly number[];
  protected readonly policies: PolicyStates;
  /** The arguments of the macro in whose body it was defined. */
  protected readonly enclosing: MacroArguments | undefined;

  constructor(
    cmake: Interpreter,
    readonly kind: 'function' | 'macro',
    readonly name: string,
    parameters: readonly string[],
    readonly body: Body,
  ) {
    this.parameters = parameters.map((parameter) => variableNames.idOf(parameter));
    this.policies = cmake.policies.top.states;
    this.enclosing = cmake.macro;
  }

  abstract run(cmake: Interpreter, args: string[]): void;

  protected pass(cmake: Interpreter, args: string[]): Passed {
    const named = this.parameters.length;
    const all = args.join(';');
    if (cmake.isPartial(all)) return cmake.analyst!.pass(args, named);
    if (args.length < named) {
      const kind = this.kind === 'macro' ? 'Macro' : 'Function';
      throw new CommandError(`${kind} invoked with incorrect arguments for ${this.kind} named: ${this.name}`);
    }
    const rest = named === 0 ? all : named === args.length ? '' : args.slice(named).join(';');
    return { each: args, count: String(args.length), all, rest };
  }
}

class UserFunction extends Callable {
  private readonly directory = directoryOf(this.body.head.file.path);

  run(cmake: Interpreter, args: string[]): void {
    const passed = this.pass(cmake, args);
    const { variables, loopDepth, analyst } = cmake;
    const policies = cmake.policies.push(true, this.policies, 'own');
    variables.enter('function', this.name);
    cmake.loopDepth = 0;
    try {
      this.bind(cmake, passed);
      cmake.enter('function', this.name, this.enclosing);
      try {
        const region = analyst?.openRegion() ?? 0;
        runStatements(cmake, this.body.statements, Endings.Function);
        analyst?.closeRegion(region, Flow.Return);
      } finally {
        cmake.leave();
      }
      if (cmake.flow === Flow.Return) cmake.flow = Flow.Next;
      cmake.checkPolicyStack();
    } finally {
      variables.leave();
      cmake.loopDepth = loopDepth;
      cmake.policies.top = policies;
    }
  }

  private bind(cmake: Interpreter, { each, count, all, rest }: Passed): void {
    const partial = cmake.isPartial(all);
    const { parameters } = this;
    const { file, node } = this.body.head;
    cmake.write(ARGC, count, partial);
    for (let index = 0; index < each.length; index++) cmake.write(argumentId(index), each[index], partial);
    for (let index = 0; index < parameters.length; index++) cmake.write(parameters[index], each[index], partial);
    cmake.write(ARGV, all, partial);
    cmake.write(ARGN, rest, partial);
    cmake.write(FUNCTION, this.name);
    cmake.write(FUNCTION_FILE, file.path);
    cmake.write(FUNCTION_DIR, this.directory);
    cmake.write(FUNCTION_LINE, String(node.line));
  }
}

class UserMacro extends Callable {
  run(cmake: Interpreter, args: string[]): void {
    const passed = this.pass(cmake, args);
    const policies = cmake.policies.push(true, this.policies, 'own');
    cmake.enter('macro', this.name, new MacroArguments(this.parameters, passed, this.enclosing));
    try {
      runStatements(cmake, this.body.statements, Endings.Macro);
    } finally {
      cmake.leave();
      cmake.checkPolicyStack();
      cmake.policies.top = policies;
    }
  }
}

export class DefinitionStatement extends BlockStatement {
  execute(cmake: Interpreter): void {
    const { head } = this.body;
    const [name, ...parameters] = head.expand(cmake);
    if (name === undefined) throw wrongArgumentCount();
    this.end.check(cmake, name);
    const lowerName = lowerCase(name);
    if (isFlowControl(lowerName) || ['break', 'continue', 'return'].includes(lowerName)) {
      throw new PlainError(`Built-in flow control command "${lowerName}" cannot be overridden.`, true);
    }
    const command =
      head.node.lowerName === 'macro'
        ? new UserMacro(cmake, 'macro', name, parameters, this.body)
        : new UserFunction(cmake, 'function', name, parameters, this.body);
    cmake.commands.define(lowerName, command);
    if (command.kind === 'macro') cmake.directory.properties.append('MACROS', [name]);
  }
}
