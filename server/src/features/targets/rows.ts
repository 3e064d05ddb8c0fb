/** The rows of the Targets view, and of the view that shows how one file is compiled. */
import type { Evaluation } from '../../analysis/evaluation';
import type { CompileGroup, TargetDescription } from '../../generate/description';
import { isKnown, type Item, type Step } from '../../generate/items';
import { describeStep } from '../../generate/step-text';
import { fileNameOf } from '../../interpreter/paths';
import { isOn } from '../../interpreter/values';
import type { Target } from '../../project/model/target';
import type { Row, RowKind, RowsAnswer } from '../../protocol';
import { type FeatureContext, locationOf } from '../context';
import { oneLine } from '../markdown';
import { projectsNear } from '../projects';
import { commandText, count, placeName, readable, shortValue } from '../wording';
import {
  callsOf,
  type CommandPlace,
  definitionOf,
  idOf,
  kindOf,
  projectTitle,
  targetWithId,
  typeName,
} from './identity';
import {
  compileSettings,
  outputSettings,
  sourceSettings,
  languageName,
  linkSettings,
  type SettingList,
  usageSettings,
} from './settings';

const STEP_KINDS: Record<Step['kind'], RowKind> = {
  property: 'write',
  variable: 'variable',
  link: 'link',
  rule: 'rule',
};
const FILE_START = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** One row for each target, or with an `id`, the settings of that one. Null if the file is in no project. */
export function targetRows(context: FeatureContext, path: string, id?: string): RowsAnswer | null {
  const [evaluation] = projectsNear(context, path);
  if (!evaluation) return null;
  const rows = new RowMaker(context, evaluation);
  if (id !== undefined) {
    const target = targetWithId(evaluation, id);
    return { rows: target ? rows.settings(evaluation.final.targetDescriptions().describe(target)) : [] };
  }
  const all = rows.targets();
  const note =
    incompleteness(evaluation) ?? (all.length > 0 ? undefined : 'There are no targets in this configuration.');
  return { rows: all, title: projectTitle(evaluation), note };
}

/** One row for each target that compiles the file. Null if the file is in no project. */
export function compilationRows(context: FeatureContext, path: string): RowsAnswer | null {
  let nearest: Evaluation | undefined;
  for (const evaluation of projectsNear(context, path)) {
    nearest ??= evaluation;
    const maker = new RowMaker(context, evaluation);
    const rows = maker.compilations(path);
    const note = incompleteness(evaluation) ?? (rows.length > 1 ? `${rows.length} targets compile it.` : undefined);
    if (rows.length > 0) return { rows, title: projectTitle(evaluation), note };
  }
  if (!nearest) return null;
  const isHeader = /\.(?:h|hh|hpp|hxx|inc|inl)$/i.test(path);
  const advice = isHeader ? ' A header gets the flags of each source that includes it.' : '';
  const note = `No target is known to compile ${readable(fileNameOf(path))} in this configuration.${advice}`;
  return { rows: [], title: projectTitle(nearest), note: [note, incompleteness(nearest)].filter(Boolean).join(' ') };
}

function incompleteness(evaluation: Evaluation): string | undefined {
  const { cutShort, stoppedAt } = evaluation;
  if (cutShort) return `Incomplete: ${cutShort.reason}.`;
  const { incomplete } = evaluation.final.targetDescriptions();
  if (!stoppedAt) return incomplete && `This may be incomplete, because ${readable(incomplete)}.`;
  const { file, node } = stoppedAt.call;
  return `CMake stops with an error at ${placeName(evaluation, file.path, node)}. This is the result if it went on.`;
}

class RowMaker {
  constructor(
    private readonly context: FeatureContext,
    private readonly evaluation: Evaluation,
  ) {}

  targets(): Row[] {
    const descriptions = this.evaluation.final.targetDescriptions();
    const rows = [...descriptions.all(), ...descriptions.imported()]
      .map(({ target }) => this.target(target))
      .sort((a, b) => a.label.localeCompare(b.label, 'en', { numeric: true }));
    const group = (kind: RowKind, label: string): Row[] => {
      const children = rows.filter((row) => row.kind === kind);
      return children.length > 0 ? [{ kind: 'group', label, description: String(children.length), children }] : [];
    };
    const built = rows.filter(({ kind }) => kind !== 'custom-target' && kind !== 'imported');
    return [...built, ...group('custom-target', 'Custom targets'), ...group('imported', 'Imported targets')];
  }

  settings(description: TargetDescription): Row[] {
    const { target, compile, conditional } = description;
    const doubt: Row[] = conditional
      ? [{ kind: 'unknown', label: 'May not exist', description: readable(conditional) }]
      : [];
    const usage = this.lists(usageSettings(description), target);
    const compilation =
      compile.length === 1
        ? this.lists(compileSettings(compile[0]), target)
        : compile.map((group) => this.compileGroup(group, target));
    return [
      ...doubt,
      ...this.package(target),
      ...this.lists([...outputSettings(description), ...sourceSettings(description)], target),
      ...compilation,
      ...this.lists(linkSettings(description), target),
      ...(usage.length > 0 ? [{ kind: 'group', label: 'Its users get', children: usage } as const] : []),
    ];
  }

