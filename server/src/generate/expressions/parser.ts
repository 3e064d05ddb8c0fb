/**
 * Parses generator expressions. It never fails: as in CMake, a `$<` that is not closed is ordinary text. Offsets count
 * the characters of the given text, which may be a value or the source of an argument.
 */

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Text extends Span {
  readonly kind: 'text';
  readonly text: string;
}

/** An expression's name, or one of its parameters. */
export interface Sequence extends Span {
  readonly parts: readonly Part[];
}

/** From `$<` to `>`. */
export interface Expression extends Span {
  readonly kind: 'expression';
  readonly text: string;
  /** What stands before the colon. In a conditional expression, that is the condition. */
  readonly name: Sequence;
  /** Divided at every comma. Without a colon there are none, and `$<NAME:>` has one that is empty. */
  readonly parameters: readonly Sequence[];
}

export type Part = Text | Expression;

export interface ParsedText {
  readonly parts: readonly Part[];
  /** The expressions that lack their `>`, outermost first, each reaching to the end. In `parts` they are text. */
  readonly unclosed: readonly Expression[];
}

export function hasExpression(text: string): boolean {
  return text.includes('$<');
}

/** An expression whose `>` has not been read yet. */
interface Open {
  readonly start: number;
  /** The name and the parameters that have ended. */
  readonly sequences: Sequence[];
  /** The complete expressions in the sequence that is being read. */
  nested: Expression[];
}

/** The text from `start` to `end`, around the expressions in it. */
function sequenceOf(text: string, start: number, end: number, nested: readonly Expression[]): Sequence {
  const parts: Part[] = [];
  let from = start;
  const addTextUntil = (to: number): void => {
    if (to > from) parts.push({ kind: 'text', start: from, end: to, text: text.slice(from, to) });
  };
  for (const expression of nested) {
    addTextUntil(expression.start);
    parts.push(expression);
    from = expression.end;
  }
  addTextUntil(end);
  return { start, end, parts };
}

export function parseExpressions(text: string): ParsedText {
  const outermost: Expression[] = [];
  const stack: Open[] = [];
  const endSequence = (open: Open, at: number): void => {
    const start = (open.sequences.at(-1)?.end ?? open.start + 1) + 1;
    open.sequences.push(sequenceOf(text, start, at, open.nested));
    open.nested = [];
  };
  const expressionOf = ({ start, sequences: [name, ...parameters] }: Open, end: number): Expression => ({
    kind: 'expression',
    start,
    end,
    text: text.slice(start, end),
    name,
    parameters,
  });

  for (const { 0: token, index } of text.matchAll(/\$<|[>:,]/g)) {
    const open = stack.at(-1);
    if (token === '$<') stack.push({ start: index, sequences: [], nested: [] });
    else if (!open) continue;
    else if (token === '>') {
      endSequence(stack.pop()!, index);
      (stack.at(-1)?.nested ?? outermost).push(expressionOf(open, index + 1));
    } else if (token === (open.sequences.length === 0 ? ':' : ',')) endSequence(open, index);
  }

  for (const open of stack) {
    endSequence(open, text.length);
    for (const { parts } of open.sequences) outermost.push(...parts.filter((part) => part.kind === 'expression'));
  }
  const unclosed = stack.map((open) => expressionOf(open, text.length));
  return { parts: sequenceOf(text, 0, text.length, outermost).parts, unclosed };
}

/** The expression's name, unless other expressions compute it. */
export function literalName({ name: { parts } }: Expression): string | undefined {
  return parts.every(({ kind }) => kind === 'text') ? (parts[0]?.text ?? '') : undefined;
}

/** Every complete expression, each before those inside it. */
export function expressionsIn(parts: readonly Part[]): Expression[] {
  const found: Expression[] = [];
  const waiting = parts.toReversed();
  for (let part = waiting.pop(); part; part = waiting.pop()) {
    if (part.kind === 'text') continue;
    found.push(part);
    waiting.push(...[part.name, ...part.parameters].flatMap((sequence) => sequence.parts).reverse());
  }
  return found;
}

/** The complete expressions that hold the character at `offset`, outermost first. */
export function expressionsAt(parts: readonly Part[], offset: number): Expression[] {
  return expressionsIn(parts).filter(({ start, end }) => start <= offset && offset < end);
}

/** Divides a list at each `;` that is not inside an expression, and drops empty items. */
export function splitOutsideExpressions(list: string): string[] {
  const items = [''];
  for (const { kind, text } of parseExpressions(list).parts) {
    const [first, ...rest] = kind === 'text' ? text.split(';') : [text];
    items[items.length - 1] += first;
    items.push(...rest);
  }
  return items.filter((item) => item !== '');
}
