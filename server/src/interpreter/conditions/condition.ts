/** The condition of one `if()`, `elseif()` or `while()`. */
import type { Call } from '../call';
import { PlainError } from '../errors';
import type { Argument } from '../expansion';
import type { Interpreter } from '../interpreter';
import { computedOperand, constantOperand } from './operands';
import { ConditionError, isOperator, type Operand, type Test } from './operators';
import { reduceCondition, type TestWrapper } from './reduce';

export interface ConditionArgument {
  readonly text: string;
  readonly quoted: boolean;
}

const conditions = new WeakMap<Call, Condition>();

export class Condition {
  /** Null where the arguments must be expanded to see what the operators are. */
  private compiled: Test | null | undefined = undefined;

  private constructor(readonly head: Call) {}

  static of(head: Call): Condition {
    let condition = conditions.get(head);
    if (!condition) conditions.set(head, (condition = new Condition(head)));
    return condition;
  }

  /** Throws `PlainError` for a condition that CMake rejects. */
  test(cmake: Interpreter): boolean {
    if (this.compiled === undefined) this.compiled = this.compile();
    if (this.compiled !== null && cmake.plain && cmake.policies.isNew(54)) {
      try {
        return this.compiled(cmake);
      } catch (error) {
        // The general way finds the error again, and has the arguments to print with it.
        if (!(error instanceof ConditionError)) throw error;
      }
    }
    return this.testGenerally(cmake);
  }

  expand(cmake: Interpreter): ConditionArgument[] {
    this.head.requireWhole();
    return this.head.args.flatMap((argument) => {
      const texts: string[] = [];
      argument.expandInto(cmake, texts);
      return texts.map((text) => ({ text, quoted: argument.quoted }));
    });
  }

  /** Evaluates expanded arguments, which in analysis may hold placeholders. */
  evaluate(cmake: Interpreter, args: readonly ConditionArgument[], wrap?: TestWrapper): boolean {
    const quotesProtect = cmake.policies.isNew(54);
    const operands = args.map(({ text, quoted }) => {
      const isProtected = quoted && quotesProtect;
      const known = (): string => (cmake.carrying ? text : cmake.known(text));
      return computedOperand(known, isProtected, isProtected ? undefined : text);
    });
    try {
      const eager = wrap === undefined || operands.some(({ word }) => word === 'MATCHES');
      return reduceCondition(operands, { eager, wrap })(cmake);
    } catch (error) {
      if (!(error instanceof ConditionError)) throw error;
      const { lowerName } = this.head.node;
      const quoted = args.map(({ text }) => ` "${text.replace(/["$\\]/g, '\\$&')}"`).join('');
      const intro = { if: 'if ', while: 'while() ' }[lowerName] ?? '';
      const verb = lowerName === 'while' ? 'given incorrect arguments' : 'given arguments';
      throw new PlainError(`${intro}${verb}:\n ${quoted}\n${error.text}`, true);
    }
  }

  private testGenerally(cmake: Interpreter): boolean {
    return this.evaluate(cmake, this.expand(cmake));
  }

  /** Compiles the condition on the assumption that no reference in it gives an operator, or other than one argument. */
  private compile(): Test | null {
    const { args, isRegular } = this.head;
    if (!isRegular || args.some((argument) => argument.constant !== undefined && !argument.isWord)) return null;
    const computed: Argument[] = [];
    const texts: string[] = [];
    const operands = args.map((argument): Operand => {
      if (argument.constant !== undefined) return constantOperand(argument.constant, argument.quoted);
      const slot = computed.push(argument) - 1;
      texts.push('');
      return computedOperand(() => texts[slot], argument.quoted);
    });
    let test: Test;
    try {
      const eager = operands.length > 3 && operands.some(({ word }) => word === 'MATCHES');
      test = reduceCondition(operands, { eager });
    } catch (error) {
      if (error instanceof ConditionError) return null;
      throw error;
    }
    if (computed.length === 0) return test;
    return (cmake) => {
      for (let slot = 0; slot < computed.length; slot++) {
        const text = (texts[slot] = computed[slot].evaluate(cmake));
        if (!computed[slot].quoted && (text === '' || text.includes(';') || isOperator(text))) {
          return this.testGenerally(cmake);
        }
      }
      return test(cmake);
    };
  }
}
