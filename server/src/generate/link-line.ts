/** What the linker is given for a target: its libraries, options and directories. Nothing here throws `Undecided`. */
import { splitUnixCommand } from '../commands/data/command-line';
import { directoryOf, fileNameOf, isAbsolute } from '../interpreter/paths';
import { isOn } from '../interpreter/values';
import type { Target } from '../project/model';
import { artifactOf } from './artifacts';
import { type Build, hasNewPolicy, withConfig } from './build';
import { expandOptions } from './compile-flags';
import type { Library } from './description';
import { type Consumer, propertyItems } from './entries';
import { flagItems } from './flag-text';
import { importedProperty } from './imported';
import { tidyDirectories } from './include-directories';
import { carried, certainValues, convertItems, isKnown, type Item, type KnownItem, withoutRepeats } from './items';
import { isFlag, type LinkEntry, linkEntries } from './link-entries';
import { languagesInLink, linkLanguage } from './link-language';
import { onEachPath } from './paths';
import { itemsWith, settingSteps, shellWords, TargetSettings, variableStep } from './settings';
import { requirements } from './usage-requirements';

/** By the type of a target that is linked, the word for it in the names of variables. */
const LINKED_TYPES: Readonly<Record<string, string>> = {
  EXECUTABLE: 'EXE',
  SHARED_LIBRARY: 'SHARED',
  MODULE_LIBRARY: 'MODULE',
};

/** Its methods may throw `Undecided`. */
class LinkLine extends TargetSettings {
  /** Whether the linker has been told to look for static libraries only. */
  private isSearchingStatic = false;

  constructor(
    build: Build,
    target: Target,
    private readonly language: string | undefined,
    private readonly isLanguageCertain: boolean,
  ) {
    super(build, target);
  }

  /** A variable that may have a form for the link language. */
  private forLanguage(name: string): string | undefined {
    return this.variable(`CMAKE_${this.language}_${name}`) ?? this.variable(`CMAKE_${name}`);
  }

  /** Puts the compiler's prefix before the options that are meant for the linker itself. */
  forLinker(option: string): string[] {
    if (!option.startsWith('LINKER:')) return [option];
    const text = option.slice('LINKER:'.length);
    const args = text.startsWith('SHELL:')
      ? splitUnixCommand(text.slice('SHELL:'.length))
      : text.split(',').filter(Boolean);
    const wrapper = this.list(`CMAKE_${this.language}_LINKER_WRAPPER_FLAG`);
    const separator = this.variable(`CMAKE_${this.language}_LINKER_WRAPPER_FLAG_SEP`);
    if (wrapper.length === 0) return args;
    const last = wrapper.pop()!;
    return (separator ? [args.join(separator)] : args).flatMap((arg) => [...wrapper, last === ' ' ? arg : last + arg]);
  }

  /** The flags that switch between searching for static and for shared libraries, if a switch is due. */
  private searchFor(isStatic: boolean): string[] {
    if (isStatic === this.isSearchingStatic) return [];
    this.isSearchingStatic = isStatic;
    const kind = this.type === 'EXECUTABLE' ? 'EXE' : this.type === 'MODULE_LIBRARY' ? 'SHARED_MODULE' : this.type;
    return this.words(`CMAKE_${kind}_LINK_${isStatic ? 'STATIC' : 'DYNAMIC'}_${this.language}_FLAGS`);
  }

  /** A library that the linker has to search for, such as `m` or `libz.a`. */
  private searched(name: string): string[] {
    const prefix = this.variable('CMAKE_STATIC_LIBRARY_PREFIX') ?? '';
    const stem = (...variables: string[]): string | undefined => {
      const suffix = variables.flatMap((variable) => this.list(variable)).find((each) => name.endsWith(each));
      return suffix && name.slice(name.startsWith(prefix) ? prefix.length : 0, -suffix.length);
    };
    const ofShared = stem(
      'CMAKE_SHARED_LIBRARY_SUFFIX',
      'CMAKE_IMPORT_LIBRARY_SUFFIX',
      'CMAKE_EXTRA_SHARED_LIBRARY_SUFFIXES',
    );
    const ofStatic = stem('CMAKE_STATIC_LIBRARY_SUFFIX');
    const isStatic = ofShared === undefined && (ofStatic !== undefined || this.isOn('LINK_SEARCH_START_STATIC'));
    const [flag, suffix] = ['LINK_LIBRARY_FLAG', 'LINK_LIBRARY_SUFFIX'].map((each) => this.forLanguage(each) ?? '');
    return [
      ...this.searchFor(isStatic),
      flag + (ofShared ?? ofStatic ?? stem('CMAKE_EXTRA_LINK_EXTENSIONS') ?? name) + suffix,
    ];
  }

