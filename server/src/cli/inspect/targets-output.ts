/** Targets as text for a terminal, and their link graph in Graphviz's DOT language. */
import { pathToFileURL } from 'node:url';
import type { TargetDescription } from '../../generate/description';
import { isKnown } from '../../generate/items';
import type { TargetDescriptions } from '../../generate/target-descriptions';
import { fromBytes } from '../../interpreter/bytes';
import type { FileLine, ItemData, OriginData, TargetData } from '../../targets-protocol';
import { shownPath } from './options';
import { printable } from './text';

const shown = (file: string): string => shownPath(pathToFileURL(file).href);
const placeOf = ({ file, line }: FileLine): string => `${shown(file)}:${line}`;

/** A command inside a function says little without the outermost call. */
function originText(origin: OriginData): string {
  const outermost = origin.calledFrom?.at(-1);
  return `${origin.what} (${placeOf(origin)}${outermost ? `, from ${placeOf(outermost)}` : ''})`;
}

function itemLine(item: ItemData): string {
  if ('unknown' in item) return `? unknown, because ${item.unknown}`;
  const marks = [...(item.system ? ['system'] : []), ...(item.conditional ? ['conditional'] : [])];
  const chain = [...(item.from ? [item.from] : []), ...item.origins.map(originText)];
  return [item.value + (marks.length > 0 ? ` [${marks.join(', ')}]` : ''), ...chain].join('  ← ');
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${line}`)];
}

const itemSection = (title: string, items: readonly ItemData[]): string[] => section(title, items.map(itemLine));

function targetLines(target: TargetData): string[] {
  const { name, type, imported, conditional, interface: passedOn } = target;
  const kind = [conditional && 'conditional', imported && 'imported', type.toLowerCase().replace('_', ' ')].filter(
    Boolean,
  );
  const bare = (item: ItemData): ItemData => ('unknown' in item ? item : { ...item, origins: [], from: undefined });
  const groups = target.compile.flatMap(({ language, sources, definitions, includeDirectories, flags }) =>
    section(`Compiles as ${language}`, [
      ...section('Sources', sources.map(shown)),
      ...itemSection('Definitions', definitions),
      ...itemSection('Include folders', includeDirectories),
      ...itemSection('Flags', flags),
    ]),
  );
  const dependencies = target.dependencies.map((item) => `${item.visibility ?? ''} ${itemLine(item)}`.trimStart());
  const body = [
    ...itemSection('File', target.output.map(bare)),
    ...itemSection(
      'Sources that are not certain',
      target.sources.filter((item) => 'unknown' in item || item.conditional),
    ),
    ...groups,
    ...section('Depends on', dependencies),
    ...itemSection('Link options', target.linkOptions),
    ...itemSection('Link folders', target.linkDirectories),
    ...itemSection('Links', target.links),
    ...section('Passes on', [
      ...itemSection('Definitions', passedOn.definitions),
      ...itemSection('Include folders', passedOn.includeDirectories),
      ...itemSection('Options', passedOn.options),
      ...itemSection('Features', passedOn.features),
    ]),
  ];
  return [`${name}: ${kind.join(' ')} (${placeOf(target.definedAt)})`, ...body.map((line) => `  ${line}`)];
}

export function asText(targets: readonly TargetData[]): string {
  if (targets.length === 0) return 'The project has no targets.\n';
  return targets.map((target) => `${targetLines(target).map(printable).join('\n')}\n`).join('\n');
}

const SHAPES: Readonly<Record<string, string>> = { EXECUTABLE: 'ellipse', INTERFACE_LIBRARY: 'note', UTILITY: 'cds' };
const EDGE_STYLES = { PUBLIC: 'solid', INTERFACE: 'dashed', PRIVATE: 'dotted' };

const quoted = (bytes: string): string => `"${printable(fromBytes(bytes)).replace(/["\\]/g, '\\$&')}"`;

/** The chosen targets, and all that they depend on. Grey stands for what is conditional. */
export function asDot(descriptions: TargetDescriptions, chosen: readonly TargetDescription[]): string {
  const [nodes, edges] = [new Set<string>(), new Set<string>()];
  const grey = (conditional: string | undefined): string => (conditional === undefined ? '' : ', color=grey');
  const reached = new Set(chosen);
  for (const { name, type, target, conditional, dependencies } of reached) {
    nodes.add(
      `${quoted(name)} [shape=${SHAPES[type] ?? 'box'}${target.imported ? ', style=dashed' : ''}${grey(conditional)}];`,
    );
    for (const item of dependencies.filter(isKnown)) {
      const { name: library, target: linked, visibility } = item.value;
      if (linked) reached.add(descriptions.describe(linked));
      else nodes.add(`${quoted(library)} [shape=plaintext];`);
      edges.add(
        `${quoted(name)} -> ${quoted(linked?.name ?? library)} [style=${EDGE_STYLES[visibility]}${grey(item.conditional)}];`,
      );
    }
  }
  return ['digraph targets {', ...['rankdir=LR;', ...nodes, ...edges].map((line) => `  ${line}`), '}', ''].join('\n');
}
