/** The edges of the link graph: what a target links, and what it makes its users link. Nothing here throws `Undecided`. */
import type { Target } from '../project/model';
import type { Entry } from '../project/model/property-history';
import { type Build, hasNewPolicy, remember, type Usage, withConfig } from './build';
import type { Library } from './description';
import { pieceItems, piecesOf, propertyStep, withUnknownChanges } from './entries';
import type { Generation } from './generation';
import { importedPropertyName } from './imported';
import { carried, certainValues, isKnown, type Item, type KnownItem, type Step, withoutRepeats } from './items';
import { onEachPath } from './paths';

export type Link = Item<Library>;

/** How `target_link_libraries()` brackets libraries that are to be looked up in the directory that named them. */
const DIRECTORY_MARK = '::@';
/** What `$<LINK_LIBRARY>` and `$<LINK_GROUP>` put around their libraries. */
const FEATURE_MARK = /^<(\/?)LINK_(LIBRARY|GROUP):(.*)>$/;
/** An expression whose value may depend on the target that is being built. */
const DEPENDS_ON_HEAD = /\$<(?!LINK_ONLY:|BUILD_INTERFACE:|INSTALL_INTERFACE:|CONFIG:|BOOL:|NOT:|\$<)|[^\0-\xff]/;

/** Tells libraries apart. */
export function libraryKey({ name, target }: Library): unknown {
  return target ?? name;
}

/** For the start or end of a `$<LINK_GROUP>`, its feature. */
export function groupMarkOf({ name }: Library): { feature: string; isEnd: boolean } | undefined {
  const match = FEATURE_MARK.exec(name);
  return match ? { feature: match[3], isEnd: match[1] === '/' } : undefined;
}

/** The libraries in one property of `owner`, when `head` is built. */
export function librariesIn(build: Build, owner: Target, property: string, head: Target, usage: Usage): Link[] {
  const { generation } = build;
  const links: Link[] = [];
  let isForeign = false;
  for (const piece of piecesOf(generation, owner, property)) {
    if (piece.text.startsWith(DIRECTORY_MARK)) {
      isForeign = piece.text !== DIRECTORY_MARK;
      continue;
    }
    const directory = isForeign && piece.origin ? generation.project.modelOf(piece.origin.directory) : owner.owner;
    const lookUp = (item: string): Library => {
      const name = item.trim();
      const target = name.startsWith('-') || name.includes('/') ? undefined : generation.findTarget(name, directory);
      // A program that exports nothing cannot be what is meant.
      const isLinkable = target?.type !== 'EXECUTABLE' || generation.isOn(target, 'ENABLE_EXPORTS');
      return { name, target: isLinkable ? target : undefined };
    };
    const step: Step = { kind: 'property', name: property, target: owner, origin: piece.origin };
    for (const link of pieceItems({ build, head, usage }, owner, property, piece, step, lookUp, libraryKey)) {
      if (!isKnown(link)) links.push(link);
      else if (link.value.name !== '' && link.value.target !== owner) {
        links.push({
          ...link,
          steps: [...fromDirectory(generation, owner, piece), { ...step, kind: 'link', name: link.value.name }],
        });
      }
    }
  }
  return withUnknownChanges(generation, owner, property, withFeatures(links));
}

/** The step for the `link_libraries()` call behind a library that a target had from its start. */
function fromDirectory(generation: Generation, target: Target, { text, origin }: Entry): Step[] {
  if (!target.origin.equals(origin)) return [];
  const named = piecesOf(generation, target.owner, 'LINK_LIBRARIES').find((piece) => piece.text === text);
  return named ? [propertyStep(target.owner, 'LINK_LIBRARIES', named.origin)] : [];
}

/** Replaces the marks of `$<LINK_LIBRARY>` by a field of the libraries between them. */
function withFeatures(links: readonly Link[]): Link[] {
  let feature: string | undefined;
  return links.flatMap((link): Link[] => {
    if (!isKnown(link)) return [link];
    const [, end, kind, name] = FEATURE_MARK.exec(link.value.name) ?? [];
    if (kind !== 'LIBRARY') return [feature && !kind ? { ...link, value: { ...link.value, feature } } : link];
    feature = end ? undefined : name;
    return [];
  });
}

/** What a target itself links, with what those libraries add to that list or exclude from it. */
export function directLinks(build: Build, target: Target, usage: Usage): readonly Link[] {
  const compute = (): Link[] => {
    // Before CMP0131, $<LINK_ONLY> means nothing in LINK_LIBRARIES.
    const keepsLinkOnly =
      !hasNewPolicy(target, 131) && !target.table.peek('LINK_LIBRARIES')?.includes('$<COMPILE_ONLY');
    const own = librariesIn(build, target, 'LINK_LIBRARIES', target, keepsLinkOnly ? 'link' : usage);
    return hasDirectInterfaces(build) ? withDirectInterfaces(build, target, usage, own) : own;
  };
  return remember(build, target, `direct ${usage}`, compute, []);
}

const DIRECT = 'INTERFACE_LINK_LIBRARIES_DIRECT';