  /** A library that is given by its path. */
  private atPath(path: string): string[] {
    const framework = isOn(this.variable('APPLE')) && /([^/]+)\.framework$/.exec(path)?.[1];
    if (framework) return ['-framework', framework];
    const sharedSuffix = this.variable('CMAKE_SHARED_LIBRARY_SUFFIX');
    const isShared = Boolean(sharedSuffix) && path.endsWith(sharedSuffix!);
    return [...(isShared ? this.searchFor(false) : []), (this.forLanguage('LINK_LIBRARY_FILE_FLAG') ?? '') + path];
  }

  private named(name: string): string[] {
    if (isAbsolute(name)) {
      // Before CMP0060, a library in a folder that the linker searches anyway was named without its path.
      const folders = ['CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES', `CMAKE_${this.language}_IMPLICIT_LINK_DIRECTORIES`];
      const isSearched =
        !hasNewPolicy(this.target, 60) &&
        /^lib.*\.(?:a|so|dylib)$/.test(fileNameOf(name)) &&
        folders.some((variable) => this.list(variable).includes(directoryOf(name)));
      return isSearched ? this.searched(fileNameOf(name)) : this.atPath(name);
    }
    if (name.startsWith('LINKER:') && this.generation.cmake.isAtLeast('4.0')) return this.forLinker(name);
    if (!name.startsWith('-') && !isFlag({ name, target: undefined })) return this.searched(name);
    return [...this.searchFor(this.isOn('LINK_SEARCH_START_STATIC')), ...shellWords(this.generation, name)];
  }

  /** Undefined if the target has no file for this configuration. */
  private ofTarget(target: Target): string[] | undefined {
    const { build } = this;
    if (target.type === 'OBJECT_LIBRARY' || target.type === 'UTILITY') return [];
    if (target.type === 'INTERFACE_LIBRARY') {
      const name = target.imported && importedProperty(build, target, 'IMPORTED_LIBNAME');
      return name ? this.named(name) : [];
    }
    const path = (artifactOf(build, target, 'import') ?? artifactOf(build, target, 'main'))?.path;
    if (path === undefined) return undefined;
    const isShared = this.generation.typeOf(target) === 'SHARED_LIBRARY';
    // A path would be recorded as the name of a library that has no name of its own.
    const lacksSoname = isShared && target.imported && isOn(importedProperty(build, target, 'IMPORTED_NO_SONAME'));
    return lacksSoname
      ? this.searched(fileNameOf(path))
      : [...(isShared ? this.searchFor(false) : []), ...this.atPath(path)];
  }

  private ofLibrary(link: KnownItem<Library>): Item[] {
    const { name, target, feature } = link.value;
    const { steps } = link;
    const compute = (): Item[] => {
      if (!target && name.includes('::'))
        return [{ unknown: link.conditional ?? `there is no target "${name}"`, steps: [] }];
      const args = target ? this.ofTarget(target) : this.named(name);
      if (!args) return [{ unknown: `the imported target "${name}" has no file for this configuration`, steps: [] }];
      return itemsWith([], feature && args.length > 0 ? this.withFeature(feature, link.value, args) : args);
    };
    return onEachPath(this.generation, compute).map((item) => carried(item, { steps, conditional: link.conditional }));
  }

  /** A feature of `$<LINK_LIBRARY>` is a pattern for each library, perhaps between a prefix and a suffix. */
  private withFeature(feature: string, { name, target }: Library, args: string[]): string[] {
    const parts = (this.forLanguage(`LINK_LIBRARY_USING_${feature}`) ?? '').split(';').filter(Boolean);
    const attributes = this.forLanguage(`LINK_LIBRARY_${feature}_ATTRIBUTES`) ?? '';
    const types = /LIBRARY_TYPE=([A-Z,]+)/.exec(attributes)?.[1].split(',');
    const isKnownType = target && target.type !== 'UNKNOWN_LIBRARY';
    if (
      parts.length === 0 ||
      (types && isKnownType && !types.includes(this.generation.typeOf(target).replace('_LIBRARY', '')))
    )
      return args;
    const item = args.at(-1)!;
    const isPath = isAbsolute(item);
    const fill = (part: string): string =>
      part
        .replace(/(PATH|NAME)\{(.*?)\}/g, (_, kind: string, text: string) => ((kind === 'PATH') === isPath ? text : ''))
        .replace(/<(LINK_ITEM|LIB_ITEM|LIBRARY)>/g, (_, kind: string) =>
          kind === 'LINK_ITEM' || isPath ? item : name,
        );
    return parts.flatMap((part) =>
      part.startsWith('LINKER:') ? this.forLinker(fill(part)) : shellWords(this.generation, part).map(fill),
    );
  }