  compilations(path: string): Row[] {
    const { evaluation, context } = this;
    const descriptions = evaluation.final.targetDescriptions();
    const real = context.files.realPath?.(path) ?? path;
    const source = descriptions.compiling(path).length > 0 ? path : real;
    const isLeftOut = ({ target }: TargetDescription): number => Number(isOn(target.table.peek('EXCLUDE_FROM_ALL')));
    const compiling = descriptions
      .compiling(source)
      .sort((a, b) => isLeftOut(a.description) - isLeftOut(b.description));
    return compiling.map(({ description, group }, index) => {
      const { target } = description;
      const isSource = (each: string): boolean =>
        evaluation.pathStyle.keyOf(each) === evaluation.pathStyle.keyOf(source);
      const file = group.sources.find(isSource) ?? source;
      const command = description.command(group, file);
      const line = command.arguments
        .map((item) => (isKnown(item) ? quoted(readable(item.value)) : '‹unknown›'))
        .join(' ');
      const listing = description.sources.find(({ value }) => value?.path === file);
      const children: Row[] = [
        { kind: 'rule', label: 'Command', description: oneLine(line, 2000), tooltip: line, copy: line },
        ...(listing?.steps.map((step) => this.step(step)) ?? []),
        ...this.lists(compileSettings(group), target).map((row): Row => ({ ...row, expanded: true })),
      ];
      const row = { ...this.target(target), target: undefined, children };
      const how = `compiles it as ${languageName(group.language)}`;
      const maybe = description.conditional ?? listing?.conditional;
      const text = maybe ? `may compile it, which is not known because ${readable(maybe)}` : how;
      return { ...row, description: text, ...(index === 0 && { expanded: true as const }) };
    });
  }

  private target(target: Target): Row {
    const { evaluation } = this;
    const place = definitionOf(evaluation, target.origin);
    return {
      kind: kindOf(target),
      label: readable(target.name),
      description: typeName(target),
      tooltip: `${readable(target.name)}\n${typeName(target)}, made at ${this.nameOf(place)}`,
      location: locationOf(this.context, place.path, place.node),
      target: idOf(evaluation, target),
    };
  }

  private package(target: Target): Row[] {
    const record = target.imported ? this.evaluation.searches.packageOf(target) : undefined;
    if (!record) return [];
    const { file, node } = record.visit.call;
    return [{ kind: 'imported', label: `Package ${readable(record.name)}`, ...this.at({ path: file.path, node }) }];
  }

  private compileGroup(group: CompileGroup, target: Target): Row {
    const sources = group.sources.map((path): Row => ({ kind: 'file', ...this.file(path) }));
    return {
      kind: 'group',
      label: `Compiling ${languageName(group.language)}`,
      description: sources.length === 1 ? sources[0].label : count(sources.length, 'source'),
      children: [
        { kind: 'group', label: 'Sources', description: String(sources.length), children: sources },
        ...this.lists(compileSettings(group), target),
      ],
    };
  }

  private lists(lists: readonly SettingList[], target: Target): Row[] {
    return lists.map((list): Row => {
      const children = list.items.map((item) => this.item(item, list, target));
      const isOneFile = children.length === 1 && /^(?:Output|Location)$/.test(list.title);
      const description = isOneFile ? children[0].label : String(children.length);
      return { kind: 'group', label: list.title, description, children };
    });
  }

  private item(item: Item, { title, hasPaths }: SettingList, target: Target): Row {
    const children = item.steps.map((step) => this.step(step));
    if (!isKnown(item)) return { kind: 'unknown', label: 'unknown', description: readable(item.unknown), children };
    const value = readable(item.value);
    const supplier = item.steps[0]?.target;
    const notes = [
      supplier && supplier !== target && `← ${readable(supplier.name)}`,
      children[0]?.description,
      item.system && 'system',
      item.conditional && `maybe: ${readable(item.conditional)}`,
    ];
    const chain = children.map(({ label, description }) => `← ${label}${description ? ` (${description})` : ''}`);
    return {
      kind: item.conditional ? 'unknown' : title === 'Sources' ? 'file' : 'setting',
      label: oneLine(hasPaths ? shortValue(this.evaluation, item.value) : value),
      description: notes.filter(Boolean).join(', ') || undefined,
      tooltip: [value, ...chain].join('\n'),
      location: title === 'Sources' ? this.file(item.value).location : children[0]?.location,
      copy: value,
      children,
    };
  }

  private file(path: string): Pick<Row, 'label' | 'location'> {
    const { files } = this.context;
    const location = files.kindOf(path) === 'file' ? { uri: files.uriOf(path), range: FILE_START } : undefined;
    return { label: shortValue(this.evaluation, path), location };
  }

  /** Its children are the calls that led to the command. */
  private step(step: Step): Row {
    const [own, ...callers] = step.origin ? callsOf(this.evaluation, step.origin) : [];
    return {
      kind: STEP_KINDS[step.kind],
      label: oneLine(readable(describeStep(step))),
      ...(own && this.at(own)),
      children: callers.map((caller) => ({ kind: 'call', label: commandText(caller.node), ...this.at(caller) })),
    };
  }

  private at(place: CommandPlace): Pick<Row, 'description' | 'location'> {
    return { description: this.nameOf(place), location: locationOf(this.context, place.path, place.node) };
  }

  private nameOf({ path, node }: CommandPlace): string {
    return placeName(this.evaluation, path, node);
  }
}

function quoted(argument: string): string {
  return /^[\w@%+=:,./-]+$/.test(argument) ? argument : `"${argument.replace(/["\\$`]/g, '\\$&')}"`;
}
