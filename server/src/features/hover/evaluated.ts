/** What evaluation saw of a condition or an argument. */
import type { CommandInFile } from '../../analysis/samples';
import type { RecordedVisit } from '../../analysis/visit';
import { expandList } from '../../interpreter/lists';
import type { FeatureContext } from '../context';
import { code } from '../markdown';
import type { Phrases } from '../phrases';
import { count, readable } from '../wording';
import { inline } from './origins';
import { conditionNote, whatWouldSettle } from './run-notes';

const SAMPLES = 200;
const SHOWN = 5;
const SHOWN_ITEMS = 12;

export function conditionResult(context: FeatureContext, say: Phrases, place: CommandInFile): string {
  const visits = say.evaluation.visitsOf(place.path, place.node);
  if (visits.length === 0) return `This condition is never tested: ${say.whyNotReached(place)}.`;
  const times = (result: RecordedVisit['result']): number => visits.filter((visit) => visit.result === result).length;
  const results = ([true, false, 'undecided'] as const).filter((result) => times(result) > 0);
  if (results.length === 0) return '';
  const words = results.map((result) => `**${result}**${results.length > 1 ? ` ${count(times(result), 'time')}` : ''}`);
  const cause = visits.find(({ undecidedBy }) => undecidedBy)?.undecidedBy;
  const notes = cause
    ? [`Undecided because ${say.cause(cause)}.`, whatWouldSettle(context, say.evaluation, [cause])]
    : [conditionNote(say, visits[0])];
  const why = notes.map((note) => note && `\n\n${note}`).join('');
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
