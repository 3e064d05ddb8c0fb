/**
 * Turns the arguments of a condition into a test. CMake has no grammar for them: it sweeps over the list once for each
 * level of precedence, replacing an operator and its operands by their result, so this does the same.
 */
import type { Interpreter } from '../interpreter';
import type { Dialect } from './dialect';
import { resultOperand } from './operands';
import { BINARY, ConditionError, type Operand, type Test, UNARY } from './operators';

/** Lets analysis stand between a condition and each of its elementary tests. `operator` is empty for a bare operand. */
export type TestWrapper = (test: Test, operator: string, operands: readonly Operand[]) => Test;

export const UNKNOWN_ARGUMENTS = 'Unknown arguments specified';
const DEEPEST_PARENTHESES = 1000;

export interface ReduceOptions {
  /** Run every test, in CMake's order. Otherwise AND and OR skip what cannot matter. */
  readonly eager: boolean;
  readonly wrap?: TestWrapper;
  /** Without one, every policy is taken to be NEW. */
  readonly dialect?: Dialect;
}

const never: Test = () => false;

class Reducer {
  private readonly steps: Array<(cmake: Interpreter) => void> = [];
  private readonly results = new Set<Operand>();

  constructor(private readonly options: ReduceOptions) {}

  compile(operands: readonly Operand[]): Test {
    const test = this.reduce(this.reduceParentheses(operands));
    const { steps } = this;
    if (steps.length === 0) return test;
    return (cmake) => {
      for (let index = 0; index < steps.length; index++) steps[index](cmake);
      return test(cmake);
    };
  }

  private reduceParentheses(operands: readonly Operand[]): Operand[] {
    const groups: Operand[][] = [[]];
    for (const operand of operands) {
      if (this.is(operand, '(')) {
        if (groups.push([]) > DEEPEST_PARENTHESES) throw new ConditionError('parentheses are nested too deeply');
      } else if (groups.length > 1 && this.is(operand, ')')) {
        const result = this.result(this.reduce(groups.pop()!));
        groups.at(-1)!.push(result);
      } else {
        groups.at(-1)!.push(operand);
      }
    }
    if (groups.length > 1) throw new ConditionError('mismatched parenthesis in condition');
    return groups[0];
  }

  private reduce(operands: Operand[]): Test {
    if (operands.length === 0) return never;
    // CMP0064 warns even of a TEST that nothing follows.
    this.is(operands.at(-1)!, 'TEST');
    for (const level of [this.unary, this.binary, this.negation, this.logical]) {
      for (let before = Infinity; operands.length < before && operands.length > 1;) {
        before = operands.length;
        for (let at = 0; at + 1 < operands.length; at++) level.call(this, operands, at);
      }
    }
    if (operands.length > 1) throw new ConditionError(UNKNOWN_ARGUMENTS);
    return this.truthOf(operands[0], true);
  }

  private unary(operands: Operand[], at: number): void {
    const { word = '' } = operands[at];
    const operator = UNARY.get(word);
    if (!operator || !this.is(operands[at], word)) return;
    const operand = operands[at + 1];
    const { text } = operand;
    operands.splice(at, 2, this.result(this.wrap((cmake) => operator(cmake, text(cmake)), word, [operand])));
  }

  private binary(operands: Operand[], at: number): void {
    // What is left of `${EMPTY} MATCHES x` is false, and no error.
    if (this.is(operands[at], 'MATCHES')) return void operands.splice(at, 2, this.result(never));
    const [left, middle, right] = operands.slice(at, at + 3);
    const { word = '' } = middle;
    const operator = BINARY.get(word);
    if (!operator || !right || !this.is(middle, word)) return;
    operands.splice(at, 3, this.result(this.wrap(operator(left, right), word, [left, right])));
  }

  private negation(operands: Operand[], at: number): void {
    if (!this.is(operands[at], 'NOT')) return;
    const test = this.truthOf(operands[at + 1]);
    operands.splice(
      at,
      2,
      this.result((cmake) => !test(cmake)),
    );
  }

  private logical(operands: Operand[], at: number): void {
    const { word } = operands[at + 1];
    if ((word !== 'AND' && word !== 'OR') || at + 2 >= operands.length || !this.is(operands[at + 1], word)) return;
    const left = this.step(this.truthOf(operands[at]));
    const right = this.step(this.truthOf(operands[at + 2]));
    const test: Test = word === 'AND' ? (cmake) => left(cmake) && right(cmake) : (cmake) => left(cmake) || right(cmake);
    operands.splice(at, 3, this.result(test));
  }

  private is(operand: Operand, keyword: string): boolean {
    return operand.word === keyword && (this.options.dialect?.accepts(operand) ?? true);
  }

  private truthOf(operand: Operand, isAlone = false): Test {
    if (this.results.has(operand)) return operand.truth;
    return this.wrap(this.options.dialect?.truthOf(operand, isAlone) ?? operand.truth, '', [operand]);
  }

  private wrap(test: Test, operator: string, operands: readonly Operand[]): Test {
    return this.options.wrap ? this.options.wrap(test, operator, operands) : test;
  }

  private result(test: Test): Operand {
    const operand = resultOperand(this.step(test));
    this.results.add(operand);
    return operand;
  }

  /** Where order matters, runs the test at this point of the sweep and keeps its result. */
  private step(test: Test): Test {
    if (!this.options.eager) return test;
    let result = false;
    this.steps.push((cmake) => {
      result = test(cmake);
    });
    return () => result;
  }
}

/** Throws `ConditionError` for arguments that make no condition. */
export function reduceCondition(operands: readonly Operand[], options: ReduceOptions): Test {
  return new Reducer(options).compile(operands);
}
