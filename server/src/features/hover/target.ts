/** The hover of a target: its file and effective settings, each linked to the command that wrote it. */
import type { Evaluation } from '../../analysis/evaluation';
import type { Moment } from '../../analysis/moment';
import type { CommandInFile } from '../../analysis/samples';
import type { TargetDescription } from '../../generate/description';
import { isKnown, type Item, type KnownItem } from '../../generate/items';
import { expandList } from '../../interpreter/lists';
import { isInside } from '../../interpreter/paths';
import { Alias, type Target } from '../../project/model/target';
import { GRAPH_COMMAND } from '../../protocol';
import { type FeatureContext, locationOf } from '../context';
import { code, link, linkTo, plain } from '../markdown';
import type { Phrases } from '../phrases';
import { callsOf, definitionOf, idOf, knownConfiguration, typeName } from '../targets/identity';
import {
  compileSettings,
  outputSettings,
  sourceSettings,
  languageName,
  linkSettings,
  type SettingList,
  usageSettings,
} from '../targets/settings';
import { count, readable, shortValue } from '../wording';
import { asCode, fileLink, inLine } from './lists';
import { packageFile, packageTitle } from './search-package';

const SHOWN_ITEMS = 12;
const SHOWN_SOURCES = 5;
const SHOWN_GROUPS = 3;
const SHOWN_DOUBTS = 2;
const SAMPLES = 500;

/** `name` is in bytes. Undefined if there is no such target. */
export function targetHover(
  context: FeatureContext,
  say: Phrases,
  place: CommandInFile,
  name: string,
): string | undefined {
  const [visit] = say.evaluation.visitsOf(place.path, place.node);
  const found = targetNamed(say.evaluation, name, visit && say.evaluation.before(visit));
  return found && new TargetHover(context, say, found).render();
}

/** For an argument that computes the names of targets. Several are only listed. */
export function computedTargetHover(
  context: FeatureContext,
  say: Phrases,
  place: CommandInFile,
  index: number,
): string {
  const { evaluation } = say;
  const found = new Set<Target | Alias>();
  for (const visit of evaluation.visitsOf(place.path, place.node).slice(0, SAMPLES)) {
    const moment = evaluation.before(visit);
    const names = moment
      .alternatives(moment.argument(index))
      .flatMap(({ state, text }) => (state === 'known' ? expandList(text) : []));
    for (const target of names.map((name) => targetNamed(evaluation, name, moment))) if (target) found.add(target);
  }
  if (found.size <= 1) return [...found].map((target) => new TargetHover(context, say, target).render()).join('');
  const links = [...found].map(({ name, origin }) => {
    const { path, node } = definitionOf(evaluation, origin);
    return linkTo(asCode(name), locationOf(context, path, node));
  });
  return `Targets: ${inLine(links, SHOWN_ITEMS)}`;
}

/** Of several with one name, such as imported targets of sibling directories, the one that the moment's directory sees. */
export function targetNamed(
  evaluation: Evaluation,
  name: string,
  moment: Moment | undefined,
): Target | Alias | undefined {
  const all = evaluation.final.targetsByName().get(name) ?? [];
  const directory = moment?.certain(moment.value('variable', 'CMAKE_CURRENT_BINARY_DIR'));
  return all.find(({ origin }) => directory && isInside(directory, origin.directory.binary)) ?? all[0];
}

class TargetHover {
  private readonly target: Target;
  private readonly description: TargetDescription;
  /** Why the items that have been listed are undecided or unknown. */
  private readonly doubts = new Set<string>();

  constructor(
    private readonly context: FeatureContext,
    private readonly say: Phrases,
    private readonly named: Target | Alias,
  ) {
    this.target = named instanceof Alias ? named.target : named;
    this.description = say.evaluation.final.targetDescriptions().describe(this.target);
  }

