/** `cmakeLens/trace`: how a value came to be, with the writes that did not arrive. */
import type { Position } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { defaultOf, initialBehind } from '../analysis/given-values';
import { Moment } from '../analysis/moment';
import { occurrencesIn } from '../analysis/occurrences';
import { isWrite, type CommandInFile, type Sample } from '../analysis/samples';
import { sourceName } from '../analysis/sources';
import { recorded, type RecordedVisit } from '../analysis/visit';
import { arrivingWrites, type Write, writesOf } from '../analysis/writes';
import type { Binding } from '../interpreter/bindings';
import { fromBytes } from '../interpreter/bytes';
import { hasUnknown } from '../interpreter/unknown';
import type { Row, RowKind, TraceAnswer } from '../protocol';
import { type Namespace, parseTemplate } from '../syntax/references';
import { type FeatureContext, locationOf } from './context';
import { comesFrom, environmentOrigin, setBy, sourceOf } from './given';
import { briefOrItems, changeBetween } from './list-changes';
import { oneLine } from './markdown';
import { Phrases, placeOf } from './phrases';
import { runOf } from './run-of-line';
import { distinctValues, type Subject, subjectAt } from './subject';
import * as words from './wording';

const SHOWN_VALUES = 10;
const SHOWN_WRITES = 100;
const SHOWN_OTHERS = 10;
const SHOWN_CALLS = 20;

export function traceAt(context: FeatureContext, position: Position): TraceAnswer | null {
  const subject = subjectAt(context, position);
  return subject ? trace(context, subject) : null;
}

export function trace(context: FeatureContext, subject: Subject): TraceAnswer {
  return { name: subject.name, rows: new Tracer(context, subject).rows() };
}

interface TracedWrite extends Write {
  /** It left a given value in the cache entry. */
  readonly keeps?: boolean;
  /** What another source gave in its place, before any command ran. */
  readonly replacement?: Binding;
}

class Tracer {
  private readonly evaluation: Evaluation;
  private readonly say: Phrases;

  constructor(
    private readonly context: FeatureContext,
    private readonly subject: Subject,
  ) {
    this.evaluation = subject.evaluation;
    this.say = new Phrases(context, subject.evaluation, 'text');
  }

  rows(): Row[] {
    const { samples, place, name } = this.subject;
    if (samples.length === 0)
      return [
        this.row('unknown', `${name} has no value here`, `never reached: ${this.say.whyNotReached(place)}`, place),
      ];
    const distinct = [...new Set(distinctValues(samples, true).map((held) => held.samples[0]))].slice(0, SHOWN_VALUES);
    return distinct.map((sample, index) => {
      const { moment, value } = sample;
      const [around] = distinct.length > 1 ? words.surroundings(moment.visit) : [];
      const description = `at ${this.say.place(place)}${around ? `, in ${words.surroundingName(this.evaluation, around)}` : ''}`;
      const row = this.row(
        'value',
        `${words.readable(sample.name)} = ${briefOrItems(moment, value, 200)}`,
        description,
        place,
      );
      return {
        ...row,
        run: runOf(this.context, moment),
        children: this.history(sample),
        ...(index === 0 && { expanded: true }),
      };
    });
  }

  private history({ moment, namespace, name, value, isPasted }: Sample): Row[] {
    const causes = moment.alternatives(value).flatMap((alternative) => alternative.causes);
    const roots = causes.map((cause) =>
      cause.root && causes.some(({ reason }) => reason === cause.root!.reason) ? cause.root : cause,
    );
    const doubts = [...new Set(roots.map(({ reason }) => reason))].slice(0, SHOWN_OTHERS).map((reason) => {
      const same = roots.filter((cause) => cause.reason === reason);
      return this.row(
        'unknown',
        'Not known',
        `because ${this.say.causes(same)}`,
        same[0].origin && placeOf(same[0].origin),
      );
    });
    if (isPasted) return [...this.callStack(moment.visit), ...doubts];
    if (hasUnknown(name)) return doubts;
    const writes = writesOf(moment, namespace, name);
    const earlier = this.withKeptValues(
      name,
      writes.filter(({ fate }) => fate !== 'later'),
    );
    const later = writes.filter(({ fate }) => fate === 'later');
    const leftOut = earlier.length - SHOWN_WRITES;
    const rows = [
      ...(leftOut > 0 ? [this.row('group', `${words.count(leftOut, 'earlier write')} left out`, '')] : []),
      ...withoutRepeats(earlier.slice(-SHOWN_WRITES).map((write) => [write.visit, this.write(moment, name, write)])),
      ...this.skippedSearches(moment, namespace, name),
      ...doubts,
      ...this.idleWrites(namespace, name, writes),
      ...later.slice(0, SHOWN_OTHERS).map((write) => this.write(moment, name, write)),
    ];
    if (rows.length > 0) return rows;
    const origin = namespace === 'environment' ? environmentOrigin(moment, name, value !== undefined) : undefined;
    return [this.row('group', origin ?? 'Nothing sets it', '')];
  }

