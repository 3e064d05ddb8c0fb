/** `function()` and `macro()`, and the commands that they define. */
import { isFlowControl } from '../../syntax/blocks';
import type { Variable } from '../bindings';
import { lowerCase } from '../bytes';
import type { Call } from '../call';
import type { Command } from '../command';
import { CommandError, PlainError, wrongArgumentCount } from '../errors';
import { Endings, Flow, runStatements } from '../frames';
import { callVariableNames, type FunctionDefinition, KnownArguments, type Passed } from '../function-call';
import type { Interpreter } from '../interpreter';
import { MacroArguments } from '../macro-arguments';
import { WrittenPaths } from '../path-spelling';
import { isInside } from '../paths';
import { Policy, type PolicyStates } from '../policies';
import { policyWarning } from '../policy-warning';
import { hasUnknown } from '../unknown';
import { BlockStatement, type Body } from './body';

export abstract class Callable implements Command {
  readonly signature = [];
  readonly carriesUnknowns = true;
  readonly effects = ['code'] as const;
  protected readonly policies: PolicyStates;
  /** The diagnostic actions that it was defined with. Undefined before CMake 4.4. */
  protected readonly actions: string | undefined;
  /** The arguments of the macro in whose body it was defined. */
  protected readonly enclosing: MacroArguments | undefined;

  constructor(
    cmake: Interpreter,
    readonly kind: 'function' | 'macro',
    readonly name: string,
    readonly parameters: readonly string[],
    readonly body: Body,
  ) {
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

class UserFunction extends Callable implements FunctionDefinition {
  readonly head: Call;
  readonly path: string;
  private readonly variables: readonly Variable[];

  constructor(cmake: Interpreter, name: string, parameters: readonly string[], body: Body) {
    super(cmake, 'function', name, parameters, body);
    this.head = body.head;
    this.path = cmake.state(WrittenPaths).of(body.head.file.path);
    this.variables = parameters.map((parameter) => cmake.variables.named(parameter));
  }

  run(cmake: Interpreter, args: string[]): void {
    const passed = this.pass(cmake, args);
    cmake.variables.enterFunction(this, passed);
    const { loopDepth, analyst } = cmake;
    const policies = cmake.policies.pushCallee(this.policies);
    const actions = cmake.diagnostics?.enter(this.actions);
    cmake.loopDepth = 0;
    try {
      this.bindParameters(cmake, passed);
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
      if (actions !== undefined) cmake.checkDiagnosticStack();
    } finally {
      if (actions !== undefined) cmake.diagnostics!.leaveCall(actions);
      cmake.variables.leave();
      cmake.loopDepth = loopDepth;
      cmake.policies.leave(policies);
    }
  }

  private bindParameters(cmake: Interpreter, passed: Passed): void {
    const { variables } = this;
    const { each } = passed;
    const implied = cmake.hasWatcher ? callVariableNames(passed) : undefined;
    // CMake sets ARGV<n> before the parameters, and the others after them.
    if (implied) tellOfWrites(cmake, implied.slice(0, each.length));
    for (let index = 0; index < variables.length; index++) {
      cmake.write(variables[index], each[index], cmake.isPartial(each[index]));
    }
    if (implied) tellOfWrites(cmake, implied.slice(each.length));
  }
}

function tellOfWrites(cmake: Interpreter, names: readonly string[]): void {
  for (const variable of names.map((name) => cmake.variable(name))) {
    cmake.tellOfWrite(variable, cmake.variables.normal(variable)?.value);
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
      cmake.policies.leave(policies);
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
        : new UserFunction(cmake, name, parameters, this.body);
    cmake.commands.define(lowerName, command);
    if (command.kind === 'macro' && !cmake.policies.isNew(217)) cmake.directory.properties.append('MACROS', [name]);
  }
}
