/** The condition of one `if()`, `elseif()` or `while()`. */
import type { Call } from '../call';
import { PlainError } from '../errors';
import type { Argument } from '../expansion';
import type { Installation, Interpreter } from '../interpreter';
import { isOneItem } from '../lists';
import { Policy, type PolicyStates } from '../policies';
import { policyWarning } from '../policy-warning';
import { dependsOnDialect, Dialect, areEnabled } from './dialect';
import { computedOperand, constantOperand } from './operands';
import { ConditionError, isOperator, type Operand, type Test } from './operators';
import { reduceCondition, type TestWrapper, UNKNOWN_ARGUMENTS } from './reduce';

export interface ConditionArgument {
  readonly text: string;
  readonly quoted: boolean;
}

const INTRODUCTIONS: Readonly<Record<string, string>> = {
  if: 'if given arguments',
  elseif: 'given arguments',
  while: 'while() given incorrect arguments',
};

export class Condition {
  /** Null where the arguments must be expanded to see what the operators are. */
  private compiled: Test | null | undefined = undefined;

  /** Its operators that not every dialect has. */
  private optionalOperators: readonly string[] = [];

  /** The policies with which `isModern` last held. */
  private modernPolicies: PolicyStates | undefined = undefined;
  private modernInstallation: Installation | undefined = undefined;

  private constructor(readonly head: Call) {}

  static of(head: Call): Condition {
    return (head.condition ??= new Condition(head));
  }

  /** Throws `PlainError` for a condition that CMake rejects. */
  test(cmake: Interpreter): boolean {
    if (this.compiled === undefined) this.compiled = this.compile();
    if (this.compiled !== null && cmake.plain && this.isModern(cmake)) {
      try {
        return this.compiled(cmake);
      } catch (error) {
        if (!(error instanceof ConditionError)) throw error;
        return this.reject(cmake, this.expand(cmake), error);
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
    const dialect = new Dialect(cmake, this.head);
    const operands = args.map(({ text, quoted }) => dialect.operand(text, quoted));
    try {
      const eager = wrap === undefined || operands.some(({ word }) => word === 'MATCHES');
      const holds = reduceCondition(operands, { eager, wrap, dialect })(cmake);
      if (dialect.complaint) this.complain(cmake, this.describe(args, dialect.complaint), false);
      return holds;
    } catch (error) {
      if (!(error instanceof ConditionError)) throw error;
      return this.reject(cmake, args, error);
    }
  }

  private reject(cmake: Interpreter, args: readonly ConditionArgument[], { text: fault }: ConditionError): false {
    const words = args.flatMap(({ text, quoted }) => (quoted || isOperator(text) ? [] : text));
    const mayBeNew = fault === UNKNOWN_ARGUMENTS && cmake.newer?.excusesCondition(this.head, words);
    if (!mayBeNew) this.complain(cmake, this.describe(args, fault), true);
    return false;
  }

  /** Before CMP0130, `while()` said nothing. */
  private complain(cmake: Interpreter, text: string, isError: boolean): void {
    const policy = this.head.node.lowerName === 'while' ? cmake.policies.get(130) : Policy.New;
    if (policy === Policy.New && isError) throw new PlainError(text, true);
    if (policy !== Policy.Old)
      cmake.report('dev-warning', policy === Policy.New ? text : `${policyWarning(130)}\n${text}`);
  }

  private describe(args: readonly ConditionArgument[], fault: string): string {
    const quoted = args.map(({ text }) => ` "${text.replace(/["$\\]/g, '\\$&')}"`).join('');
    return `${INTRODUCTIONS[this.head.node.lowerName]}:\n ${quoted}\n${fault}`;
  }

  /** Whether the policies in force are those that the compiled form assumes. */
  private isModern(cmake: Interpreter): boolean {
    const { policies, installation } = cmake;
    if (policies.top.states === this.modernPolicies && installation === this.modernInstallation) return true;
    if (!policies.isNew(54) || !policies.isNew(12) || !areEnabled(cmake, this.optionalOperators)) return false;
    this.modernPolicies = policies.top.states;
    this.modernInstallation = installation;
    return true;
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
      if (argument.constant !== undefined)
        return constantOperand(argument.constant, argument.quoted ? undefined : argument.variable);
      const slot = computed.push(argument) - 1;
      texts.push('');
      return computedOperand(() => texts[slot], argument.quoted);
    });
    const words = operands.map(({ word = '' }) => word);
    this.optionalOperators = words.filter(dependsOnDialect);
    let test: Test;
    try {
      // MATCHES sets variables, so it cannot be skipped or reordered.
      const eager = words.includes('MATCHES') && words.length > (words[0] === 'NOT' ? 4 : 3);
      test = reduceCondition(operands, { eager });
    } catch (error) {
      if (error instanceof ConditionError) return null;
      throw error;
    }
    if (computed.length === 0) return test;
    return (cmake) => {
      for (let slot = 0; slot < computed.length; slot++) {
        const text = (texts[slot] = computed[slot].evaluate(cmake));
        if (!computed[slot].quoted && (!isOneItem(text) || isOperator(text))) {
          return this.testGenerally(cmake);
        }
      }
      return test(cmake);
    };
  }
}
