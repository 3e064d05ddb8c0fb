/** `math()`. */
import type { Call } from '../../../interpreter/call';
import type { Operation } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { type Handler, withSubcommands } from '../subcommands';
import { apply, ArithmeticFault, type Integer } from './arithmetic';
import { compileExpression } from './compile';
import { parseExpression, SyntaxFault } from './expression';

function isHexadecimal(args: readonly string[]): boolean {
  const [, , , option, format] = args;
  if (option === undefined) return false;
  if (option !== 'OUTPUT_FORMAT') throw new CommandError(`sub-command EXPR option "${option}" is unknown.`);
  if (format === undefined) throw new CommandError(`sub-command EXPR missing argument for option "${option}".`);
  if (format === 'DECIMAL' || format === 'HEXADECIMAL') return format === 'HEXADECIMAL';
  throw new CommandError(`sub-command EXPR value "${format}" for option "${option}" is invalid.`);
}

function formatted(value: Integer, hexadecimal: boolean): string {
  if (!hexadecimal) return `${value}`;
  return `0x${(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(16)}`;
}

function evaluate(cmake: Interpreter, text: string): Integer {
  let warnings = '';
  try {
    const value = parseExpression<Integer>(text, {
      number: (operand) => operand,
      operation: apply,
      stray: (character, position) =>
        void (warnings += `Unexpected character in expression at position ${position}: ${character}\n`),
    });
    if (warnings) cmake.report('dev-warning', warnings);
    return value;
  } catch (fault) {
    if (!(fault instanceof SyntaxFault || fault instanceof ArithmeticFault)) throw fault;
    const stage = fault instanceof SyntaxFault && !fault.outOfRange ? 'parse' : 'evaluate';
    throw new CommandError(`cannot ${stage} the expression: "${text}": ${fault.text}.`);
  }
}

const expression: Handler = (cmake, args) => {
  if (args.length !== 3 && args.length !== 5) throw new CommandError('EXPR called with incorrect arguments.');
  try {
    const hexadecimal = isHexadecimal(args);
    const value = evaluate(cmake, args[2]);
    cmake.set(args[1], formatted(value, hexadecimal));
  } catch (error) {
    if (error instanceof CommandError) cmake.set(args[1], 'ERROR');
    throw error;
  }
};

function specialize(call: Call): Operation | undefined {
  const [, name, argument, ...options] = call.args;
  const hexadecimal =
    options.length === 2 && options[0].constant === 'OUTPUT_FORMAT' && options[1].constant === 'HEXADECIMAL';
  const calculation = (call.args.length === 3 || hexadecimal) && name.isWord ? compileExpression(argument) : undefined;
  if (!calculation) return undefined;
  const { variable } = name;
  return (cmake) => {
    let value: Integer | undefined;
    try {
      value = calculation.result(cmake);
    } catch (fault) {
      if (!(fault instanceof ArithmeticFault)) throw fault;
    }
    if (value === undefined) call.dispatch(cmake);
    else cmake.write(variable, formatted(value, hexadecimal));
  };
}

export const mathCommand = withSubcommands(
  {
    EXPR: {
      forms: ['<variable:write> <expression> [OUTPUT_FORMAT {DECIMAL|HEXADECIMAL}]'],
      run: expression,
      specialize,
    },
  },
  1,
  'must be called with at least one argument.',
);
