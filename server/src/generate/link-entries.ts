/** All libraries that a target is linked with, in order and with their repeats. */
import type { Target } from '../project/model';
import { type Build, hasNewPolicy, withConfig } from './build';
import type { Library } from './description';
import { importedProperty } from './imported';
import { carried, isKnown, type Item, type KnownItem, withoutRepeats } from './items';
import { directLinks, groupMarkOf, libraryKey, type Link, linkClosure, linkInterface } from './link-graph';
import { type LinkNode, orderLinks } from './link-order';
import type { TargetSettings } from './settings';

/** One library, or the libraries of a `$<LINK_GROUP>`, which stay together. */
export interface LinkEntry {
  readonly libraries: ReadonlyArray<KnownItem<Library>>;
  /** The group's feature. */
  readonly group?: string;
}

interface Node extends LinkEntry, LinkNode {
  readonly dependencies: Set<number>;
}

/** Something like `-pthread`, which names no library and so has no dependencies. */
export function isFlag({ name, target }: Library): boolean {
  return !target && /^(?:-(?!l|framework)|[$`]|LINKER:)/.test(name);
}

/** Every list of libraries that goes into the link: the target's own, and the interface of each target in it. */
function allLists(build: Build, target: Target): Link[][] {
  const interfaces = linkClosure(build, target, 'link')
    .filter(isKnown)
    .map((reached) => linkInterface(build, reached.value, target, 'link').map((link) => carried(link, reached)));
  return [[...directLinks(build, target, 'link')], ...interfaces];
}

/** The entry of each library, by its key. It has the library's most certain origin, and any feature that it is given. */
function entriesByLibrary(lists: readonly Link[][]): Map<unknown, LinkEntry> {
  const links = lists.flat().filter(isKnown);
  const features = new Map(
    links.filter(({ value }) => value.feature).map(({ value }) => [libraryKey(value), value.feature]),
  );
  const entries = new Map<unknown, LinkEntry>();
  for (const link of withoutRepeats(links, libraryKey).filter(isKnown)) {
    const key = libraryKey(link.value);
    entries.set(key, { libraries: [{ ...link, value: { ...link.value, feature: features.get(key) } }] });
  }
  let group: { libraries: Array<KnownItem<Library>>; group: string } | undefined;
  for (const { value } of links) {
    const mark = groupMarkOf(value);
    const entry = entries.get(libraryKey(value))!;
    if (mark) group = mark.isEnd ? undefined : { libraries: [], group: mark.feature };
    else if (group && entry.group === undefined) {
      group.libraries.push(entry.libraries[0]);
      entries.set(libraryKey(value), group);
    }
  }
  return entries;
}

function multiplicityOf(build: Build, { target }: Library): number {
  if (target?.type !== 'STATIC_LIBRARY') return 0;
  const name = 'LINK_INTERFACE_MULTIPLICITY';
  if (target.imported) return Number(importedProperty(build, target, `IMPORTED_${name}`)) || 0;
  return (
    Number(
      withConfig(build, name)
        .map((each) => build.generation.property(target, each))
        .findLast(Boolean),
    ) || 0
  );
}

/** Numbers the entries breadth first, and connects them. */
function graphOf(build: Build, target: Target, entries: Map<unknown, LinkEntry>): { nodes: Node[]; direct: number[] } {
  const nodes: Node[] = [];
  const indexes = new Map<LinkEntry, number>();
  /** What a library that is no target needs is not known. It is taken to be what follows it in every list. */
  const inferred = new Map<number, number[]>();
  const indexOf = (library: Library): number => {
    const entry = entries.get(libraryKey(library))!;
    if (!indexes.has(entry)) {
      const multiplicity = multiplicityOf(build, library);
      indexes.set(entry, nodes.push({ ...entry, dependencies: new Set(), multiplicity }) - 1);
    }
    return indexes.get(entry)!;
  };
  const read = (links: readonly Link[]): number[] => {
    const libraries = links.flatMap(({ value }) => (value && !groupMarkOf(value) ? [value] : []));
    const list = libraries.map(indexOf).filter((index, at, all) => !(nodes[index].group && all[at - 1] === index));
    const plain = list.filter((index) => {
      const {
        libraries: [{ value }],
        group,
      } = nodes[index];
      return !group && !value.target && !isFlag(value);
    });
    for (const index of new Set(plain)) {
      const following = plain.slice(plain.indexOf(index)).filter((other) => other !== index);
      inferred.set(index, inferred.get(index)?.filter((other) => following.includes(other)) ?? following);
    }
    return list;
  };
  const direct = read(directLinks(build, target, 'link'));
  for (const { libraries, dependencies } of nodes) {
    for (const { value } of libraries) {
      if (value.target)
        for (const index of read(linkInterface(build, value.target, target, 'link'))) dependencies.add(index);
    }
  }
  for (const [index, following] of inferred) for (const other of following) nodes[index].dependencies.add(other);
  return { nodes, direct };
}

/** Drops the repeats that the linker does not need. Since CMP0156 that depends on the linker. */
function withoutNeedlessRepeats(settings: TargetSettings, language: string | undefined, line: readonly Node[]): Node[] {
  const { target, generation } = settings;
  const abilities = hasNewPolicy(target, 156) ? settings.list(`CMAKE_${language}_LINK_LIBRARIES_PROCESSING`) : [];
  const dropsAll = abilities.includes('DEDUPLICATION=ALL');
  return line.filter((node, at) => {
    const [{ value }] = node.libraries;
    if (node.group !== undefined || isFlag(value) || line.indexOf(node) === line.lastIndexOf(node)) return true;
    const type = value.target && generation.typeOf(value.target);
    if (!dropsAll && type !== 'SHARED_LIBRARY' && value.feature !== 'WHOLE_ARCHIVE') return true;
    const keepsFirst =
      abilities.includes('ORDER=FORWARD') || (dropsAll && type === 'STATIC_LIBRARY' && hasNewPolicy(target, 179));
    return at === (keepsFirst ? line.indexOf(node) : line.lastIndexOf(node));
  });
}

/** `unknown` stands for the libraries that could not be followed. May throw `Undecided`. */
export function linkEntries(
  settings: TargetSettings,
  language: string | undefined,
): { entries: LinkEntry[]; unknown: Item[] } {
  const { build, target } = settings;
  const lists = allLists(build, target);
  const { nodes, direct } = graphOf(build, target, entriesByLibrary(lists));
  const order = orderLinks(nodes, direct, settings.property('LINK_LIBRARIES_STRATEGY') === 'REORDER_FREELY');
  return {
    entries: withoutNeedlessRepeats(
      settings,
      language,
      order.map((index) => nodes[index]),
    ),
    unknown: withoutRepeats(lists.flat().flatMap((link): Item[] => (isKnown(link) ? [] : [link]))),
  };
}
