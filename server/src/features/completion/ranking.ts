/**
 * Orders suggestions by how likely each is at the cursor. The editor then filters them by what is typed, and keeps this
 * order among those that match equally well.
 *
 * A word's score adds up its share of the uses at such a place in real projects, the same in the open project, and how
 * closely above the cursor it was last used. It is lowered where the word would be a repetition.
 */
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver-types';
import { topFileOf } from '../../analysis/evaluation';
import { compareVersions } from '../../interpreter/values';
import { commandsOf } from '../../syntax/lookup';
import type { FeatureContext } from '../context';
import { momentsAt } from '../scopes';
import { item, Rank, type Suggestion } from './items';
import { projectFiles } from './project-files';
import { addCount, ANY_COMMAND, type Counts, countsOf, type Place, type Use, usesIn } from './usage';

/** What a word scores without any use. These only decide between words of which the counts say little. */
const BASE_SCORES: Record<Rank, number> = {
  [Rank.Awaited]: 0.2,
  [Rank.Expected]: 0.02,
  [Rank.Own]: 0.002,
  [Rank.Known]: 0.00002,
  [Rank.Documented]: 0.00001,
  [Rank.Unlikely]: 0,
};
/** Each description of a place counts this many times as much as the more general one before it. */
const SPECIFIC_WEIGHT = 2.5;
const GENERAL_WEIGHT = 0.1;
const PROJECT_WEIGHT = 1.5;
/** Added to the total of a place's uses, so that a place that was seen once or twice does not pass for a rule. */
const SMOOTHING = { common: 8, project: 4 };
const RECENCY_WEIGHT = { command: 0.05, name: 0.6 };
const REPETITION_WEIGHT = 0.1;
/** By a place's description: the words that a file seldom has there twice. */
const ONCE_PER_FILE = new Map([
  ['include( at 0', /./],
  ['find_package( at 0', /./],
  ['add_subdirectory( at 0', /./],
  ['option( at 0', /./],
  ['set( at 0', /^(?:CMAKE|CPACK)_(?!.*(?:FLAGS|REQUIRED_))/],
]);
/** Most other words come only once among a command's arguments. */
const OFTEN_REPEATED = /_(?:SOURCE|BINARY|LIST)_DIR$|^(?:COMMAND|DESTINATION|AND|OR|NOT|DEFINED|STREQUAL|MATCHES)$/;

/** The words that the project has at such a place. They stand in for the editor's own suggestions of words. */
export function usedElsewhere(ranking: Ranking, description: string): Suggestion[] {
  return ranking.usedInProject(description).map((word) => item(word, CompletionItemKind.Text, Rank.Documented));
}

export class Ranking {
  /** The uses in the open project, for the descriptions of the place only. */
  private readonly projectCounts: Counts = new Map();
  /** The uses in the document before the cursor, in order. */
  private readonly earlier: Use[] = [];

  constructor(
    private readonly context: FeatureContext,
    private readonly offset: number,
    private readonly place: Place,
  ) {
    for (const { tree } of projectFiles(context).slice(1)) {
      for (const description of place)
        for (const [word, count] of countsOf(tree).get(description) ?? [])
          addCount(this.projectCounts, description, word, count);
    }
    for (const [node, uses] of usesIn(context.document.tree)) {
      for (const use of uses) {
        const start = node.start + use.offset;
        const isBeingTyped = start <= offset && offset <= start + use.word.length;
        if (isBeingTyped) continue;
        if (start < offset) this.earlier.push(use);
        for (const description of use.place)
          if (place.includes(description)) addCount(this.projectCounts, description, use.word, 1);
      }
    }
  }

  /** The words that the open project uses at places with one of the descriptions of this one. */
  usedInProject(description: string): string[] {
    return [...(this.projectCounts.get(description)?.keys() ?? [])];
  }

