/** The hover of a variable: its value first, then where it lives and how it got there. */
import type { Position } from 'vscode-languageserver-types';
import type { Alternative } from '../../analysis/moment';
import type { Sample } from '../../analysis/samples';
import type { Cause } from '../../analysis/unknowns/decisions';
import type { RecordedVisit } from '../../analysis/visit';
import { fromBytes } from '../../interpreter/bytes';
import { splitList } from '../../interpreter/lists';
import { PICK_RUN_COMMAND, TRACE_COMMAND } from '../../protocol';
import type { FeatureContext } from '../context';
import { changeBetween } from '../list-changes';
import { type GivenValue, givenValueIn, inline, origins } from './origins';
import { type PossibleItems, possibleItems } from './possible-items';
import { valueNote, whatWouldSettle } from './run-notes';
import { code, codeBlock, link, oneLine, plain } from '../markdown';
import { isCompared, Phrases, placeOf } from '../phrases';
import { distinctValues, type Held, MOST_VALUES, type Subject } from '../subject';
import * as words from '../wording';

const SHOWN_VALUES = 12;
const LONGEST_INLINE = 60;
const SHOWN_ITEMS = 30;
const SHOWN_CHARACTERS = 2000;

export function variableHover(context: FeatureContext, subject: Subject, position: Position): string {
  return new VariableHover(context, subject).render(position);
}

function rootReason(cause: Cause): string {
  return (cause.root ?? cause).reason;
}

class VariableHover {
  private readonly say: Phrases;
  private readonly held: Held[];
  private readonly items: PossibleItems | undefined;

  constructor(
    private readonly context: FeatureContext,
    private readonly subject: Subject,
  ) {
    this.say = new Phrases(context, subject.evaluation, 'markdown');
    this.held = distinctValues(subject.samples, true);
    this.items = subject.samples.length > 0 ? possibleItems(subject.samples, this.held) : undefined;
  }

  render(position: Position): string {
    const { samples, place, evaluation } = this.subject;
    if (samples.length === 0) {
      const heading = evaluation.cutShort ? 'Evaluation did not get to this line' : 'This line is never reached';
      if (!evaluation.cutShort && evaluation.final.runsInCompilerChecks(place.path)) {
        const checks = 'CMake also reads the toolchain for each compiler check, where the line may run.';
        return `${this.title()} is unknown here.\n\nThe project skips this line: ${this.say.whyNotReached(place)}. ${checks}`;
      }
      return `${this.title()} has no value here.\n\n${heading}: ${this.say.whyNotReached(place)}.`;
    }
    const trace = encodeURIComponent(JSON.stringify([{ textDocument: { uri: this.context.document.uri }, position }]));
    const isOne = this.held.length === 1;
    const given = isOne && this.held[0].alternative.state === 'known' ? givenValueIn(this.say, samples) : undefined;
    const firstSamples = this.held.slice(0, SHOWN_VALUES).map(({ samples: [first] }) => first);
    const paragraphs = [
      given ? this.withSource(given) : this.value(),
      given && this.isUnchanged() ? '' : this.before(),
      ...this.doubts(),
      ...(given ? [given.declaration] : origins(this.say, firstSamples)),
      valueNote(this.say, firstSamples),
      this.call(),
      ...this.notes(),
      link('Trace variable', `command:${TRACE_COMMAND}?${trace}`),
      samples.length > 1 ? link('Show the scopes of one run…', `command:${PICK_RUN_COMMAND}?${trace}`) : '',
    ];
    return paragraphs.filter(Boolean).join('\n\n');
  }

  private title(): string {
    const { name, occurrence } = this.subject;
    const prefix = { variable: '', environment: 'ENV', cache: 'CACHE' }[occurrence.namespace];
    return `**${code(prefix ? `${prefix}{${name}}` : name)}**`;
  }

  // The value.

  private value(): string {
    if (this.items) return `${this.title()} ${this.items.markdown}`;
    return this.held.length === 1 ? this.single(this.held[0].alternative) : this.several();
  }

  private isUnchanged(): boolean {
    return this.subject.samples.every(
      ({ before, namespace, name, value }) => !before || before.value(namespace, name) === value,
    );
  }

  private withSource({ clause }: GivenValue): string {
    const value = this.single(this.held[0].alternative, this.isUnchanged());
    return value.includes('\n')
      ? `${value}\n\n${words.capitalized(clause)}.`
      : `${value.replace(/\.$/, '')}, ${clause}.`;
  }

