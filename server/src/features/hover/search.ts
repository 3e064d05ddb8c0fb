/** The hover of `find_package()` and `find_*()`: what was found, or where the search looked and what to set. */
import type { CommandInFile } from '../../analysis/samples';
import { recorded, type RecordedVisit } from '../../analysis/visit';
import type { CommandNode } from '../../syntax/tree';
import type { FeatureContext } from '../context';
import { code } from '../markdown';
import { type Phrases, placeOf } from '../phrases';
import { count, surroundingName, surroundings } from '../wording';
import { itemParagraphs } from './search-item';
import { packageParagraphs } from './search-package';

const SHOWN_RESULTS = 4;
const EXAMINED_RUNS = 50;

export function isSearch({ lowerName }: CommandNode): boolean {
  return /^find_(?:package|program|library|path|file)$/.test(lowerName);
}

export function searchHover(context: FeatureContext, say: Phrases, place: CommandInFile): string {
  const { evaluation } = say;
  const visits = evaluation.visitsOf(place.path, place.node);
  if (visits.length === 0) return `This search never runs: ${say.whyNotReached(place)}.`;
  const results = new Map<string, RecordedVisit>();
  for (const visit of visits.slice(0, EXAMINED_RUNS)) {
    const text = resultOf(context, say, visit);
    if (!results.has(text)) results.set(text, visit);
  }
  if (results.size === 1 && visits.length <= EXAMINED_RUNS) return [...results.keys()][0];
  const shown = [...results].slice(0, SHOWN_RESULTS).map(([text, visit]) => {
    const [around] = surroundings(visit);
    if (!around) return text;
    return `In ${code(surroundingName(evaluation, around))} at ${say.place(placeOf(around))}:\n\n${text}`;
  });
  const summary = `This search runs ${count(visits.length, 'time')}.`;
  const isCut = results.size > SHOWN_RESULTS || visits.length > EXAMINED_RUNS;
  return [isCut ? `${summary} These are the first results.` : summary, ...shown].join('\n\n---\n\n');
}

function resultOf(context: FeatureContext, say: Phrases, visit: RecordedVisit): string {
  const own = say.evaluation.searches.all().filter((record) => recorded(record.visit) === visit);
  // A `.cps` file's requirements are searched within the same command, and end before it.
  const names = own.map((record) => (record.kind === 'item' ? record.variable : record.name));
  const records = isSplit(say, visit) ? own : own.filter((_, at) => names[at] === names.at(-1));
  const texts = records.map((record) =>
    (record.kind === 'item' ? itemParagraphs(context, say, record) : packageParagraphs(context, say, record))
      .filter(Boolean)
      .join('\n\n'),
  );
  const distinct = [...new Set(texts)];
  if (distinct.length === 0) return withoutRecord(say, visit);
  const guard = visit.conditional ? visit.guard : undefined;
  const doubt = guard ? [`This line may not run, which is undecided because ${say.cause(guard.decision.cause)}.`] : [];
  const heading = distinct.length > 1 ? ['The result depends on a value that is not known. It is one of these:'] : [];
  return [...heading, ...distinct.slice(0, SHOWN_RESULTS), ...doubt].join('\n\n');
}

/** Whether the command ran once for each name that its first argument may have. */
function isSplit({ evaluation }: Phrases, visit: RecordedVisit): boolean {
  const moment = evaluation.before(visit);
  return moment.certain(moment.argument(0)) === null;
}

/** The command did not get to its end: its arguments are wrong, or something that it needs is unknown. */
function withoutRecord(say: Phrases, visit: RecordedVisit): string {
  if (visit.failed) return 'Nothing is searched, because this command fails with an error.';
  const moment = say.evaluation.after(visit);
  const first = say.evaluation.before(visit).arguments()[0]?.value ?? '';
  const variable = visit.call.node.lowerName === 'find_package' ? `${first}_FOUND` : first;
  const [cause] = moment.alternatives(moment.value('variable', variable)).flatMap(({ causes }) => causes);
  return `The result of this search is **unknown**${cause ? `, because ${say.cause(cause)}` : ''}.`;
}