  render(): string {
    const { description, say, context, target } = this;
    const { compile, conditional } = description;
    const config = knownConfiguration(say.evaluation) ?? '';
    const groups = compile.slice(0, SHOWN_GROUPS).map((group) => {
      const sources = group.sources.length === 1 ? this.path(group.sources[0]) : count(group.sources.length, 'source');
      const heading = `Compiles ${sources} as ${plain(languageName(group.language))}${config && ` for ${asCode(config)}`}`;
      const settings = compileSettings(group);
      return settings.length > 0 ? `${heading}, with:\n${this.lists(settings)}` : `${heading}.`;
    });
    const usage = target.imported || target.type === 'INTERFACE_LIBRARY' ? usageSettings(description) : [];
    const rest = [...sourceSettings(description), ...(usage.length > 0 ? [] : linkSettings(description))];
    const graph = JSON.stringify([{ uri: context.document.uri, target: idOf(say.evaluation, target) }]);
    return [
      this.heading(),
      conditional && `It may not exist, which is not known because ${say.text(readable(conditional))}.`,
      this.package(),
      this.lists(outputSettings(description)),
      ...groups,
      compile.length > SHOWN_GROUPS &&
        `The Targets view has ${count(compile.length - SHOWN_GROUPS, 'more group')} of sources.`,
      usage.length > 0 && `Its users get:\n${this.lists(usage)}`,
      rest.length > 0 && `Built from:\n${this.lists(rest)}`,
      this.explanation(),
      target.type !== 'UTILITY' &&
        link('Show in the link graph', `command:${GRAPH_COMMAND}?${encodeURIComponent(graph)}`),
    ]
      .filter(Boolean)
      .join('\n\n');
  }

  private heading(): string {
    const { named, target, say } = this;
    const kind = named === target ? typeName(target) : `alias of the ${typeName(target)} ${asCode(target.name)}`;
    const made = say.place(definitionOf(say.evaluation, target.origin));
    return `**${asCode(named.name)}** is ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}, made at ${made}.`;
  }

  private package(): string | undefined {
    const { evaluation } = this.say;
    const record = this.target.imported ? evaluation.searches.packageOf(this.target) : undefined;
    if (!record) return undefined;
    const file = packageFile(record);
    return `From the package ${packageTitle(evaluation, record)}${file ? `, by ${fileLink(this.context, file)}` : ''}.`;
  }

  private path(path: string): string {
    return code(shortValue(this.say.evaluation, path), 120);
  }

  private lists(lists: readonly SettingList[]): string {
    return lists.map((list) => `- ${list.title}: ${this.items(list)}`).join('\n');
  }

  /** After a run of items that another target supplies comes the name of that target. */
  private items({ title, items, hasPaths }: SettingList): string {
    const all = items.filter(isKnown);
    // Undecided paths may each bring the same item.
    const known = all.filter((item) => !item.conditional || all.find(({ value }) => value === item.value) === item);
    const shown = known.slice(0, title === 'Sources' ? SHOWN_SOURCES : SHOWN_ITEMS);
    const supplierOf = (item: Item | undefined): Target | undefined => item?.steps[0]?.target;
    const texts = shown.map((item, at) => {
      const supplier = supplierOf(item);
      const endsRun = supplier && supplier !== this.target && supplier !== supplierOf(shown[at + 1]);
      return this.item(item, hasPaths) + (endsRun ? ` (from ${plain(readable(supplier.name))})` : '');
    });
    const reasons = items.flatMap(({ unknown }) => unknown ?? []);
    for (const reason of [...shown.flatMap(({ conditional }) => conditional ?? []), ...reasons])
      this.doubts.add(reason);
    const more = known.length > shown.length ? ` and ${known.length - shown.length} more` : '';
    return (
      texts.join(', ') + more + (reasons.length === 0 ? '' : known.length > 0 ? ', *perhaps others*' : '*unknown*')
    );
  }

  /** Must come after the lists. */
  private explanation(): string {
    const reasons = [...this.doubts].slice(0, SHOWN_DOUBTS).map((reason) => this.say.text(readable(reason)));
    return reasons.length > 0
      ? `What has a ? or is in italics is not known, because ${reasons.join('; or because ')}.`
      : '';
  }

  private item({ value, steps, conditional }: KnownItem, isPath = false): string {
    const label = isPath ? this.path(value) : code(readable(value), 120);
    const origin = steps.find((step) => step.origin)?.origin;
    const [place] = origin ? callsOf(this.say.evaluation, origin) : [];
    return linkTo(label, place && locationOf(this.context, place.path, place.node)) + (conditional ? '?' : '');
  }
}
