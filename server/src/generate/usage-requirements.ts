/** Collects a property from a target and from the interfaces of all that it links. Nothing here throws `Undecided`. */
import { isOn } from '../interpreter/values';
import type { Target } from '../project/model';
import { hasNewPolicy, type Usage } from './build';
import { type Consumer, propertyItems } from './entries';
import type { Generation } from './generation';
import { carried, isKnown, type Item } from './items';
import { linkClosure, linkInterface, reachableFrom } from './link-graph';
import { onEachPath } from './paths';
import { itemsWith, variableStep } from './settings';

/** Since CMP0099, link properties also come from the private dependencies of static libraries. */
function usageOf(head: Target, property: string): Usage {
  return property.startsWith('LINK_') && hasNewPolicy(head, 99) ? 'link' : 'compile';
}

/** What a target itself requires of its users. `property` is named without INTERFACE_. */
export function interfaceItems(consumer: Consumer, target: Target, property: string): Item[] {
  const items = propertyItems(consumer, target, `INTERFACE_${property}`);
  const isBinary = !target.imported && target.type !== 'INTERFACE_LIBRARY' && target.type !== 'OBJECT_LIBRARY';
  if (property !== 'INCLUDE_DIRECTORIES' || !isBinary) return items;
  const { generation } = consumer.build;
  return [...items, ...currentDirectories(generation, target, 'CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE')];
}

/** The target's binary and source folders, if that variable is on. */
export function currentDirectories(generation: Generation, target: Target, variable: string): Item[] {
  const { binary, source } = target.owner.directory;
  return onEachPath(generation, () =>
    isOn(generation.variable(target.owner, variable))
      ? itemsWith([variableStep(target, variable)], [binary, source])
      : [],
  );
}

function fromInterfaces(consumer: Consumer, targets: ReadonlyArray<Item<Target>>, property: string): Item[] {
  return targets.flatMap((reached) =>
    isKnown(reached)
      ? interfaceItems(consumer, reached.value, property).map((item) => carried(item, reached))
      : [reached],
  );
}

/** What the libraries of the consumer's target require of it. `property` is named without INTERFACE_. */
export function inheritedRequirements(consumer: Consumer, property: string): Item[] {
  const { build, head } = consumer;
  return fromInterfaces(consumer, linkClosure(build, head, usageOf(head, property)), property);
}

/** The target's own items, and then the inherited ones. Repeats stay. */
export function requirements(consumer: Consumer, property: string): Item[] {
  return [...propertyItems(consumer, consumer.head, property), ...inheritedRequirements(consumer, property)];
}

/** What the consumer's target requires of its own users. */
export function interfaceRequirements(consumer: Consumer, property: string): Item[] {
  const { build, head } = consumer;
  const usage = usageOf(head, property);
  const reached = reachableFrom(build, linkInterface(build, head, head, usage), head, usage);
  return fromInterfaces(consumer, [{ value: head, steps: [] }, ...reached], property);
}
