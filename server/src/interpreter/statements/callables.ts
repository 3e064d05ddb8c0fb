/** `function()` and `macro()`, and the commands that they define. */
import { isFlowControl } from '../../syntax/blocks';
import { lowerCase } from '../bytes';
import { FunctionCall, KnownArguments, type Passed } from '../call-variables';
import type { Command } from '../command';
import { CommandError, PlainError, wrongArgumentCount } from '../errors';
import { Endings, Flow, runStatements } from '../frames';
import type { Interpreter } from '../interpreter';
import { MacroArguments } from '../macro-arguments';
import { variableNames } from '../names';
import { isInside } from '../paths';
import { Policy, type PolicyStates } from '../policies';
import { policyWarning } from '../policy-warning';
import { hasUnknown } from '../unknown';
import { BlockStatement, type Body } from './body';

export abstract class Callable implements Command {
  readonly signature = [];
  readonly carriesUnknowns = true;
  readonly parameters: readonly number[];
  protected readonly policies: PolicyStates;
  /** The diagnostic actions that it was defined with. Undefined before CMake 4.4. */
  protected readonly actions: string | undefined;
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
    this.actions = cmake.diagnostics?.current;
    this.enclosing = cmake.macro;
  }

  abstract run(cmake: Interpreter, args: string[]): void;

  protected pass(cmake: Interpreter, args: string[]): Passed {
    const named = this.parameters.length;
    if (cmake.analyst !== undefined && args.some(hasUnknown)) return cmake.analyst.pass(args, named);
    if (args.length < named) {
      const kind = this.kind === 'macro' ? 'Macro' : 'Function';
      throw new CommandError(`${kind} invoked with incorrect arguments for ${this.kind} named: ${this.name}`);
    }
    return new KnownArguments(args, named);
  }
}

class UserFunction extends Callable {
  run(cmake: Interpreter, args: string[]): void {
    const call = new FunctionCall(cmake, this.name, this.body.head, this.pass(cmake, args));
    const { loopDepth, analyst } = cmake;
    const policies = cmake.policies.pushCallee(this.policies);
    const actions = cmake.diagnostics?.enter(this.actions);
    cmake.loopDepth = 0;
    try {
      call.bind(this.parameters);
      cmake.enter('function', this.name, this.enclosing);
      cmake.frame.parameterCount = this.parameters.length;
      try {
        const region = analyst?.openRegion() ?? 0;
        runStatements(cmake, this.body.statements, Endings.Function);
        analyst?.closeRegion(region, Flow.Return);
      } finally {
        cmake.leave();
      }
      if (cmake.flow === Flow.Return) cmake.flow = Flow.Next;
      cmake.checkPolicyStack();
      if (actions !== undefined) cmake.checkDiagnosticStack();
    } finally {
      if (actions !== undefined) cmake.diagnostics!.leaveCall(actions);
      call.end();
      cmake.loopDepth = loopDepth;
      cmake.policies.top = policies;
    }
  }
}

/** For arguments that are pasted into commands and evaluated again there, as CMP0219 wants them at the call. */
export function keepingBackslashes(cmake: Interpreter, args: string[]): string[] {
  if (!args.some((argument) => argument.includes('\\'))) return args;
  const policy = cmake.policies.get(219);
  if (policy === Policy.New) return args.map((argument) => argument.replaceAll('\\', '\\\\'));
  // The user can do nothing about a call in a standard module.
  if (policy === Policy.Unset && !isInside(cmake.call!.file.path, cmake.installation.root))
    cmake.report('dev-warning', policyWarning(219));
  return args;
}

class UserMacro extends Callable {
  run(cmake: Interpreter, args: string[]): void {
    const passed = this.pass(cmake, cmake.policies.get(219) === Policy.Old ? args : keepingBackslashes(cmake, args));
    const actions = cmake.diagnostics?.enter(this.actions);
    const policies = cmake.policies.pushCallee(this.policies);
    cmake.enter('macro', this.name, new MacroArguments(this.parameters, passed, this.enclosing));
    try {
      runStatements(cmake, this.body.statements, Endings.Macro);
    } finally {
      cmake.leave();
      cmake.checkPolicyStack();
      if (actions !== undefined) {
        cmake.checkDiagnosticStack();
        cmake.diagnostics!.leaveCall(actions);
      }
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
    if (command.kind === 'macro' && !cmake.policies.isNew(217)) cmake.directory.properties.append('MACROS', [name]);
  }
}