  private single(alternative: Alternative, isUnchanged = false): string {
    const title = this.title();
    const { before, moment } = this.subject.samples[0];
    const { place, occurrence } = this.subject;
    const is =
      !before || isUnchanged ? 'is' : moment.scope === moment.visit.scope ? 'is now' : 'is now, in the parent scope,';
    if (alternative.state === 'unset') {
      const asText = occurrence.access === 'read' && isCompared(place, occurrence.argument);
      return `${title} ${is} **unset**${asText ? ', so the word itself is compared' : ''}.`;
    }
    if (words.isWhollyUnknown(alternative)) return `${title} ${is} **unknown**.`;
    const text = words.readable(alternative.text);
    if (text === '') return `${title} ${is} set, and **empty**.`;
    const items = splitList(text);
    if (items.length === 1 && text.length <= LONGEST_INLINE && /^\S(?:.*\S)?$/.test(text))
      return `${title} ${is} ${code(text)}`;
    if (items.length === 1) {
      const more =
        text.length > SHOWN_CHARACTERS ? `\n… ${words.count(text.length - SHOWN_CHARACTERS, 'more character')}` : '';
      const lines = text
        .slice(0, SHOWN_CHARACTERS)
        .split(/\r?\n/)
        .map((line) => oneLine(line, SHOWN_CHARACTERS))
        .join('\n');
      return `${title} ${is}\n${codeBlock(text.trim() === text ? lines + more : `"${lines}"${more}`)}`;
    }
    const lines = items
      .slice(0, SHOWN_ITEMS)
      .map((item) => (item.trim() === item && item ? oneLine(item) : `"${oneLine(item)}"`));
    if (items.length > SHOWN_ITEMS) lines.push(`… ${words.count(items.length - SHOWN_ITEMS, 'more item')}`);
    const size = alternative.state === 'known' ? ` of ${words.count(items.length, 'item')}` : '';
    return `${title} ${is} a list${size}\n${codeBlock(lines.join('\n'))}`;
  }

  private several(): string {
    const { held, subject } = this;
    const [first, second] = held.map(({ alternative }) => alternative);
    if (subject.samples.length === 1 && held.length === 2 && first.when.length + second.when.length > 0) {
      const isPlain = ({ when }: Alternative): boolean => when.length > 0 && !this.when(when).includes('NOT');
      const [a, b] =
        first.when.length === 0 || (isPlain(second) && !isPlain(first)) ? [second, first] : [first, second];
      return `${this.title()} is ${inline(a)} if ${this.when(a.when)}, otherwise ${inline(b)}.`;
    }
    const contexts = this.contexts();
    const names = [...new Set(held.map(({ samples }) => samples[0].name))];
    const byName = held.toSorted((a, b) => names.indexOf(a.samples[0].name) - names.indexOf(b.samples[0].name));
    const rows = byName.slice(0, SHOWN_VALUES).map(({ alternative, samples }) => {
      const condition = alternative.when.length > 0 ? ` if ${this.when(alternative.when)}` : '';
      const others = samples.length > 1 ? `, and ${words.count(samples.length - 1, 'more time')}` : '';
      const context = contexts(samples[0]);
      const name = words.readable(samples[0].name);
      return `- ${name === subject.name ? '' : `${code(name)} is `}${inline(alternative)}${condition}${context && ` — ${context}${others}`}`;
    });
    const isEndless = held.length > MOST_VALUES || subject.isPartial;
    if (held.length > SHOWN_VALUES) rows.push(`- … and ${isEndless ? 'many' : held.length - SHOWN_VALUES} more`);
    const number = isEndless ? 'many' : held.length;
    const takes =
      names.length > 1 ? `names ${isEndless ? 'many' : names.length} variables here` : `takes ${number} values here`;
    return `${this.title()} ${subject.samples.length > 1 ? takes : 'is one of'}:\n${[...new Set(rows)].join('\n')}`;
  }

  private when(labels: Alternative['when']): string {
    const texts = labels.map((label) => code(words.conditionText(this.subject.evaluation, label), 80));
    return [...new Set(texts)].join(' and ');
  }

  /** Names a sample by the calls and iterations that not all samples share. */
  private contexts(): (sample: Sample) => string {
    const { samples, evaluation } = this.subject;
    const [first, last] = [samples[0], samples.at(-1)!].map(({ moment }) => words.surroundings(moment.visit));
    const shared = new Set(first.filter((visit) => last.includes(visit)));
    const name = (visit: RecordedVisit): string => {
      const text = words.surroundingName(evaluation, visit);
      return visit.iteration > 0 ? plain(text) : `${code(text)} at ${this.say.place(placeOf(visit))}`;
    };
    return ({ moment }) => {
      const own = words.surroundings(moment.visit).filter((visit) => !shared.has(visit));
      return (own.length > 2 ? [own[0], own.at(-1)!] : own).map(name).join(' in ');
    };
  }

