/** A target's source files: where they are, and in which language. Nothing here throws `Undecided`. */
import { isGeneratedFile } from '../commands/files/generate';
import { expandList } from '../interpreter/lists';
import { projectPath } from '../interpreter/path-spelling';
import { isAbsolute } from '../interpreter/paths';
import { enabledLanguages } from '../project/languages';
import type { Target } from '../project/model';
import type { DirectoryModel } from '../project/model/directory-model';
import { fileSetsOf } from '../project/model/file-sets';
import { extensionOf, knownExtensions } from '../project/model/source-files';
import { autogenSources } from './autogen';
import { type Build, hasNewPolicy, remember } from './build';
import type { Source } from './description';
import { propertyItems } from './entries';
import type { Generation } from './generation';
import { carried, isKnown, type Item, withoutRepeats } from './items';
import { onEachPath } from './paths';
import { withUnityFiles } from './unity-build';
import { requirements } from './usage-requirements';

/** By extension, without the dot. */
function languagesByExtension(generation: Generation, directory: DirectoryModel): ReadonlyMap<string, string> {
  return generation.remember(directory, 'languages by extension', () => {
    const languages = new Map<string, string>();
    for (const language of enabledLanguages(generation.cmake)) {
      const extensions = generation.variable(directory, `CMAKE_${language}_SOURCE_FILE_EXTENSIONS`) ?? '';
      for (const extension of expandList(extensions)) {
        // Objective-C takes its files over from C and C++.
        if (!languages.has(extension) || language.startsWith('OBJC')) languages.set(extension, language);
      }
    }
    return languages;
  });
}

/** A relative name means a file that the build makes, else one in the source folder, else one in the binary folder. */
function locate({ generation }: Build, target: Target, name: string): Omit<Source, 'language'> {
  const { cmake, project } = generation;
  const { source, binary } = target.owner.directory;
  const places = (isAbsolute(name) ? [source] : [source, binary]).map((base) => projectPath(cmake, name, base));
  const isThere = (path: string): boolean => cmake.host.kindOf(path) !== undefined;
  const mayBeThere = (path: string): boolean | undefined => {
    const { values, unknown } = generation.outcomes(() => isThere(path));
    return values.length === 1 && unknown === undefined ? values[0] : undefined;
  };
  const made = places.findLast((path) => project.generatedFiles.has(path));
  if (made !== undefined) return { path: made, exists: mayBeThere(made), generated: true };
  if (places.length === 1 && extensionOf(name) !== '') {
    return { path: places[0], exists: mayBeThere(places[0]), generated: false };
  }
  const endings = ['', ...(hasNewPolicy(target, 115) ? [] : knownExtensions(cmake).map((each) => `.${each}`))];
  for (const place of places) {
    const ending = endings.find((each) => isThere(place + each));
    if (ending !== undefined) return { path: place + ending, exists: true, generated: false };
  }
  if (isGeneratedFile(cmake, places.at(-1)!)) return { path: places.at(-1)!, exists: false, generated: true };
  // A missing file whose name an expression gave is taken to be the output of a custom command with such a name.
  const isComputed = !isAbsolute(name) && !target.table.peek('SOURCES')?.includes(name);
  return { path: isComputed ? places[1] : places[0], exists: false, generated: isComputed };
}

/** May throw `Undecided`. */
function sourceNamed(build: Build, target: Target, name: string): Source {
  const { generation } = build;
  const place = locate(build, target, name);
  const file = target.owner.sources.find(place.path);
  const isLeftOut = file && (generation.isOn(file, 'HEADER_FILE_ONLY') || generation.isOn(file, 'EXTERNAL_OBJECT'));
  if (isLeftOut || target.type === 'UTILITY' || target.type === 'INTERFACE_LIBRARY') {
    return { ...place, language: undefined };
  }
  const given = file && generation.property(file, 'LANGUAGE');
  return { ...place, language: given || languagesByExtension(generation, target.owner).get(extensionOf(place.path)) };
}

const pathOf = ({ path }: Source): string => path;

/** The sources that the project gave the target: directly, through its libraries, and in file sets. */
export function listedSources(build: Build, target: Target): ReadonlyArray<Item<Source>> {
  const { generation } = build;
  const consumer = { build, head: target };
  const resolve = (names: readonly Item[], isCompiled: boolean): Array<Item<Source>> =>
    names.flatMap((name) => {
      if (!isKnown(name)) return [name];
      const compute = (): Array<Item<Source>> => {
        const source = sourceNamed(build, target, name.value);
        return [{ value: isCompiled ? source : { ...source, language: undefined }, steps: [] }];
      };
      const keyOf = ({ path, language }: Source): string => `${language} ${path}`;
      return onEachPath(generation, compute, [], keyOf).map((item) => carried(item, name));
    });
  const inFileSets = (): Array<Item<Source>> =>
    fileSetsOf(target)
      .filter(({ visibility, type }) => visibility !== 'INTERFACE' || type === 'HEADERS')
      .flatMap(({ lists, type }) => resolve(propertyItems(consumer, lists, 'SET'), type !== 'HEADERS'));
  const compute = (): Array<Item<Source>> => {
    const listed = resolve(requirements(consumer, 'SOURCES'), true);
    return withoutRepeats([...listed, ...onEachPath(generation, inFileSets, [], pathOf)], pathOf);
  };
  return target.imported ? [] : remember(build, target, 'listed sources', compute, []);
}

/** The listed sources, and those that CMake generates for Qt's tools and for a unity build. */
export function sourcesOf(build: Build, target: Target): ReadonlyArray<Item<Source>> {
  const listed = listedSources(build, target);
  const { before, after } = autogenSources(build, target, listed);
  // What is generated from a resource file is always compiled by itself.
  return [...withUnityFiles(build, target, [...before, ...listed]), ...after];
}
