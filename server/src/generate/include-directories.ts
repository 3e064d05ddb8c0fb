/** A target's include directories, in the order of its command line. Nothing here throws `Undecided`. */
import { collapsePath, isAbsolute, isInside, toForwardSlashes } from '../interpreter/paths';
import { isOff, isOn } from '../interpreter/values';
import type { Target } from '../project/model';
import { SYSTEM_INCLUDES } from '../project/model/directory-model';
import { autogenIncludes } from './autogen';
import { type Consumer, propertyItems } from './entries';
import { importedProperty } from './imported';
import { carried, convertItems, isKnown, type Item, withoutRepeats } from './items';
import { linkClosure } from './link-graph';
import { onEachPath } from './paths';
import { ruleStep, TargetSettings, variableStep } from './settings';
import { currentDirectories, interfaceItems, requirements } from './usage-requirements';

/** A framework of Apple's, or a path inside one. The first group is the folder that holds the framework. */
const FRAMEWORK = /^(.*)\/[^/]+\.framework(?:\/|$)/;

export function tidyDirectories(items: readonly Item[]): Item[] {
  return convertItems(items, (path) => [isOff(path) ? path : toForwardSlashes(path)]);
}

/** Whether all include directories of a linked target count as system directories for `head`. */
function isSystemTarget({ build: { generation }, head }: Consumer, target: Target): boolean {
  if (!generation.isOn(target, 'SYSTEM')) return false;
  return (
    !target.imported ||
    !(generation.isOn(head, 'NO_SYSTEM_FROM_IMPORTED') || generation.isOn(target, 'IMPORTED_NO_SYSTEM'))
  );
}

function systemDirectories(consumer: Consumer): Item[] {
  const { build, head } = consumer;
  const linked = linkClosure(build, head, 'compile').filter(isKnown);
  const inherited = linked.flatMap((reached) => {
    const target = reached.value;
    const all = (): Item[] =>
      isSystemTarget(consumer, target) ? interfaceItems(consumer, target, 'INCLUDE_DIRECTORIES') : [];
    const marked = propertyItems(consumer, target, 'INTERFACE_SYSTEM_INCLUDE_DIRECTORIES');
    return [...marked, ...onEachPath(build.generation, all)].map(
      (item) => ({ ...item, conditional: item.conditional ?? reached.conditional }) as Item,
    );
  });
  return tidyDirectories([...propertyItems(consumer, head, SYSTEM_INCLUDES), ...inherited]);
}

/** On Apple's systems, linking an imported framework makes its headers available. */
function linkedFrameworks({ build, head }: Consumer, settings: TargetSettings): Item[] {
  if (!isOn(settings.variable('APPLE'))) return [];
  return linkClosure(build, head, 'compile').flatMap((reached) => {
    const location = reached.value?.imported ? importedProperty(build, reached.value, 'IMPORTED_LOCATION') : undefined;
    const framework = FRAMEWORK.exec(location ?? '')?.[0].replace(/\/$/, '');
    return framework
      ? [carried({ value: framework, steps: [ruleStep(reached.value!, 'it is a framework')] }, reached)]
      : [];
  });
}

/** Those that the compiler searches anyway. Naming them would change the order of its search. */
function implicitDirectories(settings: TargetSettings, language: string): Set<string> {
  const { host } = settings.generation.cmake;
  const listed = settings.list(`CMAKE_${language}_IMPLICIT_INCLUDE_DIRECTORIES`);
  const platform = ['C', 'CXX', 'CUDA'].includes(language) && listed.some((path) => path.endsWith('/usr/include'));
  const paths = [...listed, ...(platform ? ['/usr/include'] : [])].map(toForwardSlashes);
  return new Set(paths.flatMap((path) => [path, host.realPath(path) ?? path]));
}

