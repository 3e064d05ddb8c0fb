/** Chooses among the configurations that an imported target offers. Each function may throw `Undecided`. */
import { expandList, splitList } from '../interpreter/lists';
import type { Target } from '../project/model';
import { type Build, configOf, hasNewPolicy, remember } from './build';

const suffixOf = (config: string): string => (config === '' ? '' : `_${config.toUpperCase()}`);

/**
 * The ending of the IMPORTED_ properties that apply, such as `_RELEASE`, or an empty one for those without a
 * configuration. Undefined if the target offers nothing for this build.
 */
export function importedConfiguration(build: Build, target: Target): string | undefined {
  return remember(build, target, 'imported configuration', () => {
    const read = (name: string): string | undefined => build.generation.property(target, name);
    const wanted = configOf(build).toUpperCase() || 'NOCONFIG';
    const mapped = read(`MAP_IMPORTED_CONFIG_${wanted}`);
    const offered = expandList(read('IMPORTED_CONFIGURATIONS') ?? '').map(suffixOf);
    const preferred = mapped === undefined ? [suffixOf(wanted)] : splitList(mapped).map(suffixOf);
    if (hasNewPolicy(target, 200) && offered.length > 0) {
      const match = preferred.find((suffix) => suffix === '' || offered.includes(suffix));
      return match ?? (mapped === undefined ? offered[0] : undefined);
    }
    const names = { INTERFACE_LIBRARY: ['LIBNAME'], OBJECT_LIBRARY: ['OBJECTS'] }[target.type as string];
    const isOffered = (suffix: string): boolean =>
      (names ?? ['LOCATION', 'IMPLIB']).some((name) =>
        build.generation.cmake.isDefined(target.held(`IMPORTED_${name}${suffix}`)),
      );
    const match = (mapped === undefined ? [...preferred, '', ...offered] : preferred).find(isOffered);
    return match ?? (target.type === 'INTERFACE_LIBRARY' ? '' : undefined);
  });
}

/** The name under which a property such as IMPORTED_LOCATION is set for this build, if it is set. */
export function importedPropertyName(build: Build, target: Target, property: string): string | undefined {
  const suffix = importedConfiguration(build, target);
  const names = suffix === undefined ? [] : [property + suffix, property];
  return names.find((name) => build.generation.cmake.isDefined(target.held(name)));
}

export function importedProperty(build: Build, target: Target, property: string): string | undefined {
  const name = importedPropertyName(build, target, property);
  return name && build.generation.property(target, name);
}
