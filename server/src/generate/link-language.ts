/** Chooses the language whose compiler links a target. Each function may throw `Undecided`. */
import { expandList } from '../interpreter/lists';
import { Undecided } from '../interpreter/unknown';
import { isOn } from '../interpreter/values';
import { enabledLanguages } from '../project/languages';
import type { Target } from '../project/model';
import { type Build, remember } from './build';
import { piecesOf } from './entries';
import { importedProperty } from './imported';
import { carried, convertItems, isCertain, isKnown, type Item, uncertaintyOf, withoutRepeats } from './items';
import { directLinks, linkClosure } from './link-graph';
import { onEachPath } from './paths';
import { TargetSettings } from './settings';
import { sourcesOf } from './sources';

/** The languages of a target's own object files, with those that it takes from object libraries. */
function compiledLanguages(build: Build, target: Target): readonly Item[] {
  const { generation } = build;
  const compute = (): Item[] => {
    if (target.imported) {
      const languages = expandList(importedProperty(build, target, 'IMPORTED_LINK_INTERFACE_LANGUAGES') ?? '');
      return languages.map((value) => ({ value, steps: [] }));
    }
    const own = convertItems(sourcesOf(build, target), ({ language }) => (language ? [language] : []));
    const named = piecesOf(generation, target, 'SOURCES')
      .flatMap(({ text }) => /^\$<TARGET_OBJECTS:([\w.:+-]+)>$/.exec(text)?.[1] ?? [])
      .flatMap((name) => generation.findTarget(name, target.owner) ?? []);
    const linked = directLinks(build, target, 'link').flatMap((link) =>
      link.value?.target?.type === 'OBJECT_LIBRARY'
        ? compiledLanguages(build, link.value.target).map((item) => carried(item, link))
        : [],
    );
    return withoutRepeats([...own, ...named.flatMap((each) => compiledLanguages(build, each)), ...linked]);
  };
  return remember(build, target, 'compiled languages', () => onEachPath(generation, compute), []);
}

/** The languages of the static libraries that the target links. */
function linkedLanguages(build: Build, target: Target): Item[] {
  return linkClosure(build, target, 'link').flatMap((reached) => {
    if (!isKnown(reached)) return [reached];
    const library = reached.value;
    if (library.type !== 'STATIC_LIBRARY') return [];
    const compute = (): readonly Item[] =>
      build.generation.typeOf(library) === 'STATIC_LIBRARY' ? compiledLanguages(build, library) : [];
    return onEachPath(build.generation, compute).map((item) => carried(item, reached));
  });
}

/** The languages of all code that is linked into the target. Their runtime libraries are needed too. */
export function languagesInLink(build: Build, target: Target): Item[] {
  return withoutRepeats([...compiledLanguages(build, target), ...linkedLanguages(build, target)]);
}

/** Undefined if the target has no code from which to tell. */
export function linkLanguage(given: Build, target: Target): string | undefined {
  const build = { ...given, isChoosingLinkLanguage: true };
  const settings = new TargetSettings(build, target);
  const preference = (language: string): number =>
    Number(settings.variable(`CMAKE_${language}_LINKER_PREFERENCE`)) || 0;
  const choose = (): string => {
    const chosen = settings.isOn('HAS_CXX') ? 'CXX' : settings.property('LINKER_LANGUAGE');
    if (chosen) return chosen;
    const propagates = (language: string): boolean =>
      isOn(settings.variable(`CMAKE_${language}_LINKER_PREFERENCE_PROPAGATES`));
    const enabled = enabledLanguages(build.generation.cmake);
    const linked = enabled.some(propagates) ? linkedLanguages(build, target) : [];
    const candidates = [
      ...compiledLanguages(build, target),
      ...linked.filter((item) => !isKnown(item) || propagates(item.value)),
    ];
    const [best] = candidates.filter(isCertain).sort((a, b) => preference(b.value) - preference(a.value));
    const beatsBest = (language: string): boolean => !best || preference(language) > preference(best.value);
    const rivals = candidates.filter((item) => (isKnown(item) ? [item.value] : enabled).some(beatsBest));
    const reason = uncertaintyOf(rivals);
    if (reason !== undefined) throw new Undecided(reason);
    return best?.value ?? '';
  };
  return remember(build, target, 'link language', choose, '') || undefined;
}
