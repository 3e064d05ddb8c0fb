/** Sentences that are needed both as Markdown, with links, and as plain text. */
import type { Evaluation } from '../analysis/evaluation';
import { occurrencesIn } from '../analysis/occurrences';
import { type Obstacle, obstacleTo } from '../analysis/reachability';
import { type CommandInFile, samplesOf } from '../analysis/samples';
import type { Cause } from '../analysis/unknowns/decisions';
import type { RecordedVisit } from '../analysis/visit';
import { type FeatureContext, locationOf } from './context';
import { code, linkTo, plain } from './markdown';
import { brief, commandText, placeName, readable } from './wording';

const SHOWN_REASONS = 3;
const SHOWN_PLACES = 2;

export class Phrases {
  constructor(
    private readonly context: FeatureContext,
    readonly evaluation: Evaluation,
    private readonly format: 'markdown' | 'text',
  ) {}

  text(text: string): string {
    return this.format === 'markdown' ? plain(text) : text;
  }

  code(text: string, length?: number): string {
    return this.format === 'markdown' ? code(text, length) : text;
  }

  place({ path, node }: Omit<CommandInFile, 'tree'>): string {
    const name = placeName(this.evaluation, path, node);
    return this.format === 'markdown' ? linkTo(plain(name), locationOf(this.context, path, node)) : name;
  }

  /** `set() at CMakeLists.txt:3`. For a command inside a standard module, also the user's command that led there. */
  visit(visit: RecordedVisit): string {
    const own = this.call(visit);
    const outer = usersVisit(this.evaluation, visit);
    return outer === visit ? own : `${this.call(outer)}, through ${this.place(placeOf(visit))}`;
  }

  cause({ reason, origin }: Cause): string {
    const where = origin && usersVisit(this.evaluation, origin);
    return this.text(readable(reason)) + (where ? ` (${this.call(where)})` : '');
  }

  /** Each reason once, with the first places that it holds for. */
  causes(causes: readonly Cause[]): string {
    const reasons = [...new Set(causes.map(({ reason }) => reason))].slice(0, SHOWN_REASONS);
    return reasons
      .map((reason) => {
        const origins = causes.flatMap((cause) => (cause.reason === reason && cause.origin) || []);
        const places = [...new Set(origins.map((origin) => this.call(usersVisit(this.evaluation, origin))))];
        const more = places.length > SHOWN_PLACES ? `, and ${places.length - SHOWN_PLACES} more` : '';
        return (
          this.text(readable(reason)) +
          (places.length > 0 ? ` (${places.slice(0, SHOWN_PLACES).join(', ')}${more})` : '')
        );
      })
      .join('; ');
  }

  /** Completes "This line is never reached: ...". */
  whyNotReached(place: CommandInFile): string {
    return this.obstacle(obstacleTo(this.evaluation, place));
  }

  private call(visit: RecordedVisit): string {
    return `${this.code(`${visit.call.node.name}()`)} at ${this.place(placeOf(visit))}`;
  }

  private obstacle(obstacle: Obstacle): string {
    if (obstacle.kind === 'limit') return this.text(obstacle.reason);
    if (obstacle.kind === 'file-not-used') return 'the project does not use this file in this configuration';
    const { place } = obstacle;
    const command = `${this.code(commandText(place.node, 120))} at ${this.place(place)}`;
    if (obstacle.kind === 'false' || obstacle.kind === 'true')
      return `${command} is ${obstacle.kind}${this.operands(place)}`;
    const endings = {
      'no-iteration': 'has no items',
      'never-called': 'is never called',
      left: 'leaves before it',
      error: 'ends in an error',
    };
    return `${command} ${endings[obstacle.kind]}`;
  }

  /** The values that a condition read. */
  operands(place: CommandInFile): string {
    const facts = occurrencesIn(place.tree, place.node).flatMap((occurrence) => {
      const [sample] = samplesOf(this.evaluation, place, occurrence, 1).samples;
      const isLiteral =
        sample.value === undefined && occurrence.access === 'read' && isCompared(place, occurrence.argument);
      return isLiteral
        ? []
        : [`${this.code(readable(sample.name))} is ${this.text(brief(sample.moment, sample.value, 40))}`];
    });
    return facts.length > 0 ? `, where ${[...new Set(facts)].slice(0, 4).join(' and ')}` : '';
  }
}

/** On the right of a comparison, a word that names no variable is meant as text. */
export function isCompared({ node }: CommandInFile, argument: number): boolean {
  return /(?:LESS|GREATER|EQUAL)$/.test(node.args[argument - 1]?.text ?? '');
}

export function placeOf({ call }: RecordedVisit): CommandInFile {
  return { path: call.file.path, tree: call.file.tree, node: call.node };
}

/** The visit itself, or else the nearest command around it that the user wrote. */
export function usersVisit(evaluation: Evaluation, visit: RecordedVisit): RecordedVisit {
  const isForeign = ({ call: { file } }: RecordedVisit): boolean =>
    file.tree.isCode === true || evaluation.isCMakesOwn(file.path);
  let at: RecordedVisit | undefined = visit;
  while (at && isForeign(at)) at = at.parent;
  return at ?? visit;
}
