/** How an argument of a condition is read: as text, as a variable's name, or as a truth value. */
import type { Variable } from '../bindings';
import type { Expand } from '../expansion';
import type { Interpreter } from '../interpreter';
import { isOff, isOn, parseDouble } from '../values';
import type { Operand, Test } from './operators';

/** Undefined where the text is no constant, and so may name a variable. */
export function constantTruth(text: string): boolean | undefined {
  if (isOn(text)) return true;
  if (isOff(text)) return false;
  const number = parseDouble(text, true);
  return number === undefined ? undefined : number !== 0;
}

function lookUp(cmake: Interpreter, name: string): string | undefined {
  const variable = cmake.findVariable(name);
  return variable === undefined ? undefined : cmake.read(variable);
}

/** An argument whose text is known only when the condition runs. `onVariable` hears when it stands for one's value. */
export function computedOperand(text: Expand, quoted: boolean, word?: string, onVariable?: () => void): Operand {
  const variable = (cmake: Interpreter): string | undefined => lookUp(cmake, text(cmake));
  const dereference = (cmake: Interpreter): string | undefined => {
    const value = variable(cmake);
    if (value !== undefined) onVariable?.();
    return value;
  };
  return {
    word,
    text,
    variable,
    value: quoted ? text : (cmake) => dereference(cmake) ?? text(cmake),
    truth: (cmake) => constantTruth(text(cmake)) ?? (!quoted && !isOff(dereference(cmake))),
    named: undefined,
  };
}

/** An argument that is written out in the file. `named` is the variable of that name, unless it is quoted. */
export function constantOperand(constant: string, named: Variable | undefined): Operand {
  const text = (): string => constant;
  const truth = constantTruth(constant);
  if (!named) return { ...computedOperand(text, true), truth: () => truth === true };
  return {
    word: constant,
    text,
    variable: (cmake) => cmake.read(named),
    value: (cmake) => cmake.read(named) ?? constant,
    truth: truth === undefined ? (cmake) => !isOff(cmake.read(named)) : () => truth,
    named,
  };
}

/** The result of a part of the condition, which CMake puts back as a quoted "1" or "0". */
export function resultOperand(truth: Test): Operand {
  const text: Expand = (cmake) => (truth(cmake) ? '1' : '0');
  return {
    word: undefined,
    text,
    variable: (cmake) => lookUp(cmake, text(cmake)),
    value: text,
    truth,
    named: undefined,
  };
}