  /** A given value, and each write that only keeps it, share the fate of the last of them. */
  private withKeptValues(name: string, writes: readonly Write[]): TracedWrite[] {
    const initials = writes.map(({ binding }) => initialBehind(this.evaluation, name, [binding]));
    return writes.map((write, index) => {
      const initial = initials[index];
      if (!initial) return write;
      const next = write.visit ? undefined : writes.slice(index + 1).find(({ namespace }) => namespace === 'cache');
      const { fate } = writes[initials.lastIndexOf(initial)];
      return { ...write, fate, keeps: write.visit !== undefined, replacement: next?.visit ? undefined : next?.binding };
    });
  }

  /** Describes a command that left a given value in its entry. */
  private keeping(moment: Moment, name: string, visit: RecordedVisit): string {
    const declared = defaultOf(this.evaluation, name);
    if (declared?.visit !== visit) return 'leaves the value as it was given';
    return `declares the cache entry${declared.value === undefined ? '' : `, whose default is ${words.brief(moment, declared.value)}`}`;
  }

  private write(reading: Moment, name: string, write: TracedWrite): Row {
    const { binding, visit, fate, namespace, time, keeps, replacement } = write;
    const { evaluation } = this;
    const moment = new Moment(evaluation, visit ?? reading.visit, time + 1);
    const scope = words.scopeName(evaluation, binding.scope);
    const before =
      visit && !keeps
        ? new Moment(evaluation, visit, time).from(namespace === 'variable' ? binding.scope : visit.scope)
        : undefined;
    const change = changeBetween(moment, before?.binding(namespace, name)?.value, binding.value);
    const value = change ?? words.brief(moment, binding.value);
    const verb = binding.value === undefined ? 'unset' : 'set';
    const fates = {
      arrives: `${verb} in ${scope}`,
      // After `+ item`, "changed since" would suggest that the item is gone. The next rows say what became of it.
      overwritten: `${verb} in ${scope}${change ? '' : ', and changed since'}`,
      hidden: `${verb} in ${scope}, but hidden here by a ${namespace === 'cache' ? 'normal variable' : 'variable of an inner scope'}`,
      'scope-ended': `${verb} in ${scope}, whose scope ended`,
      'went-to-parent': `${verb} in ${scope} only: the scope that uses PARENT_SCOPE keeps its own value`,
      'other-branch': `${verb} in another branch of an undecided condition`,
      later: `${verb} in ${scope}, but only after this line`,
    };
    const isLost = fate !== 'arrives' && fate !== 'overwritten';
    const kind = isLost
      ? 'lost-write'
      : binding.value === undefined
        ? 'unset'
        : namespace === 'cache'
          ? 'cache-write'
          : 'write';
    if (!visit) {
      const outcome = replacement
        ? `${replacement.value === binding.value ? 'given again' : 'replaced'} by ${sourceName(sourceOf(moment, name, replacement))}`
        : fates[fate];
      return this.row(kind, `${value} ${setBy(sourceOf(moment, name, binding))}`, outcome);
    }
    const label = `${value} ${keeps ? 'kept by' : 'by'} ${how(visit, binding.scope !== visit.scope)}${visit.conditional ? ', perhaps' : ''}`;
    const outcome = keeps ? this.keeping(moment, name, visit) : fates[fate];
    const guard = visit.conditional ? visit.guard?.labels[visit.guard.option] : undefined;
    const condition = guard && !isLost ? `, only if ${oneLine(words.conditionText(evaluation, guard), 60)}` : '';
    const description = `${outcome}${condition} · ${words.visitName(evaluation, visit)}`;
    const row = { ...this.row(kind, label, description, placeOf(visit)), run: runOf(this.context, moment) };
    const children = [...this.inputs(visit), ...this.callStack(visit)];
    return children.length === 0 ? row : { ...row, children, ...(fate === 'arrives' && { expanded: true }) };
  }

  /** The variables that a writing command read, each leading to its own last write. */
  private inputs(visit: RecordedVisit): Row[] {
    const moment = this.evaluation.before(visit);
    const references = visit.call.args.flatMap(({ text, delimiter }) =>
      delimiter === 'bracket' ? [] : parseTemplate(text).references,
    );
    const rows = new Map<string, Row>();
    for (const reference of references.slice(0, SHOWN_OTHERS)) {
      const name = moment.expand(reference.name, 1);
      const writes = hasUnknown(name) ? [] : arrivingWrites(moment, reference.namespace, name);
      const origin = recorded(writes[0]?.origin);
      const given = initialBehind(this.evaluation, name, writes);
      const from = given
        ? comesFrom(sourceOf(moment, name, given))
        : origin && `from ${words.visitName(this.evaluation, origin)}`;
      const label = `reads ${words.readable(name)} = ${words.brief(moment, moment.reference(reference))}`;
      rows.set(name, this.row('variable', label, from ?? '', placeOf(origin ?? visit)));
    }
    return [...rows.values()];
  }

