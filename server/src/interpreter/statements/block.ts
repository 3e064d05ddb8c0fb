/** `block()`. */
import { CommandError, PlainError } from '../errors';
import { Flow, runStatements } from '../frames';
import type { Interpreter } from '../interpreter';
import { BlockStatement } from './body';

/** Copies normal variables, set or not, to the parent scope. */
export function propagate(cmake: Interpreter, names: readonly string[]): void {
  for (const name of names) cmake.setInParent(name, cmake.variables.normal(cmake.variable(name))?.value);
}

/** `return(PROPAGATE)`: the variables pass through the open blocks, and then out of the function or file. */
export function propagateOnReturn(cmake: Interpreter, names: readonly string[]): void {
  let { frame } = cmake;
  while (frame.kind === 'macro' || frame.kind === 'call') frame = frame.caller!;
  for (const name of names) {
    const variable = cmake.variable(name);
    let value = cmake.variables.normal(variable)?.value;
    // CMake propagates after the loops have ended, and so have given their variables back.
    for (let { loop } = cmake; loop && loop.frame.depth >= frame.depth; loop = loop.outer) {
      if (loop.variables.includes(variable)) value = loop.before[loop.variables.indexOf(variable)];
    }
    for (let from = cmake.variables.scope; from !== frame.scope; from = from.parent!)
      cmake.writeParent(variable, value, from);
    cmake.writeParent(variable, value, frame.scope, frame);
  }
}

export class ScopeStatement extends BlockStatement {
  execute(cmake: Interpreter): void {
    const { scopes, propagated } = parseBlock(cmake, this.body.head.expand(cmake));
    this.end.check(cmake);
    const policies = scopes.includes('POLICIES') ? cmake.policies.push(false) : undefined;
    const actions = scopes.includes('DIAGNOSTICS') ? cmake.diagnostics!.enter() : undefined;
    const exit = { propagated, loopDepth: cmake.loopDepth };
    const scope = scopes.includes('VARIABLES') ? cmake.variables.enter('block', '', exit) : undefined;
    try {
      runStatements(cmake, this.body.statements);
      cmake.call = undefined;
      if (policies !== undefined) cmake.checkPolicyStack();
      if (actions !== undefined) cmake.checkDiagnosticStack();
      cmake.call = this.body.head;
      if (cmake.flow !== Flow.Stop) propagate(cmake, propagated);
    } finally {
      if (scope) cmake.variables.leave();
      if (policies !== undefined) cmake.policies.leave(policies);
      if (actions !== undefined) cmake.diagnostics!.leaveScope(actions);
    }
  }
}

function parseBlock(cmake: Interpreter, args: readonly string[]): { scopes: string[]; propagated: string[] } {
  const all = cmake.diagnostics ? ['VARIABLES', 'POLICIES', 'DIAGNOSTICS'] : ['VARIABLES', 'POLICIES'];
  let scopes: string[] | undefined;
  const propagated: string[] = [];
  let into: string[] | undefined;
  for (const argument of args) {
    if (argument === 'SCOPE_FOR') into = scopes ??= [];
    else if (argument === 'PROPAGATE') into = propagated;
    else if (into) into.push(argument);
    else throw new CommandError(`called with unsupported argument "${argument}"`, true);
  }
  if (scopes?.length === 0) throw new PlainError('Error after keyword "SCOPE_FOR":\n  missing required value\n', true);
  const unsupported = scopes?.find((scope) => !all.includes(scope));
  if (unsupported !== undefined) throw new CommandError(`SCOPE_FOR unsupported scope "${unsupported}"`, true);
  if (scopes && !scopes.includes('VARIABLES') && propagated.length > 0) {
    throw new CommandError('PROPAGATE cannot be specified without a new scope for VARIABLES', true);
  }
  return { scopes: scopes ?? all, propagated };
}