  private ofEntry({ libraries, group }: LinkEntry): Item[] {
    const items = libraries.flatMap((library) => this.ofLibrary(library));
    if (group === undefined) return items;
    const [start = '', end = ''] = (this.forLanguage(`LINK_GROUP_USING_${group}`) ?? '').split(';');
    const mark = (text: string): Item[] => convertItems([libraries[0]], () => (text ? this.forLinker(text) : []));
    return [...mark(start), ...items, ...mark(end)];
  }

  /** The runtime libraries of the other languages in the link, which the link language's compiler would not add. */
  private runtimeLibraries(): Item[] {
    const nameFor = (language: string | undefined): string => `CMAKE_${language}_IMPLICIT_LINK_LIBRARIES`;
    const others = languagesInLink(this.build, this.target)
      .filter(isKnown)
      .filter(({ value }) => value !== this.language);
    return others.flatMap(({ value: language, conditional }) => {
      const implied = this.list(nameFor(this.language));
      const missing = this.list(nameFor(language)).filter((name) => !implied.includes(name));
      const items = itemsWith(
        [variableStep(this.target, nameFor(language))],
        missing.flatMap((name) => this.named(name)),
      );
      return items.map((item) => carried(item, { steps: [], conditional }));
    });
  }

  libraries(): Item[] {
    const { entries, unknown } = linkEntries(this, this.language);
    this.isSearchingStatic = this.isOn('LINK_SEARCH_START_STATIC');
    const standard = `CMAKE_${this.language}_STANDARD_LIBRARIES`;
    const ofLanguages = (): Item[] => [
      ...this.runtimeLibraries(),
      ...itemsWith([variableStep(this.target, standard)], this.words(standard)),
    ];
    return [
      ...entries.flatMap((entry) => this.ofEntry(entry)),
      ...unknown,
      ...itemsWith([], this.searchFor(this.isOn('LINK_SEARCH_END_STATIC'))),
      ...(this.isLanguageCertain ? onEachPath(this.generation, ofLanguages) : []),
    ];
  }

  options(): Item[] {
    const { build, target, generation, language } = this;
    const consumer: Consumer = { build, head: target, language };
    const isArchive = this.type === 'STATIC_LIBRARY';
    const variables = withConfig(build, `CMAKE_${isArchive ? 'STATIC' : LINKED_TYPES[this.type]}_LINKER_FLAGS`);
    const properties = withConfig(build, isArchive ? 'STATIC_LIBRARY_FLAGS' : 'LINK_FLAGS');
    const options = isArchive
      ? propertyItems(consumer, target, 'STATIC_LIBRARY_OPTIONS')
      : requirements(consumer, 'LINK_OPTIONS');
    return [
      ...variables.flatMap((name) =>
        flagItems(generation, generation.rawVariable(target.owner, name), [variableStep(target, name)]),
      ),
      ...properties.flatMap((name) => flagItems(generation, target.held(name), settingSteps(target, name))),
      ...convertItems(expandOptions(options), (option) => this.forLinker(option)),
    ];
  }

  directories(): Item[] {
    const { build, target, language } = this;
    return withoutRepeats(tidyDirectories(requirements({ build, head: target, language }, 'LINK_DIRECTORIES')));
  }
}

function linkPart(build: Build, target: Target, part: 'libraries' | 'options' | 'directories'): Item[] {
  const { generation } = build;
  const applies = (type: string): boolean => type in LINKED_TYPES || (type === 'STATIC_LIBRARY' && part === 'options');
  const compute = (): Item[] => {
    if (target.imported || !applies(generation.typeOf(target))) return [];
    const { values, unknown, undecided } = generation.outcomes(() => linkLanguage(build, target));
    const open = unknown ?? (new Set(values).size > 1 ? undecided : undefined);
    // Where the language is open, the project's own items are still worth telling, spelled for a likely one.
    const language = values[0] ?? certainValues(languagesInLink(build, target))[0];
    const items = new LinkLine(build, target, language, open === undefined)[part]();
    return open === undefined || part === 'directories'
      ? items
      : [...items.filter((item) => item.unknown !== open), { unknown: open, steps: [] }];
  };
  return onEachPath(generation, compute);
}

/** Each is a path or one argument. */
export function linkLibraries(build: Build, target: Target): Item[] {
  return linkPart(build, target, 'libraries');
}

/** The options that the project and its variables give, without those that the platform implies. */
export function linkOptions(build: Build, target: Target): Item[] {
  return linkPart(build, target, 'options');
}

export function linkDirectories(build: Build, target: Target): Item[] {
  return linkPart(build, target, 'directories');
}