  private callStack(visit: RecordedVisit): Row[] {
    return words
      .surroundings(visit)
      .slice(0, SHOWN_CALLS)
      .map((around) =>
        this.row(
          'call',
          `in ${words.surroundingName(this.evaluation, around)}`,
          words.visitName(this.evaluation, around),
          placeOf(around),
        ),
      );
  }

  /** The searches for the variable that did not take place, because it already had a result. */
  private skippedSearches(reading: Moment, namespace: Namespace, name: string): Row[] {
    const records = namespace === 'environment' ? [] : this.evaluation.searches.all();
    const visits = records
      .filter((record) => record.kind === 'item' && record.skipped && record.variable === name)
      .map(({ visit }) => recorded(visit)!)
      .filter(({ start }) => start < reading.time);
    return [...new Set(visits)].slice(0, SHOWN_OTHERS).map((visit) => {
      const isCached = this.evaluation.before(visit).binding('variable', name)?.value === undefined;
      const why = `did not search, because ${isCached ? 'the cache' : 'the variable'} already had a result`;
      const row = this.row(
        'lost-write',
        words.commandText(visit.call.node),
        `${why} · ${words.visitName(this.evaluation, visit)}`,
        placeOf(visit),
      );
      const children = this.callStack(visit);
      return children.length > 0 ? { ...row, children } : row;
    });
  }

  /** Commands of the project that name the variable as their output, but did not run or changed nothing. */
  private idleWrites(namespace: Namespace, name: string, writes: readonly Write[]): Row[] {
    const { evaluation } = this;
    const text = fromBytes(name);
    const effective = new Set(writes.map(({ visit }) => visit?.call.node));
    const rows: Row[] = [];
    for (const { path, tree } of evaluation.listFiles()) {
      if (evaluation.isCMakesOwn(path) || !tree.text.includes(text)) continue;
      for (const node of tree.nodes) {
        if (node.kind !== 'command' || effective.has(node) || rows.length >= SHOWN_WRITES) continue;
        if (!node.args.some((argument) => argument.text.includes(text))) continue;
        const occurrence = occurrencesIn(tree, node).find((each) => isWrite(each) && each.name === text);
        if (!occurrence || (occurrence.namespace === 'environment') !== (namespace === 'environment')) continue;
        const place = { path, tree, node };
        const hasRun = evaluation.visitsOf(path, node).length > 0;
        if (hasRun && (occurrence.access !== 'cache' || node.lowerName.startsWith('find_'))) continue;
        const declared = hasRun ? defaultOf(evaluation, name) : undefined;
        const unused =
          declared?.visit.call.node === node && declared.value !== undefined
            ? `; its default is ${words.brief(evaluation.before(declared.visit), declared.value)}`
            : '';
        const why = hasRun
          ? `changed nothing, because the variable was already there${unused}`
          : `not run: ${this.say.whyNotReached(place)}`;
        rows.push(this.row('lost-write', words.commandText(node), `${why} · ${this.say.place(place)}`, place));
      }
    }
    const children = rows.splice(SHOWN_OTHERS);
    if (children.length === 0) return rows;
    const more = `${rows.length + children.length < SHOWN_WRITES ? '' : 'At least '}${words.count(children.length, 'more command')}`;
    return [...rows, { ...this.row('group', more, 'not run, or without effect'), children }];
  }

  private row(kind: RowKind, label: string, description: string, place?: CommandInFile): Row {
    const location = place && locationOf(this.context, place.path, place.node);
    return { kind, label, description, tooltip: `${label}\n${description}`.trim(), ...(location && { location }) };
  }
}

/** A command that ran once for each possibility of its arguments may have made the same change each time. */
function withoutRepeats(rows: ReadonlyArray<readonly [visit: RecordedVisit | undefined, row: Row]>): Row[] {
  const repeats = ([visit, { label }]: (typeof rows)[number], index: number): boolean =>
    visit !== undefined && visit === rows[index + 1]?.[0] && label === rows[index + 1][1].label;
  return rows.filter((row, index) => !repeats(row, index)).map(([, row]) => row);
}

/** The command, with the word that sent its write to another scope. */
function how({ call: { node } }: RecordedVisit, elsewhere: boolean): string {
  const keyword = node.args.find(({ text }) => /^(?:PARENT_SCOPE|PROPAGATE|CACHE)$/.test(text))?.text;
  return `${node.name}(${keyword && (elsewhere || keyword === 'PROPAGATE') ? keyword : ''})`;
}
