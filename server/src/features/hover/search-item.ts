/** What a hover says of one search for a program, library or file. */
import type { Moment } from '../../analysis/moment';
import { recorded } from '../../analysis/visit';
import type { ItemRecord } from '../../commands/find/search-log';
import { expandList } from '../../interpreter/lists';
import { isAbsolute } from '../../interpreter/paths';
import type { FeatureContext } from '../context';
import type { Phrases } from '../phrases';
import { asCode, inLine } from './lists';
import { origins } from './origins';

const SHOWN_PLACES = 20;

export function itemParagraphs(context: FeatureContext, say: Phrases, record: ItemRecord): string[] {
  const { variable, result, refused } = record;
  const before = say.evaluation.before(recorded(record.visit)!);
  if (record.skipped) {
    const isGone = isAbsolute(result!) && !say.evaluation.final.mayHaveFile(result!);
    return [
      `**Search skipped:** ${asCode(variable)} is already ${result ? asCode(result) : 'set, and empty'}${isGone ? ', which **does not exist**' : ''}.`,
      ...skippedBy(say, before, variable),
    ];
  }
  const refusals = refused.length > 0 ? `Its validator refused ${inLine(refused.map(asCode), SHOWN_PLACES)}.` : '';
  if (result !== undefined) return [`**Found** ${asCode(result)}`, refusals];
  return [
    `**Not found:** ${inLine(record.names.map(asCode), SHOWN_PLACES)}${decorations(before, record)}.`,
    refusals,
    ...searchedPlaces(context, say, before, record),
    itemAdvice(before, record),
  ];
}

/** Where the value comes from that made a search needless, and how to search again. */
export function skippedBy(say: Phrases, moment: Moment, name: string): string[] {
  const value = moment.value('variable', name);
  const isCached = moment.binding('variable', name)?.value === undefined;
  return [
    ...origins(say, [{ moment, namespace: 'variable', name, value, isPasted: false, before: undefined }]),
    isCached ? `To search again, remove the entry from the cache, as ${asCode(`cmake -U ${name}`)} does.` : '',
  ];
}

/** A variable's items, if they are known. */
export function listAt(moment: Moment, name: string): string[] {
  return expandList(moment.certain(moment.value('variable', name)) ?? '');
}

function decorations(moment: Moment, { layout }: ItemRecord): string {
  const suffixes = layout === 'LIBRARY' ? listAt(moment, 'CMAKE_FIND_LIBRARY_SUFFIXES') : [];
  return suffixes.length > 0 ? `, as a library that ends in ${suffixes.map(asCode).join(' or ')}` : '';
}

/** `candidates` are all the places, and `given` those that the user named, of which a missing one is worth telling. */
export function placeParagraphs(
  { files }: FeatureContext,
  say: Phrases,
  verb: string,
  candidates: readonly string[],
  given: readonly string[],
): string[] {
  const existing = candidates.filter((path) => files.kindOf(path) === 'directory');
  const missing = given.filter((path) => isAbsolute(path) && !say.evaluation.final.mayHaveFile(path));
  const list = (paths: readonly string[]): string =>
    inLine(
      paths.map((path) => asCode(path.replace(/(?<=[^:])\/$/, ''))),
      SHOWN_PLACES,
    );
  return [
    existing.length > 0 ? `${verb} ${list(existing)}.` : 'None of the folders to search exists.',
    missing.length > 0 ? `Given, but not on the disk: ${list(missing)}.` : '',
  ];
}

function searchedPlaces(context: FeatureContext, say: Phrases, moment: Moment, record: ItemRecord): string[] {
  const fromVariables = usesPrefixPath(moment, record)
    ? ['CMAKE_PREFIX_PATH', `CMAKE_${record.layout}_PATH`].flatMap((name) => listAt(moment, name))
    : [];
  return [
    ...placeParagraphs(context, say, 'Looked in', record.directories, [...fromVariables, ...record.givenPaths]),
    rootNote(moment, record.layout),
  ];
}

/** When cross-compiling, the places are moved under the roots of the target system. */
export function rootNote(moment: Moment, layout: string): string {
  const mode = `CMAKE_FIND_ROOT_PATH_MODE_${layout}`;
  const roots = ['CMAKE_FIND_ROOT_PATH', 'CMAKE_SYSROOT'].flatMap((name) => listAt(moment, name));
  if (roots.length === 0 || listAt(moment, mode)[0] !== 'ONLY') return '';
  return `${asCode(mode)} is \`ONLY\`, which confines searches to ${inLine(roots.map(asCode), SHOWN_PLACES)}. Add other places to \`CMAKE_FIND_ROOT_PATH\`.`;
}

export function usesPrefixPath(moment: Moment, { exclusions }: Pick<ItemRecord, 'exclusions'>): boolean {
  const isSwitchedOff = /^(?:0|OFF|NO|N|FALSE)$/i.test(listAt(moment, 'CMAKE_FIND_USE_CMAKE_PATH')[0] ?? '');
  return !isSwitchedOff && !exclusions.includes('NO_DEFAULT_PATH') && !exclusions.includes('NO_CMAKE_PATH');
}

function itemAdvice(moment: Moment, record: ItemRecord): string {
  const what = moment.visit.call.node.lowerName === 'find_path' ? 'the folder that holds it' : 'its full path';
  const direct = `Set ${asCode(record.variable)} to ${what}`;
  if (!usesPrefixPath(moment, record)) return `${direct}. This search ignores \`CMAKE_PREFIX_PATH\`.`;
  return `${direct}, or add its installation prefix to \`CMAKE_PREFIX_PATH\`.`;
}
