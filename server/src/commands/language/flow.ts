/** `return()`, `break()` and `continue()`, and the signatures of the commands that make up blocks. */
import type { Command, Commands } from '../../interpreter/command';
import { BINARY, UNARY } from '../../interpreter/conditions/operators';
import { CommandError, PlainError } from '../../interpreter/errors';
import { Flow } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { propagateOnReturn } from '../../interpreter/statements/block';

function leave(cmake: Interpreter, args: string[]): void {
  const policy = args.length === 0 ? Policy.Old : cmake.policies.get(140);
  if (policy === Policy.Unset) {
    const detail =
      'return() checks its arguments when the policy is set to NEW. Since the policy is not set the OLD behavior will be used so the arguments will be ignored.';
    cmake.report('dev-warning', `${policyWarning(140)}\n${detail}`);
  } else if (policy === Policy.New) {
    if (args[0] !== 'PROPAGATE') throw new CommandError(`called with unsupported argument "${args[0]}"`, true);
    propagateOnReturn(cmake, args.slice(1));
  }
  cmake.flow = Flow.Return;
}

function breakLoop(cmake: Interpreter, args: string[]): void {
  const policy = cmake.policies.get(55);
  const complain = (text: string): void => {
    if (policy === Policy.New) cmake.report('error', text);
    if (policy === Policy.Unset) cmake.report('dev-warning', `${policyWarning(55)}\n${text}`);
  };
  if (cmake.loopDepth === 0) {
    complain('A BREAK command was found outside of a proper FOREACH or WHILE loop scope.');
    if (policy === Policy.New) return;
  }
  if (args.length > 0) complain('The BREAK command does not accept any arguments.');
  if (cmake.flow !== Flow.Stop) cmake.flow = Flow.Break;
}

function continueLoop(cmake: Interpreter, args: string[]): void {
  if (cmake.loopDepth === 0) {
    throw new PlainError('A CONTINUE command was found outside of a proper FOREACH or WHILE loop scope.', true);
  }
  if (args.length > 0) throw new PlainError('The CONTINUE command does not accept any arguments.', true);
  cmake.flow = Flow.Continue;
}

/** Blocks run as statements, so their commands get here only at the end of a block whose head failed. */
function blockCommand(signature: string[]): Command {
  return {
    signature,
    effects: ['code'],
    run(cmake) {
      const end = cmake.call!.node.lowerName.toUpperCase();
      const head = end.slice('END'.length);
      throw new CommandError(
        `An ${end} command was found outside of a proper ${head} ${end} structure. ` +
          `Or its arguments did not match the opening ${head} command.`,
      );
    },
  };
}

const condition = blockCommand([
  `<condition>... [${['NOT', 'AND', 'OR', ...UNARY.keys(), ...BINARY.keys()].join('|')} <operand>...]`,
]);
const definition = blockCommand(['<name:command> [<parameter>...]']);
const repeated = blockCommand(['[<condition>...]']);
const named = blockCommand(['[<name>]']);

export const flowCommands: Commands = {
  return: { signature: ['[PROPAGATE <variable:update>...]'], effects: ['control'], run: leave },
  break: { signature: [''], effects: ['control'], run: breakLoop },
  continue: { signature: [''], effects: ['control'], run: continueLoop },
  if: condition,
  elseif: condition,
  else: repeated,
  endif: repeated,
  while: condition,
  endwhile: repeated,
  foreach: blockCommand([
    '<loop_var:write> <item>...',
    '<loop_var:write> RANGE <start> [<stop> [<step>]]',
    '<loop_var:write> IN [LISTS <list:read>...] [ITEMS <item>...]',
    '<loop_var:write>... IN ZIP_LISTS <list:read>...',
  ]),
  endforeach: blockCommand(['[<loop_var>]']),
  function: definition,
  endfunction: named,
  macro: definition,
  endmacro: named,
  block: blockCommand(['[SCOPE_FOR {DIAGNOSTICS|POLICIES|VARIABLES}...] [PROPAGATE <variable:update>...]']),
  endblock: blockCommand(['']),
};
