/** Notices when the evaluation of a property needs that property again. */
import type { Target } from '../../project/model/target';
import { CUSTOM_COMMAND } from './configuration';
import type { ExpressionContext, PropertyInProgress } from './context';
import type { ExpressionCall } from './definition';
import { report } from './lookup';

/** `directly` is a property that names itself, and `through others` a longer loop. */
export type Repetition = 'directly' | 'through others';

/** The chain of properties with one more link, and whether it had that link already. */
export function enterProperty(
  context: ExpressionContext,
  target: Target | undefined,
  name: string,
  call: ExpressionCall,
): { property: PropertyInProgress; repeats: Repetition | undefined } {
  const { backtrace } = context;
  const parent = context.property?.name === CUSTOM_COMMAND ? undefined : context.property;
  const collected = parent?.collected ?? new Map();
  const property = { target, name, parent, expression: call.expression.text, backtrace, collected };
  let earlier = parent;
  while (earlier && (earlier.target !== target || earlier.name !== name)) earlier = earlier.parent;
  return { property, repeats: earlier && (earlier === parent ? 'directly' : 'through others') };
}

/** Gives the value of the expression that closed the loop, which is empty. */
export function reportLoop(context: ExpressionContext, property: PropertyInProgress): string {
  const heading = `Error evaluating generator expression:\n  ${property.expression}\n`;
  const subject = context.head ?? property.target;
  if (!property.parent?.parent && subject) {
    report(context, 'error', `${heading}Self reference on target "${subject.name}".\n`);
    return '';
  }
  report(context, 'error', `${heading}Dependency loop found.`);
  for (let step = property.parent, number = 1; step?.expression; step = step.parent, number++) {
    report(context, 'error', `Loop step ${number}\n  ${step.expression}\n`, step.backtrace);
  }
  return '';
}