export function includeDirectories(consumer: Consumer): Item[] {
  const { build, head, language = '' } = consumer;
  const { generation } = build;
  const { host, topDirectory } = generation.cmake;
  const settings = new TargetSettings(build, head);
  const given = withoutRepeats([
    ...autogenIncludes(build, head),
    ...tidyDirectories(requirements(consumer, 'INCLUDE_DIRECTORIES')),
    ...onEachPath(generation, () => linkedFrameworks(consumer, settings)),
  ]);
  const system = new Map(
    withoutRepeats(systemDirectories(consumer))
      .filter(isKnown)
      .map((item) => [item.value, item]),
  );
  const current = currentDirectories(generation, head, 'CMAKE_INCLUDE_CURRENT_DIR');
  const standardName = `CMAKE_${language}_STANDARD_INCLUDE_DIRECTORIES`;
  const isInProject = ({ value }: Item): boolean =>
    value !== undefined && [topDirectory.source, topDirectory.binary].some((top) => isInside(value, top));
  const arrange = (): Item[] => {
    const standard = settings.list(standardName).map(toForwardSlashes);
    const implicit = implicitDirectories(settings, language);
    const isImplicit = (path: string): boolean =>
      implicit.has(path) || (isAbsolute(path) && implicit.has(realPathOf(path)));
    const wanted = given.filter(({ value }) => value === undefined || !(standard.includes(value) || isImplicit(value)));
    const first = isOn(settings.variable('CMAKE_INCLUDE_DIRECTORIES_PROJECT_BEFORE')) ? wanted.filter(isInProject) : [];
    const all = withoutRepeats([...current, ...first, ...wanted]).map((item) =>
      isKnown(item) && system.has(item.value) ? { ...item, system: true } : item,
    );
    const isSystem = (item: Item): boolean => isKnown(item) && item.system === true;
    const steps = [variableStep(head, standardName)];
    return [
      ...all.filter((item) => !isSystem(item)),
      ...all.filter(isSystem),
      ...standard.map((value) => ({ value, steps, system: true })),
    ];
  };
  const realPathOf = (path: string): string =>
    generation.remember(generation, `real path of ${path}`, () => {
      const { values } = generation.outcomes(() => host.realPath(collapsePath(path, '/')));
      return values[0] ?? path;
    });
  // Where the compiler's own directories are not known, any of the given ones may be among them.
  const { unknown } = generation.outcomes(arrange);
  if (unknown === undefined) return onEachPath(generation, arrange);
  return [
    ...[...current, ...given].map((item) =>
      isInProject(item) ? item : carried(item, { steps: [], conditional: unknown }),
    ),
    { unknown, steps: [] },
  ];
}

/** The arguments that name include directories. May throw `Undecided`. */
export function includeArguments(settings: TargetSettings, language: string, directories: readonly Item[]): Item[] {
  const { generation } = settings;
  const plainFlag = settings.variable(`CMAKE_INCLUDE_FLAG_${language}`) ?? '';
  const systemFlag = settings.variable(`CMAKE_INCLUDE_SYSTEM_FLAG_${language}`);
  const frameworkFlag =
    isOn(settings.variable('APPLE')) && settings.variable(`CMAKE_${language}_FRAMEWORK_SEARCH_FLAG`);
  const joined = (flag: string, path: string): string[] => (flag.endsWith(' ') ? [flag.trim(), path] : [flag + path]);
  const frameworkFolders = new Set(['/System/Library/Frameworks']);
  const args = directories.flatMap((item): Item[] => {
    if (!isKnown(item)) return [item];
    const folder = frameworkFlag && item.value.endsWith('.framework') && FRAMEWORK.exec(item.value)?.[1];
    if (!folder) return convertItems([item], (path) => joined((item.system && systemFlag) || plainFlag, path));
    if (frameworkFolders.has(folder)) return [];
    frameworkFolders.add(folder);
    const flag = (item.system && settings.variable(`CMAKE_${language}_SYSTEM_FRAMEWORK_SEARCH_FLAG`)) || frameworkFlag;
    return convertItems([item], () => joined(flag, folder));
  });
  const warningName = `_CMAKE_INCLUDE_SYSTEM_FLAG_${language}_WARNING`;
  const warning =
    systemFlag &&
    directories.some((item) => isKnown(item) && item.system) &&
    generation.variable(settings.target.owner, warningName);
  return warning ? [...args, { value: warning, steps: [variableStep(settings.target, warningName)] }] : args;
}