  private before(): string {
    const earlier = this.subject.samples.flatMap(({ before, ...sample }) =>
      before ? [{ ...sample, before, moment: before, value: before.value(sample.namespace, sample.name) }] : [],
    );
    const change =
      earlier.length === 1 && this.items
        ? changeBetween(earlier[0].moment, earlier[0].value, this.subject.samples[0].value)
        : undefined;
    if (change) return `This line changes it by ${code(change)}.`;
    const values = [...new Set(distinctValues(earlier).map(({ alternative }) => inline(alternative)))];
    if (values.length === 0) return '';
    return `Before this line: ${values.slice(0, 3).join(' or ')}${values.length > 3 ? ' or others' : ''}.`;
  }

  // What is not certain.

  private doubts(): string[] {
    const { samples, evaluation } = this.subject;
    const unknown =
      this.items?.unknown ??
      this.held
        .filter(({ alternative }) => alternative.state === 'unknown')
        .map(({ alternative }) => alternative.causes[0]);
    const isSaid = (cause: Cause): boolean => unknown.some((other) => rootReason(other) === rootReason(cause));
    const undecided = this.items?.undecided ?? this.held.flatMap(({ alternative }) => alternative.causes);
    const open = undecided.filter((cause) => !isSaid(cause));
    const onlyMaybe = samples.every(({ moment }) => moment.visit.conditional);
    const { visit } = samples[0].moment;
    const afterError = onlyMaybe && evaluation.stoppedAt && evaluation.stoppedAt.start <= visit.start;
    const guard = onlyMaybe && !afterError ? visit.guard : undefined;
    const label = guard?.labels[guard.option];
    const list = (causes: readonly Cause[]): string => this.say.causes(causes);
    const whyUndecided = (cause: Cause): string =>
      [...unknown, ...(this.held.length > 1 ? open : [])].includes(cause) ? ' too' : ` because ${list([cause])}`;
    const causes = [...unknown, ...undecided, ...(guard ? [guard.decision.cause] : [])];
    return [
      unknown.length > 0 ? `Unknown because ${list(unknown)}.` : '',
      open.length > 0 && (this.held.length > 1 || this.items) ? `Undecided because ${list(open)}.` : '',
      afterError
        ? `CMake stops before this line, at ${this.say.visit(evaluation.stoppedAt)}. This is the value if it went on.`
        : '',
      guard
        ? `This line ${label ? `runs only if ${this.when([label])}` : 'may not run'}, which is undecided${whyUndecided(guard.decision.cause)}.`
        : '',
      whatWouldSettle(this.context, evaluation, causes),
      evaluation.cutShort ? `**Incomplete:** ${plain(evaluation.cutShort.reason)}.` : '',
    ];
  }

  /** Where one value is all that a function's or macro's line ever has, the call that gave it. */
  private call(): string {
    const { samples, evaluation } = this.subject;
    const { visit } = samples[0].moment;
    const call = words.surroundings(visit).find(({ iteration }) => iteration === 0);
    if (this.held.length > 1) return '';
    if (samples.length > 1) return `The same in all ${samples.length.toLocaleString('en')} runs of this line.`;
    if (!call || (visit.frame.kind !== 'function' && visit.frame.kind !== 'macro')) return '';
    return `In the call ${code(words.surroundingName(evaluation, call))} at ${this.say.place(placeOf(call))}.`;
  }

  private notes(): string[] {
    const { evaluation, samples } = this.subject;
    const { configuration } = evaluation;
    const mayRunAgain = !evaluation.isFinished && samples[0].moment.visit.frame.kind !== 'directory';
    const mentions = (text: string): boolean => this.held.some(({ alternative }) => alternative.text.includes(text));
    const isGuess =
      configuration.kind === 'project' && !configuration.buildDirectorySource && mentions(configuration.buildDirectory);
    return [
      mentions('$<')
        ? 'Generator expressions stay as text here. CMake evaluates them later, when it generates the build system.'
        : '',
      mayRunAgain
        ? 'Evaluation is still going on. If your edit makes this line run more often, there will be more values.'
        : '',
      isGuess ? `No build folder is chosen, so this assumes ${code(fromBytes(configuration.buildDirectory))}.` : '',
    ];
  }
}
