/** What evaluation saw of a condition, an argument or a target. */
import type { Moment } from '../../analysis/moment';
import type { CommandInFile } from '../../analysis/samples';
import type { RecordedVisit } from '../../analysis/visit';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import { collapsePath } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';
import { Alias, type Target } from '../../project/model/target';
import { code } from '../markdown';
import type { Phrases } from '../phrases';
import { count, readable, shortPath } from '../wording';
import { inline } from './origins';

const SAMPLES = 200;
const SHOWN = 5;
const SHOWN_ITEMS = 12;

export function conditionResult(say: Phrases, place: CommandInFile): string {
  const visits = say.evaluation.visitsOf(place.path, place.node);
  if (visits.length === 0) return `This condition is never tested: ${say.whyNotReached(place)}.`;
  const times = (result: RecordedVisit['result']): number => visits.filter((visit) => visit.result === result).length;
  const results = ([true, false, 'undecided'] as const).filter((result) => times(result) > 0);
  if (results.length === 0) return '';
  const words = results.map((result) => `**${result}**${results.length > 1 ? ` ${count(times(result), 'time')}` : ''}`);
  const cause = visits.find(({ undecidedBy }) => undecidedBy)?.undecidedBy;
  const why = cause
    ? `\n\nUndecided because ${say.cause(cause)}.${cause.settledByConfiguring ? ' Configuring the project once would settle it.' : ''}`
    : '';
  return `This condition is ${words.join(' and ')}${visits.length === 1 ? say.operands(place) : ''}.${why}`;
}

function items(texts: readonly string[]): string {
  const more = texts.length > SHOWN_ITEMS ? ` and ${texts.length - SHOWN_ITEMS} more` : '';
  return (
    texts
      .slice(0, SHOWN_ITEMS)
      .map((text) => code(readable(text), 100))
      .join(', ') + more
  );
}

export function expansion(say: Phrases, { path, node }: CommandInFile, index: number): string {
  const { evaluation } = say;
  const isQuoted = node.args[index].delimiter !== 'unquoted';
  const outcomes = evaluation
    .visitsOf(path, node)
    .slice(0, SAMPLES)
    .flatMap((visit) => {
      const moment = evaluation.before(visit);
      return moment.alternatives(moment.argument(index)).map((alternative) => {
        const parts = isQuoted || alternative.state !== 'known' ? undefined : expandList(alternative.text);
        if (!parts || parts.length === 1) return inline(alternative);
        return parts.length === 0 ? 'no argument at all' : `${count(parts.length, 'argument')}: ${items(parts)}`;
      });
    });
  const distinct = [...new Set(outcomes)];
  if (distinct.length <= 1) return distinct.map((text) => `The argument expands to ${text}.`).join('');
  return `The argument expands to:\n${distinct
    .slice(0, SHOWN)
    .map((text) => `- ${text}`)
    .join('\n')}${distinct.length > SHOWN ? '\n- …' : ''}`;
}

export function targetType({ type, imported }: Target): string {
  return `${imported ? 'imported ' : ''}${type === 'UTILITY' ? 'custom target' : type.toLowerCase().replace('_', ' ')}`;
}

const LISTED = [
  ['Sources', 'SOURCES'],
  ['Location', 'IMPORTED_LOCATION'],
  ['Links', 'LINK_LIBRARIES'],
  ['Links for its users', 'INTERFACE_LINK_LIBRARIES'],
];

/** As it is at the end of configuring. Undefined if there is no such target. */
export function targetSummary(say: Phrases, name: string): string | undefined {
  const { evaluation } = say;
  const found = evaluation.final.targets().find((each) => each.name === toBytes(name));
  const end = evaluation.end();
  if (!found || !end) return undefined;
  const target = found instanceof Alias ? found.target : found;
  const kind =
    found === target ? targetType(target) : `alias of the ${targetType(target)} ${code(fromBytes(target.name))}`;
  const { path, node } =
    found.origin.backtrace.find((entry) => entry.node && !evaluation.isCMakesOwn(entry.path)) ?? {};
  const rows = LISTED.flatMap(([label, property]) => {
    const text = listOf(end, target.table.peek(property));
    return text ? [`- ${label}: ${text}`] : [];
  });
  const made = path && node ? `, made at ${say.place({ path, node })}` : '';
  return [`**${code(name)}** is ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}${made}.`, rows.join('\n')]
    .filter(Boolean)
    .join('\n\n');
}

function listOf(moment: Moment, raw: string | undefined): string {
  const all = moment.evaluation.unknowns.lists.split(moment.evaluation.unknowns.placeholders.asText(raw), []);
  const shorten = (item: string): string =>
    /^(?:[A-Za-z]:)?\//.test(item) && !hasUnknown(item)
      ? toBytes(shortPath(moment.evaluation, collapsePath(item, '/')))
      : item;
  // `::@` marks the items that another directory added.
  return items(all.filter((item) => !item.startsWith('::@')).map((item) => shorten(moment.certain(item) ?? item)));
}
