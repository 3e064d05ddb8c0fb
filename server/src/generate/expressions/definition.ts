/** How one kind of generator expression is described to the evaluator. */
import { type ExpressionContext, ExpressionError } from './context';
import type { Expression } from './parser';

export interface Definition {
  /** The first CMake that has it, where that is later than 3.0. */
  readonly since?: string;
  /** The fewest and the most parameters. */
  readonly parameters: readonly [fewest: number, most: number];
  /** Commas in the last parameter are text. */
  readonly lastTakesCommas?: boolean;
  /** It gives its one parameter as it is, or nothing. So the known parts of that parameter stay known. */
  readonly carriesUnknowns?: boolean;
  /** The words that its first parameter may be, as in `$<LIST:APPEND,...>`. */
  readonly operations?: readonly string[];
  /** Whether the next parameter is left unevaluated, given those before it. It then counts as empty. */
  skips?(earlier: readonly string[], context: ExpressionContext): boolean;
  /** Throws `ExpressionError`. */
  evaluate(parameters: readonly string[], context: ExpressionContext, call: ExpressionCall): string;
}

export interface ExpressionCall {
  readonly name: string;
  readonly expression: Expression;
  /** Evaluates another text. Its errors are reported, and leave it empty. */
  evaluate(text: string, context: ExpressionContext): string;
}

export type Definitions = Readonly<Record<string, Definition>>;

export function bit(holds: boolean): string {
  return holds ? '1' : '0';
}

export const ANY_NUMBER = [0, Infinity] as const;

/** An expression whose one parameter may have commas. */
export function ofText(evaluate: Definition['evaluate'], since?: string): Definition {
  return { since, parameters: [1, 1], lastTakesCommas: true, evaluate };
}

/** One operation of `$<LIST:...>`, `$<STRING:...>` or `$<PATH:...>`. The counts leave out its own name. */
export interface Operation {
  readonly since?: string;
  readonly parameters: readonly [fewest: number, most: number];
  /** A keyword that may come before the parameters. */
  readonly option?: string;
  evaluate(parameters: readonly string[], context: ExpressionContext, hasOption: boolean): string;
}

export function countOfParameters(count: number): string {
  return `${['no', 'one', 'two', 'three', 'four'][count]} parameter${count === 1 ? '' : 's'}`;
}

/** An expression whose first parameter selects an operation. */
export function withOperations(since: string, fewest: number, table: Readonly<Record<string, Operation>>): Definition {
  return {
    since,
    parameters: [fewest, Infinity],
    operations: Object.keys(table),
    evaluate([word, ...rest], context, { name }) {
      if (word === '' && rest.length === 0)
        throw new ExpressionError(`$<${name}> expression requires at least one parameter.`);
      const operation = Object.hasOwn(table, word) ? table[word] : undefined;
      if (!operation || !context.cmake.isAtLeast(operation.since ?? since))
        throw new ExpressionError(`${word}: invalid option.`);
      const hasOption = operation.option !== undefined && rest[0] === operation.option;
      const subject = `$<${name}:${word}${hasOption ? `,${rest.shift()}` : ''}> expression`;
      const [least, most] = operation.parameters;
      if (rest.length >= least && rest.length <= most) return operation.evaluate(rest, context, hasOption);
      if (least === most) throw new ExpressionError(`${subject} requires exactly ${countOfParameters(least)}.`);
      if (rest.length < least) throw new ExpressionError(`${subject} requires at least ${countOfParameters(least)}.`);
      throw new ExpressionError(`${subject} expects at most ${countOfParameters(most)}.`);
    },
  };
}
