/** The link graph of a project, as nodes and edges for the editor to draw. */
import { isKnown } from '../../generate/items';
import type { Target } from '../../project/model/target';
import type { GraphNode, LinkGraph } from '../../protocol';
import { type FeatureContext, locationOf } from '../context';
import { projectsNear } from '../projects';
import { placeName, readable } from '../wording';
import { definitionOf, idOf, kindOf, projectTitle, typeName } from './identity';

/** The project's programs and libraries, all that they link, and the `wanted` target. Null outside any project. */
export function linkGraph(context: FeatureContext, path: string, wanted?: string): LinkGraph | null {
  const [evaluation] = projectsNear(context, path);
  if (!evaluation) return null;
  const descriptions = evaluation.final.targetDescriptions();
  const nodes: GraphNode[] = [];
  const edges = new Map<string, LinkGraph['edges'][number]>();
  /** By name, since directories and undecided paths may each have their own copy of an imported target. */
  const indexes = new Map<string, number>();
  const reached = new Map<Target, number>();

  const nodeOf = (library: Target | string): GraphNode => {
    if (typeof library === 'string') {
      return { id: `\n${readable(library)}`, name: readable(library), kind: 'plain', description: 'not a target' };
    }
    const { path, node } = definitionOf(evaluation, library.origin);
    const kind = kindOf(library);
    return {
      id: idOf(evaluation, library),
      name: readable(library.name),
      kind: kind === 'custom-target' ? 'plain' : kind,
      description: `${typeName(library)}, made at ${placeName(evaluation, path, node)}`,
      location: locationOf(context, path, node),
    };
  };
  const indexOf = (library: Target | string): number => {
    const name = typeof library === 'string' ? library : library.name;
    if (!indexes.has(name)) indexes.set(name, nodes.push(nodeOf(library)) - 1);
    const index = indexes.get(name)!;
    if (typeof library === 'string' || reached.has(library)) return index;
    reached.set(library, index);
    if (idOf(evaluation, library) === wanted) nodes[index] = nodeOf(library);
    return index;
  };
  const note = (index: number, text: string): void => {
    if (!nodes[index].description.includes(text)) nodes[index].description += `\n${text}`;
  };

  for (const { target } of [...descriptions.all(), ...descriptions.imported()]) {
    if ((!target.imported && target.type !== 'UTILITY') || idOf(evaluation, target) === wanted) indexOf(target);
  }
  // The loop also reaches the imported targets that it adds.
  for (const [target, from] of reached) {
    const { dependencies, conditional } = descriptions.describe(target);
    if (conditional) note(from, `It may not exist: ${readable(conditional)}`);
    for (const item of dependencies) {
      if (!isKnown(item)) {
        note(from, `Some of its links are unknown: ${readable(item.unknown)}`);
        continue;
      }
      const to = indexOf(item.value.target ?? item.value.name);
      const earlier = edges.get(`${from} ${to}`);
      const visibility = earlier && earlier.visibility !== item.value.visibility ? 'PUBLIC' : item.value.visibility;
      const isMaybe = item.conditional !== undefined && (!earlier || earlier.conditional);
      edges.set(`${from} ${to}`, { from, to, visibility, ...(isMaybe && { conditional: true }) });
    }
  }
  return { title: projectTitle(evaluation), nodes, edges: [...edges.values()] };
}
