/** Lists what an evaluation came to, as plain data that can be compared with that of another. */
import type { Location } from 'vscode-languageserver-types';
import type { Evaluation } from '../../analysis/evaluation';
import { compareVisits } from '../../analysis/lint/order';
import type { RecordedVisit } from '../../analysis/visit';
import type { TargetDescription } from '../../generate/description';
import type { Item } from '../../generate/items';
import { fromBytes } from '../../interpreter/bytes';
import { isError } from '../../interpreter/messages';
import { hasUnknown } from '../../interpreter/unknown';
import { isOn } from '../../interpreter/values';
import { type FeatureContext, locationOf } from '../context';
import { usersVisit } from '../phrases';
import { options } from '../what-if/options';
import { readable } from '../wording';

export interface Fact {
  readonly text: string;
  /** Set if it holds on only some undecided paths, or is partly unknown. It completes "That is not known because". */
  readonly doubt?: string;
  readonly location?: Location;
}

export interface FactList {
  readonly facts: readonly Fact[];
  /** Why the list may have further items. */
  readonly unknown?: string;
}

export const TARGET_PARTS = [
  'sources',
  'definitions',
  'includeDirectories',
  'flags',
  'libraries',
  'linkOptions',
] as const;
export type TargetPart = (typeof TARGET_PARTS)[number];
export const PROJECT_PARTS = ['options', 'packages', 'messages', 'problems'] as const;
export type ProjectPart = (typeof PROJECT_PARTS)[number];

export interface TargetFacts extends Fact {
  readonly type: string;
  readonly parts: Readonly<Record<TargetPart, FactList>>;
}

export interface ProjectFacts {
  readonly targets: readonly TargetFacts[];
  readonly parts: Readonly<Record<ProjectPart, FactList>>;
  /** Why evaluation ended early, if it did. */
  readonly incomplete: string | undefined;
}

/** The modes of `message()` that print by default and are no problem. Without a mode it is a notice. */
const PRINTED_MODE = /^(?:NOTICE|STATUS|CHECK_(?:START|PASS|FAIL))$/;
const OTHER_MODE = /^(?:FATAL_ERROR|SEND_ERROR|WARNING|AUTHOR_WARNING|DEPRECATION|VERBOSE|DEBUG|TRACE|CONFIGURE_LOG)$/;

export function factsOf(context: FeatureContext, evaluation: Evaluation): ProjectFacts {
  const collector = new Collector({ ...context, evaluation }, evaluation);
  return {
    targets: evaluation.final
      .targetDescriptions()
      .all()
      .map((description) => collector.target(description)),
    parts: {
      options: { facts: collector.options() },
      packages: { facts: collector.packages() },
      messages: { facts: collector.messages() },
      problems: { facts: collector.problems() },
    },
    incomplete: evaluation.cutShort?.reason,
  };
}

class Collector {
  constructor(
    private readonly context: FeatureContext,
    private readonly evaluation: Evaluation,
  ) {}

  target({
    target,
    name,
    type,
    conditional,
    sources,
    compile,
    links,
    linkOptions,
    dependencies,
    interface: given,
  }: TargetDescription): TargetFacts {
    const { call } = target.origin;
    const isInterface = type === 'INTERFACE_LIBRARY';
    const compiled = (
      pick: (group: (typeof compile)[number]) => readonly Item[],
      passedOn: readonly Item[],
    ): FactList => this.list(isInterface ? passedOn : compile.flatMap(pick), (value) => value);
    return {
      text: this.shown(name),
      type,
      doubt: conditional && readable(conditional),
      location: call && locationOf(this.context, call.file.path, call.node),
      parts: {
        sources: this.list(sources, ({ path, exists, generated }) =>
          exists === false && !generated ? `${path} (does not exist)` : path,
        ),
        definitions: compiled((group) => group.definitions, given.definitions),
        includeDirectories: compiled((group) => group.includeDirectories, given.includeDirectories),
        flags: compiled((group) => group.flags, given.options),
        // A static library is not linked, and passes its libraries on.
        libraries: /^(?:STATIC|OBJECT|INTERFACE)_LIBRARY$/.test(type)
          ? this.list(dependencies, (each) => each.name)
          : this.list(links, (value) => value),
        linkOptions: this.list(linkOptions, (value) => value),
      },
    };
  }

