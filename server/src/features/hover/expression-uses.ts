/** What a generator expression is evaluated for, as far as the command that holds it tells. */
import type { Moment } from '../../analysis/moment';
import { CUSTOM_COMMAND } from '../../generate/expressions/configuration';
import { isInside } from '../../interpreter/paths';
import { Alias, Target } from '../../project/model/target';
import { targetNamed } from './target';

/** One way in which the expression may be used. */
export interface ExpressionUse {
  /** The targets that it is evaluated for. Undefined stands for none, as in a custom command. */
  readonly heads: ReadonlyArray<Target | undefined>;
  readonly property: string | undefined;
}

const MOST_HEADS = 6;
const PROPERTIES: Readonly<Record<string, string | undefined>> = {
  compile_definitions: 'COMPILE_DEFINITIONS',
  definitions: 'COMPILE_DEFINITIONS',
  compile_options: 'COMPILE_OPTIONS',
  compile_features: 'COMPILE_FEATURES',
  include_directories: 'INCLUDE_DIRECTORIES',
  precompile_headers: 'PRECOMPILE_HEADERS',
  link_libraries: 'LINK_LIBRARIES',
  link_options: 'LINK_OPTIONS',
  link_directories: 'LINK_DIRECTORIES',
  sources: 'SOURCES',
  library: 'SOURCES',
  executable: 'SOURCES',
};

/**
 * The possible uses of an expression in the argument at `index`, the likeliest first. Where the command only stores it,
 * as `set()` does, there are several. With `needsHead`, a usage requirement is evaluated for the targets that get it, so
 * there is no use if none does.
 */
export function usesAt(moment: Moment, index: number, needsHead: boolean): ExpressionUse[] {
  const { lowerName } = moment.visit.call.node;
  const args = moment.arguments();
  const words = args.map(({ value }) => moment.certain(value) ?? value);
  const at = args.findIndex((each) => each.index === index);
  const named = (name: string | undefined): Target[] => {
    const found = name === undefined ? undefined : targetNamed(moment.evaluation, name, moment);
    return found ? [found instanceof Alias ? found.target : found] : [];
  };
  const use = (heads: readonly Target[], property: string | undefined): ExpressionUse => ({
    heads: heads.length > 0 ? heads.slice(0, MOST_HEADS) : [undefined],
    property,
  });
  const ofTargets = (owners: readonly Target[], property = '', visibility?: string): ExpressionUse[] => {
    const isPassedOn = visibility ? visibility !== 'PRIVATE' : property.startsWith('INTERFACE_');
    if (!needsHead || !isPassedOn || owners.length === 0) return [use(owners, property)];
    const heads = [...(visibility === 'PUBLIC' ? owners : []), ...usersOf(moment, owners)];
    return heads.length > 0 ? [use(heads, property)] : [];
  };

  if (/^add_custom_(?:command|target)$/.test(lowerName)) return [use([], CUSTOM_COMMAND)];
  if (lowerName === 'add_test' || lowerName === 'install') return [use([], undefined)];
  if (lowerName === 'file' && words[0] === 'GENERATE') {
    return [use(words.includes('TARGET') ? named(words[words.indexOf('TARGET') + 1]) : [], undefined)];
  }
  if (lowerName === 'set_target_properties') {
    return ofTargets(words.slice(0, words.indexOf('PROPERTIES')).flatMap(named), words[at - 1]);
  }
  if (lowerName === 'set_property' && words[0] === 'TARGET') {
    const keyword = words.indexOf('PROPERTY');
    return ofTargets(words.slice(1, keyword).flatMap(named), words[keyword + 1]);
  }
  const subject = lowerName.replace(/^(?:target|add)_/, '');
  const property = Object.hasOwn(PROPERTIES, subject) ? PROPERTIES[subject] : undefined;
  const namesTarget = lowerName.startsWith('target_') || property === 'SOURCES';
  const own = property && namesTarget ? named(words[0]) : [];
  const visibility = words.slice(0, at).findLast((word) => /^(?:PUBLIC|PRIVATE|INTERFACE)$/.test(word));
  if (own.length > 0) return ofTargets(own, property, visibility);
  if (property) return [use(nearbyTargets(moment), property)];
  // The first argument of a project's own function is often the target that it makes.
  const heads = lowerName === 'set' || named(words[0]).length === 0 ? nearbyTargets(moment) : named(words[0]);
  return [
    ...['COMPILE_OPTIONS', 'LINK_OPTIONS', 'LINK_LIBRARIES'].map((each) => use(heads, each)),
    use([], CUSTOM_COMMAND),
  ];
}

/** The compiled targets that link one of the libraries, directly or through interface libraries. */
function usersOf({ evaluation }: Moment, libraries: readonly Target[]): Target[] {
  const all = evaluation.final.targetDescriptions().all();
  const passing = new Set(libraries);
  const users = new Set<Target>();
  for (const library of passing) {
    for (const { target, dependencies } of all) {
      const link = dependencies.find(({ value }) => value?.target === library)?.value;
      if (link) (link.visibility === 'INTERFACE' ? passing : users).add(target);
    }
  }
  return [...users];
}

/** The targets that are compiled in this directory or below it, or else anywhere. */
function nearbyTargets(moment: Moment): Target[] {
  const directory = moment.certain(moment.value('variable', 'CMAKE_CURRENT_BINARY_DIR'));
  const compiled = moment.evaluation.final
    .targets()
    .filter((each) => each instanceof Target)
    .filter(({ imported, type }) => !imported && type !== 'UTILITY' && type !== 'INTERFACE_LIBRARY');
  const below = compiled.filter(({ origin }) => directory && isInside(origin.directory.binary, directory));
  return below.length > 0 ? below : compiled;
}