  /** In order, and with the `sortText` that says so. */
  sort(suggestions: readonly Suggestion[]): CompletionItem[] {
    const scores = this.scores();
    const minimum = suggestions.some(({ added }) => added) ? this.minimumVersion() : undefined;
    const isCommand = this.place[0] === ANY_COMMAND;
    const scored = suggestions.map(({ rank, added, ...shown }) => {
      const word = shown.filterText ?? shown.label;
      const isTooNew = added !== undefined && minimum !== undefined && compareVersions(added, minimum) > 0;
      if (isTooNew) shown.labelDetails = { description: `needs CMake ${added}` };
      const isBlock = shown.kind === CompletionItemKind.Snippet;
      return {
        shown,
        tier: isTooNew ? 2 : Number(rank === Rank.Unlikely),
        // A whole block comes just after its bare command.
        score: BASE_SCORES[rank] + (scores.get(isCommand ? word.toLowerCase() : word) ?? 0) * (isBlock ? 0.999 : 1),
        // Keywords keep the order of their signature. Of other names, the shorter is mostly the commoner.
        tieBreak: shown.kind === CompletionItemKind.Keyword ? 0 : shown.label.length,
        isDeprecated: Number(shown.tags !== undefined),
      };
    });
    scored.sort(
      (a, b) => a.tier - b.tier || b.score - a.score || a.isDeprecated - b.isDeprecated || a.tieBreak - b.tieBreak,
    );
    return scored.map(({ shown }, index) => ({ ...shown, sortText: String(index).padStart(5, '0') }));
  }

  private scores(): Map<string, number> {
    const scores = new Map<string, number>();
    const add = (word: string, score: number): void => void scores.set(word, (scores.get(word) ?? 0) + score);
    const addShares = (counts: ReadonlyMap<string, number>, weight: number, smoothing: number): void => {
      const total = [...counts.values()].reduce((sum, count) => sum + count, smoothing);
      for (const [word, count] of counts) add(word, (weight * count) / total);
    };
    for (const [level, description] of this.place.entries()) {
      const weight = GENERAL_WEIGHT * SPECIFIC_WEIGHT ** level;
      addShares(this.context.reference.commonUses(description), weight, SMOOTHING.common);
      addShares(this.projectCounts.get(description) ?? new Map(), weight * PROJECT_WEIGHT, SMOOTHING.project);
    }

    const isCommand = this.place[0] === ANY_COMMAND;
    const alike = this.earlier.filter(({ kind }) => (kind === 'command') === isCommand);
    const distances = new Map(alike.map(({ word }, index) => [word, alike.length - index]));
    for (const [word, distance] of distances)
      add(word, RECENCY_WEIGHT[isCommand ? 'command' : 'name'] / (distance + 2));
    if (isCommand) return scores;

    for (const word of this.unlikelyAgain()) scores.set(word, (scores.get(word) ?? 0) * REPETITION_WEIGHT);
    return scores;
  }

  /** The words that stand at such a place already, and seldom come twice. */
  private unlikelyAgain(): Set<string> {
    const [, argumentsOfCommand, position] = this.place;
    const once = ONCE_PER_FILE.get(position);
    const inFile = once ? this.earlier.filter(({ word, place }) => place[2] === position && once.test(word)) : [];
    const inCommand = this.earlier
      .slice(this.earlier.findLastIndex(({ kind }) => kind === 'command') + 1)
      .filter(({ word, place }) => place[1] === argumentsOfCommand && !OFTEN_REPEATED.test(word));
    return new Set([...inFile, ...inCommand].map(({ word }) => word));
  }

  /** As evaluated at the cursor, else as the document or the project's top file writes it. */
  private minimumVersion(): string | undefined {
    const { context } = this;
    const { document, evaluation, files } = context;
    const [moment] = momentsAt(context, document.positionAt(this.offset));
    const evaluated = moment?.certain(moment.value('variable', 'CMAKE_MINIMUM_REQUIRED_VERSION'));
    const top = evaluation && files.document(topFileOf(evaluation.configuration));
    const written = [document, top].map(
      (each) =>
        each && commandsOf(each.tree).find(({ lowerName }) => lowerName === 'cmake_minimum_required')?.args[1]?.text,
    );
    return [evaluated, ...written].map((text) => /^\d+(?:\.\d+)+/.exec(text ?? '')?.[0]).find(Boolean);
  }
}