function hasDirectInterfaces({ generation }: Build): boolean {
  return generation.remember(generation, DIRECT, () =>
    generation.targets().some((target) => (target.held(DIRECT) ?? target.held(`${DIRECT}_EXCLUDE`)) !== undefined),
  );
}

/** Applies INTERFACE_LINK_LIBRARIES_DIRECT and its _EXCLUDE, of all targets that `own` leads to. */
function withDirectInterfaces(build: Build, head: Target, usage: Usage, own: readonly Link[]): Link[] {
  const links: Link[] = [];
  const excluded: Link[] = [];
  const [followed, added] = [new Set<Target>(), new Set<unknown>()];
  const follow = (link: Link): void => {
    const target = link.value?.target;
    if (!target || followed.has(target)) return;
    followed.add(target);
    for (const direct of librariesIn(build, target, DIRECT, head, usage).map((each) => carried(each, link))) {
      follow(direct);
      const key = isKnown(direct) ? libraryKey(direct.value) : direct;
      if (!added.has(key)) links.push(direct);
      added.add(key);
    }
    for (const next of linkInterface(build, target, head, usage)) follow(carried(next, link));
    excluded.push(...librariesIn(build, target, `${DIRECT}_EXCLUDE`, head, usage).map((each) => carried(each, link)));
  };
  for (const link of own) {
    follow(link);
    if (!isKnown(link) || !added.has(libraryKey(link.value))) links.push(link);
  }
  const gone = new Set(certainValues(excluded).map(libraryKey));
  return links.flatMap((link) => {
    if (!isKnown(link)) return [link];
    const key = libraryKey(link.value);
    const conditional = excluded.find((each) => isKnown(each) && libraryKey(each.value) === key)?.conditional;
    return gone.has(key) ? [] : [carried(link, { steps: [], conditional })];
  });
}

/** The property that holds a target's link interface. Before CMP0022 there were several ways to give it. */
function interfaceProperty(build: Build, target: Target): string | undefined {
  const { generation } = build;
  const isSet = (name: string): boolean => generation.cmake.isDefined(target.held(name));
  const modern = 'INTERFACE_LINK_LIBRARIES';
  if (target.type === 'INTERFACE_LIBRARY') return modern;
  if (target.imported) {
    return (!target.held(modern) && importedPropertyName(build, target, 'IMPORTED_LINK_INTERFACE_LIBRARIES')) || modern;
  }
  if (hasNewPolicy(target, 22)) return modern;
  const isShared = ['SHARED_LIBRARY', 'EXECUTABLE'].includes(generation.typeOf(target));
  const explicit = isShared ? withConfig(build, 'LINK_INTERFACE_LIBRARIES').findLast(isSet) : undefined;
  return explicit ?? (target.type === 'EXECUTABLE' ? undefined : 'LINK_LIBRARIES');
}

/** What `head` gets to link because it links `target`. */
export function linkInterface(build: Build, target: Target, head: Target, usage: Usage): readonly Link[] {
  const text = target.table.peek('INTERFACE_LINK_LIBRARIES') ?? '';
  const isShared = build.generation.remember(
    target,
    'is the same for all',
    () => (target.imported || hasNewPolicy(target, 22)) && !DEPENDS_ON_HEAD.test(text),
  );
  const compute = (): Link[] => {
    const property = interfaceProperty(build, target);
    return property ? librariesIn(build, target, property, head, usage) : [];
  };
  const key = `interface ${usage} ${isShared ? '' : head.number}`;
  return remember(build, target, key, () => onEachPath(build.generation, compute, [], libraryKey), []);
}

/**
 * Follows link interfaces from `starts`, depth first. Each target comes once, with the links that led to it as its
 * steps. An unknown item stands for libraries that could not be followed.
 */
export function reachableFrom(build: Build, starts: readonly Link[], head: Target, usage: Usage): Array<Item<Target>> {
  const reached: Array<Item<Target>> = [];
  /** For each target so far, whether it is certain to be reached. */
  const isCertain = new Map<Target, boolean>();
  const visit = (link: Link, via: Pick<KnownItem, 'steps' | 'conditional'>): void => {
    if (!isKnown(link)) return void reached.push({ unknown: link.unknown, steps: [...link.steps, ...via.steps] });
    const { target } = link.value;
    const conditional = via.conditional ?? link.conditional;
    if (!target || isCertain.get(target) || (conditional !== undefined && isCertain.has(target))) return;
    isCertain.set(target, conditional === undefined);
    const item = { value: target, steps: [...link.steps, ...via.steps], conditional };
    reached.push(item);
    for (const next of linkInterface(build, target, head, usage)) visit(next, item);
  };
  for (const link of starts) visit(link, { steps: [] });
  return withoutRepeats(reached);
}

/** Every target whose usage requirements apply to `target`, or that it links, in the order in which they apply. */
export function linkClosure(build: Build, target: Target, usage: Usage): ReadonlyArray<Item<Target>> {
  const compute = (): Array<Item<Target>> => reachableFrom(build, directLinks(build, target, usage), target, usage);
  return remember(build, target, `closure ${usage}`, compute, []);
}
