/** A target's preprocessor definitions. Nothing here throws `Undecided`. */
import type { Properties } from '../project/model/properties';
import { hasNewDirectoryPolicy, hasNewPolicy, withConfig } from './build';
import { type Consumer, propertyItems } from './entries';
import { convertItems, isKnown, type Item, withoutRepeats } from './items';
import { onEachPath } from './paths';
import { itemsWith, ruleStep, settingSteps, TargetSettings, variableStep } from './settings';
import { inheritedRequirements } from './usage-requirements';

const PROPERTY = 'COMPILE_DEFINITIONS';

/** The macro by which the sources of a shared library know that they are being built into it. */
function exportMacro(settings: TargetSettings): Item[] {
  const { target, type } = settings;
  if (type !== 'SHARED_LIBRARY' && type !== 'MODULE_LIBRARY' && !settings.isExecutableWithExports) return [];
  const given = settings.property('DEFINE_SYMBOL');
  if (given !== undefined) return itemsWith(settingSteps(target, 'DEFINE_SYMBOL'), given === '' ? [] : [given]);
  const name = `${target.name}_EXPORTS`.replace(/\W/g, '_').replace(/^\d/, '_$&');
  return itemsWith([ruleStep(target, `${target.name} exports symbols`)], [name]);
}

/** What the platform defines for every shared library, such as _WINDLL. */
function platformDefinitions(settings: TargetSettings): Item[] {
  const { target } = settings;
  const name = 'CMAKE_SHARED_LIBRARY_COMPILE_DEFINITIONS';
  const applies = hasNewPolicy(target, 203) && settings.type === 'SHARED_LIBRARY';
  return applies ? itemsWith([variableStep(target, name)], settings.list(name)) : [];
}

/** Since CMP0204, a target for Microsoft's ABI always names a character set. */
function characterSet(settings: TargetSettings, language: string | undefined, given: readonly Item[]): Item[] {
  const { target } = settings;
  if (!hasNewPolicy(target, 204)) return [];
  const isMicrosoft = ['COMPILER_ID', 'SIMULATE_ID'].some(
    (id) => settings.variable(`CMAKE_${language}_${id}`) === 'MSVC',
  );
  if (!isMicrosoft || given.some(({ value }) => /^_(?:UNICODE|MBCS|SBCS)(?:=|$)/.test(value ?? ''))) return [];
  return itemsWith([ruleStep(target, 'no other character set is defined')], ['_MBCS']);
}

/** Sorted and each once, without those that CMake cannot pass on a command line. */
export function usableDefinitions(items: readonly Item[]): Item[] {
  const usable = convertItems(items, (definition) =>
    /^[^=]*\(|#/.test(definition) ? [] : [definition.replace(/^-D/, '')],
  );
  const unique = withoutRepeats(usable);
  const known = unique.filter(isKnown).sort((a, b) => (a.value < b.value ? -1 : 1));
  return [...known, ...unique.filter((item) => !isKnown(item))];
}

/** COMPILE_DEFINITIONS of a target, a directory or a source, with the older property for one configuration. */
export function ownDefinitions(consumer: Consumer, owner: Properties): Item[] {
  const { build, head } = consumer;
  const hasOldForm =
    (owner.scope === 'SOURCE' || !hasNewDirectoryPolicy(head, 43)) &&
    owner.table.possibleKeys().some((name) => name.startsWith(`${PROPERTY}_`));
  if (!hasOldForm) return propertyItems(consumer, owner, PROPERTY);
  return onEachPath(build.generation, () =>
    withConfig(build, PROPERTY).flatMap((name) => propertyItems(consumer, owner, name)),
  );
}

export function definitions(consumer: Consumer): Item[] {
  const { build, head, language } = consumer;
  const { generation } = build;
  const settings = new TargetSettings(build, head);
  const given = [
    ...ownDefinitions(consumer, head),
    ...ownDefinitions(consumer, head.owner),
    ...inheritedRequirements(consumer, PROPERTY),
  ];
  return usableDefinitions([
    ...onEachPath(generation, () => exportMacro(settings)),
    ...onEachPath(generation, () => platformDefinitions(settings)),
    ...given,
    ...onEachPath(generation, () => characterSet(settings, language, given)),
  ]);
}
