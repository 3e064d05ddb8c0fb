/** The part of a variable's hover that tells of it as an option. The part before it has the value and its source. */
import { hasUnknown } from '../../interpreter/unknown';
import { CHANGE_OPTION_COMMAND, COMPARE_OPTION_COMMAND } from '../../what-if-protocol';
import type { FeatureContext } from '../context';
import { code, plain } from '../markdown';
import type { Subject } from '../subject';
import { commandLink } from './links';
import { optionNamed } from './options';

export function optionHover(context: FeatureContext, { evaluation, samples }: Subject): string | undefined {
  const [sample] = samples;
  if (!sample || evaluation.configuration.kind !== 'project' || sample.namespace === 'environment') return undefined;
  const { moment, name } = sample;
  // Looking for the declaration waits for the whole evaluation, which other variables need not do.
  const type = hasUnknown(name) ? undefined : evaluation.cacheTypeAt(name, moment.time);
  if (type === undefined || type === 'INTERNAL' || type === 'STATIC' || samples.some((other) => other.name !== name))
    return undefined;
  const option = name.startsWith('CMAKE_') ? undefined : optionNamed(context, evaluation, name);
  if (!option || option.group === 'cmake') return undefined;
  const args = [option.name, context.files.uriOf(evaluation.configuration.root)];
  const trial = option.isOn === undefined ? 'Try another value' : `Try ${option.isOn ? 'OFF' : 'ON'}`;
  const facts = [
    option.default !== undefined && `The default is ${option.default === '' ? 'empty' : code(option.default)}.`,
    option.choices.length > 0 &&
      `It offers ${option.choices
        .slice(0, 12)
        .map((choice) => code(choice))
        .join(', ')}.`,
    option.overruled && `Setting it has no effect: ${plain(option.overruled)}.`,
  ];
  return [
    `**${option.type === 'BOOL' ? 'Option' : 'Setting'}**${option.help && `: ${plain(option.help)}`}`,
    facts.filter(Boolean).join(' '),
    commandLink(trial, CHANGE_OPTION_COMMAND, ...args),
    commandLink('What does this change?', COMPARE_OPTION_COMMAND, ...args),
  ]
    .filter(Boolean)
    .join('\n\n');
}
