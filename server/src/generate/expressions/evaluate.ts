/** Evaluates the generator expressions in a text. */
import { CommandError } from '../../interpreter/errors';
import { hasUnknown, Undecided } from '../../interpreter/unknown';
import { textOf } from '../../project/model/unknowns';
import { type ExpressionContext, ExpressionError } from './context';
import { countOfParameters, type Definition } from './definition';
import { report } from './lookup';
import { type Expression, hasExpression, parseExpressions, type Part, type Sequence } from './parser';
import { EXPRESSIONS } from './table';

/** Throws `Undecided` where analysis lacks a value. An error goes to `context.report`, and leaves the result empty. */
export function evaluateKnown(given: string, context: ExpressionContext): string {
  const text = context.cmake.known<string | undefined>(given) ?? '';
  return hasExpression(text) ? reporting(context, () => evaluateParts(parseExpressions(text).parts, context)) : text;
}

/** The same, but it never throws: each part that analysis cannot work out becomes a placeholder. */
export function evaluateExpressions(text: string, context: ExpressionContext): string {
  if (!hasUnknown(text) && !hasExpression(text)) return text;
  return reporting(context, () => evaluatePartial(parseExpressions(text).parts, context));
}

function reporting(context: ExpressionContext, evaluate: () => string): string {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof RangeError) {
      report(
        context,
        'error',
        'A generator expression is nested too deeply, or its value is too large, for CMake Lens.',
      );
    } else if (error instanceof ExpressionError) {
      report(context, 'error', `Error evaluating generator expression:\n  ${error.expression}\n${error.reason}`);
    } else throw error;
    return '';
  }
}

function evaluateParts(parts: readonly Part[], context: ExpressionContext): string {
  let value = '';
  for (const part of parts) value += part.kind === 'text' ? part.text : evaluateExpression(part, context);
  return value;
}

function evaluateExpression(expression: Expression, context: ExpressionContext): string {
  try {
    const name = evaluateParts(expression.name.parts, context);
    const definition = findDefinition(name, context);
    const parameters: string[] = [];
    for (const parts of parametersOf(expression, definition)) {
      parameters.push(definition.skips?.(parameters, context) ? '' : evaluateParts(parts, context));
    }
    checkCount(name, definition, parameters.length);
    return definition.evaluate(parameters, context, { name, expression, evaluate: evaluateKnown });
  } catch (thrown) {
    // Some expressions share their work, and its errors, with a command.
    const error = thrown instanceof CommandError ? new ExpressionError(thrown.text) : thrown;
    if (error instanceof ExpressionError) error.expression ??= expression.text;
    throw error;
  }
}

function findDefinition(name: string, { cmake }: ExpressionContext): Definition {
  const definition = EXPRESSIONS.get(name);
  if (definition && (definition.since === undefined || cmake.isAtLeast(definition.since))) return definition;
  if (cmake.analyst && cmake.newer && /^[A-Z]\w+_\w+$/.test(name)) {
    throw new Undecided(`$<${name}> may be an expression of a CMake that is newer than CMake Lens`);
  }
  throw new ExpressionError('Expression did not evaluate to a known generator expression');
}

function parametersOf({ parameters }: Expression, definition: Definition): Array<readonly Part[]> {
  const separate = definition.lastTakesCommas ? definition.parameters[1] - 1 : Infinity;
  const lists = parameters.slice(0, separate).map(({ parts }) => parts);
  const afterComma = ({ start, parts }: Sequence): Part[] => [
    { kind: 'text', start: start - 1, end: start, text: ',' },
    ...parts,
  ];
  return parameters.length > separate ? [...lists, parameters.slice(separate).flatMap(afterComma).slice(1)] : lists;
}

function checkCount(name: string, { parameters: [fewest, most] }: Definition, count: number): void {
  if (count >= fewest && count <= most) return;
  let wanted = `${fewest} comma separated parameters, but got ${count} instead`;
  if (most === Infinity) wanted = `at least ${countOfParameters(fewest)}`;
  else if (most === 1) wanted = fewest === 0 ? 'one or zero parameters' : 'exactly one parameter';
  throw new ExpressionError(`$<${name}> expression requires ${wanted}.`);
}

// Text with placeholders.

function evaluatePartial(parts: readonly Part[], context: ExpressionContext): string {
  return parts
    .map((part) =>
      part.kind === 'text' ? evaluatePlaceholders(part.text, context) : evaluatePartialExpression(part, context),
    )
    .join('');
}

/** A value that differs between undecided paths may hold expressions on some of them. */
function evaluatePlaceholders(text: string, context: ExpressionContext): string {
  return text.replace(/[^\0-\xff]{2}/g, (placeholder) => {
    let holdsExpressions = false;
    const value = lifted(context, (inner) => {
      const { parts } = parseExpressions(context.cmake.known<string | undefined>(placeholder) ?? '');
      holdsExpressions ||= parts.some(({ kind }) => kind === 'expression');
      return evaluateParts(parts, inner);
    });
    return holdsExpressions ? value : placeholder;
  });
}

function evaluatePartialExpression(expression: Expression, context: ExpressionContext): string {
  const { cmake } = context;
  const evaluateText = (text: string, inner: ExpressionContext): string =>
    evaluateParts(parseExpressions(cmake.known<string | undefined>(text) ?? '').parts, inner);
  return lifted(context, (inner) => {
    if (hasUnknown(expression.text) && expression.parameters.length > 0) {
      const name = evaluateText(expression.name.parts.map(({ text }) => text).join(''), inner);
      const definition = EXPRESSIONS.get(name);
      if (definition?.carriesUnknowns && evaluateText(`$<${name}:kept>`, inner) === '') return '';
      if (definition?.carriesUnknowns) return evaluatePartial(parametersOf(expression, definition)[0], inner);
    }
    return evaluateText(expression.text, inner);
  });
}

/** An error that arises on only some undecided paths is not reported. It makes the value unknown there. */
function lifted(context: ExpressionContext, evaluate: (context: ExpressionContext) => string): string {
  let attempts = 0;
  const value = context.targets.lift(() => {
    if (attempts++ === 0) return evaluate(context);
    try {
      return evaluate({ ...context, report: undefined });
    } catch (error) {
      throw error instanceof ExpressionError ? new Undecided(`${error.expression} is an error on some paths`) : error;
    }
  });
  return textOf(context.cmake, value);
}