  options(): Fact[] {
    return (options(this.context)?.options ?? [])
      .filter(
        ({ group, type, isWhatIf }) => isWhatIf || group === 'project' || (group === 'advanced' && type === 'BOOL'),
      )
      .map(({ name, value = '‹unknown›', isOn: isSet, unknown, location }) => ({
        text: `${name}=${isSet === undefined ? this.withoutFolders(value, fromBytes) : isSet ? 'ON' : 'OFF'}`,
        doubt: unknown,
        location,
      }));
  }

  /** Each package that the project looks for, with the result where that is known. */
  packages(): Fact[] {
    return this.visitsOf('find_package').map((visit) => {
      const name = this.evaluation.before(visit).arguments()[0]?.value ?? '';
      const after = this.evaluation.after(visit);
      const found = [name, name.toUpperCase()].map((each) => after.value('variable', `${each}_FOUND`)).find(Boolean);
      const results = new Set(
        after.alternatives(found).map(({ state, text }) => (state === 'unknown' ? undefined : isOn(text))),
      );
      const [result] = results;
      const outcome = results.size > 1 || result === undefined ? '' : result ? ' (found)' : ' (not found)';
      return this.at(visit, name + outcome);
    });
  }

  messages(): Fact[] {
    return this.visitsOf('message').flatMap((visit) => {
      const args = this.evaluation
        .before(visit)
        .arguments()
        .map(({ value }) => value);
      // A warning or an error that is certain is among the problems.
      const isPossibleProblem = visit.conditional && /ERROR$|WARNING$/.test(args[0] ?? '');
      if (OTHER_MODE.test(args[0] ?? '') && !isPossibleProblem) return [];
      const text = (
        PRINTED_MODE.test(args[0] ?? '') ? args.slice(1) : isPossibleProblem ? [`${args[0]}: `, ...args.slice(1)] : args
      ).join('');
      return text.trim() === '' ? [] : this.at(visit, text.trim());
    });
  }

  problems(): Fact[] {
    return this.evaluation.problems.map(({ problem, visit }) => ({
      text: `${isError(problem.kind) ? 'error' : 'warning'}: ${this.shown(problem.text.trim())}`,
      location: visit && this.locate(visit),
    }));
  }

  /** In the project's own files, in the order in which they ran. */
  private visitsOf(command: string): RecordedVisit[] {
    const { evaluation } = this;
    return evaluation
      .listFiles()
      .filter(({ path }) => !evaluation.isCMakesOwn(path))
      .flatMap(({ path, tree }) =>
        tree.nodes.flatMap((node) =>
          node.kind === 'command' && node.lowerName === command ? evaluation.visitsOf(path, node) : [],
        ),
      )
      .sort(compareVisits);
  }

  private at(visit: RecordedVisit, raw: string): Fact {
    const moment = this.evaluation.before(visit);
    const text = moment.certain(raw) ?? raw;
    const partly = hasUnknown(text) ? moment.alternatives(raw).flatMap(({ causes }) => causes)[0]?.reason : undefined;
    const doubt =
      partly ??
      (visit.conditional ? (visit.guard?.decision.cause.reason ?? 'CMake stops at an error before it') : undefined);
    return { text: this.shown(text), doubt: doubt && readable(doubt), location: this.locate(visit) };
  }

  private locate(visit: RecordedVisit): Location | undefined {
    const { file, node } = usersVisit(this.evaluation, visit).call;
    return locationOf(this.context, file.path, node);
  }

  private list<Value>(items: ReadonlyArray<Item<Value>>, textOf: (value: Value) => string): FactList {
    const facts = items.flatMap((item): Fact[] => {
      if (item.unknown !== undefined) return [];
      const call = item.steps
        .map(({ origin }) => origin?.call)
        .find((each) => each && !this.evaluation.isCMakesOwn(each.file.path));
      const location = call && locationOf(this.context, call.file.path, call.node);
      return [
        { text: this.shown(textOf(item.value)), doubt: item.conditional && readable(item.conditional), location },
      ];
    });
    const unknown = items.find((item) => item.unknown !== undefined)?.unknown;
    return { facts, unknown: unknown && readable(unknown) };
  }

  private shown(raw: string): string {
    return readable(this.withoutFolders(raw, (path) => path));
  }

  /** Two configurations may have different build folders, and that is no difference to tell of. */
  private withoutFolders(text: string, encode: (bytes: string) => string): string {
    const { root, buildDirectory } = this.evaluation.configuration;
    const whole = (path: string): RegExp =>
      new RegExp(`${encode(path).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}(?![\\w.-])`, 'g');
    const named = buildDirectory === root ? text : text.replace(whole(buildDirectory), '<build>');
    return named.replace(whole(root), '<source>').replace(/^<source>\//, '');
  }
}
