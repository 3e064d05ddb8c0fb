/** The expressions about the build's configuration. */
import { upperCase } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { Policy } from '../../interpreter/policies';
import type { Target } from '../../project/model/target';
import { type ExpressionContext, ExpressionError } from './context';
import { ANY_NUMBER, bit, type Definition, type Definitions, ofText } from './definition';
import { isWarningRequested, propertyOf, report, warnOfPolicy } from './lookup';

/** What a context's `property` is called while an argument of a custom command is evaluated. */
export const CUSTOM_COMMAND = 'custom command';

/** In an imported target's properties, its own configuration counts too, and before CMP0199 all that are mapped. */
function matchesImported(wanted: readonly string[], target: Target, context: ExpressionContext): boolean {
  const selected = context.targets.importedConfiguration(target, context);
  if (selected === undefined) return false;
  if (selected !== '' && context.cmake.isAtLeast('4.2') && wanted.includes(selected)) return true;
  const policies = (context.head ?? target).policies;
  if (policies[199] === Policy.New) return false;
  if (context.head && isWarningRequested(context, 199, policies)) {
    const subject = `imported target "${target.name}", used by "${context.head.name}"`;
    warnOfPolicy(context, 199, `Evaluation of $<CONFIG> for ${subject}, may match multiple configurations.\n`);
  }
  const mapped = propertyOf(target, `MAP_IMPORTED_CONFIG_${upperCase(context.configuration)}`) ?? '';
  return expandList(upperCase(mapped)).some((name) => wanted.includes(name));
}

const configuration: Definition['evaluate'] = (names, context, { expression }) => {
  if (names.length === 0) return context.configuration;
  const isActive = (name: string): boolean => upperCase(name) === upperCase(context.configuration);
  for (const [at, name] of names.entries()) {
    if (/\W/.test(name) && at === 0) throw new ExpressionError('Expression syntax not recognized.');
    if (/\W/.test(name) && context.cmake.isAtLeast('3.28')) {
      const text = `Warning evaluating generator expression:\n  ${expression.text}\nThe config name of "${name}" is invalid`;
      report(context, 'warning', text);
    }
    if (isActive(name)) return '1';
  }
  const current = context.current ?? context.head;
  return bit(current?.imported === true && matchesImported(names.map(upperCase), current, context));
};

/** They differ only where Ninja Multi-Config builds one configuration with the tools of another. */
const ofCustomCommand = ofText(([text], { property }) => {
  if (property?.name === CUSTOM_COMMAND) return text;
  throw new ExpressionError('Expression did not evaluate to a known generator expression');
}, '3.20');

export const configurationExpressions: Definitions = {
  CONFIG: { parameters: ANY_NUMBER, evaluate: configuration },
  CONFIGURATION: { parameters: ANY_NUMBER, evaluate: (_, context) => context.configuration },
  OUTPUT_CONFIG: ofCustomCommand,
  COMMAND_CONFIG: ofCustomCommand,
};
