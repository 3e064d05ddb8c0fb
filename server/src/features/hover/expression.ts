/** The value of one level of a generator expression, for each configuration, language and target where it differs. */
import type { Moment } from '../../analysis/moment';
import type { CommandInFile } from '../../analysis/samples';
import type { ExpressionContext } from '../../generate/expressions/context';
import { evaluateExpressions } from '../../generate/expressions/evaluate';
import { targetQueries } from '../../generate/target-queries';
import { lowerCase, toBytes } from '../../interpreter/bytes';
import { isError } from '../../interpreter/messages';
import { enabledLanguages } from '../../project/languages';
import type { Target } from '../../project/model/target';
import { parseTemplate } from '../../syntax/references';
import { code } from '../markdown';
import type { Phrases } from '../phrases';
import { knownConfiguration } from '../targets/identity';
import { languageName } from '../targets/settings';
import { count, readable } from '../wording';
import { type ExpressionUse, usesAt } from './expression-uses';
import { bulletList, eitherOf, inLine } from './lists';

const USUAL_CONFIGURATIONS = ['Debug', 'Release', 'RelWithDebInfo', 'MinSizeRel'];
const ONLY_TEXT = '`message()` prints a generator expression as text. This is what it gives where CMake evaluates it.';
/** The expressions whose value belongs to the target that is being built. */
const ASKS_ABOUT_HEAD = /\$<(?:TARGET_PROPERTY:[^,>]*>|TARGET_POLICY|COMPILE_FEATURES|LINK_LANG)/;
const EXAMINED_RUNS = 12;
const SHOWN_ROWS = 10;

/** The value in one situation. */
interface Case {
  readonly configuration: string;
  readonly language: string | undefined;
  readonly head: Target | undefined;
  /** In Markdown. */
  readonly value: string;
  readonly failed: boolean;
}

const DIMENSIONS = ['head', 'language', 'configuration'] as const;
type Dimension = (typeof DIMENSIONS)[number];

/** `written` is the expression's source text, in the argument at `index`. */
export function expressionValue(say: Phrases, place: CommandInFile, index: number, written: string): string {
  const { evaluation } = say;
  if (evaluation.configuration.kind !== 'project') return '';
  const visits = evaluation.visitsOf(place.path, place.node);
  if (visits.length === 0) return `This line is never reached: ${say.whyNotReached(place)}.`;
  const bytes = toBytes(written);
  const texts = visits.slice(0, EXAMINED_RUNS).map((visit) => {
    const moment = evaluation.before(visit);
    const text = place.node.args[index].delimiter === 'bracket' ? bytes : moment.expand(parseTemplate(bytes).parts);
    const needsHead = ASKS_ABOUT_HEAD.test(text);
    const uses = usesAt(moment, index, needsHead);
    if (uses.length === 0) return 'Its value depends on the target that links this one, and none here does.';
    return describe(say, new ExpressionCases(say, moment, text).of(uses), needsHead);
  });
  const distinct = [...new Set(texts)];
  if (place.node.lowerName === 'message') distinct[0] = `${ONLY_TEXT}\n\n${distinct[0]}`;
  if (distinct.length === 1 && visits.length <= EXAMINED_RUNS) return distinct[0];
  const runs = `This line runs ${count(visits.length, 'time')}. The first ${distinct.length > 1 ? 'results' : 'result'}:`;
  return [runs, ...distinct.slice(0, 3)].join('\n\n');
}

class ExpressionCases {
  constructor(
    private readonly say: Phrases,
    private readonly moment: Moment,
    private readonly text: string,
  ) {}

  /** Those of the first use that gives no error, or else those of the likeliest. */
  of(uses: readonly ExpressionUse[]): Case[] {
    let likeliest: Case[] | undefined;
    for (const { heads, property } of uses) {
      const cases = heads.flatMap((head) =>
        this.configurations().flatMap((configuration) =>
          this.languages(head, property, configuration).map((language) =>
            this.evaluate(head, property, configuration, language),
          ),
        ),
      );
      if (!cases.some(({ failed }) => failed)) return cases;
      likeliest ??= cases;
    }
    return likeliest!;
  }

  /** The current one first. With a single build type, also the usual ones and those that the text names. */
  private configurations(): string[] {
    const { generation } = this.say.evaluation.final;
    const { config, configurations } = this.say.evaluation.final.targetDescriptions();
    const named = [...this.text.matchAll(/\$<CONFIG:([\w,]+)>/g)].flatMap(([, list]) =>
      list.split(',').filter(Boolean),
    );
    const all = [config, ...configurations, ...(generation.isMultiConfig ? [] : [...USUAL_CONFIGURATIONS, ...named])];
    return all.filter((each, at) => all.findIndex((other) => lowerCase(other) === lowerCase(each)) === at);
  }

  private languages(
    head: Target | undefined,
    property: string | undefined,
    configuration: string,
  ): Array<string | undefined> {
    const { final } = this.say.evaluation;
    const { generation } = final;
    const enabled = (): string[] =>
      generation
        .outcomes(() => enabledLanguages(generation.cmake))
        .values.flatMap((all) => all.filter((each) => !/^(?:NONE|RC)$/.test(each)));
    let languages: readonly string[] = [];
    if (head && /LINK_/.test(property ?? '')) {
      const context = this.contextFor(head, undefined, configuration, undefined);
      languages = generation.outcomes(() => context.targets.linkLanguage(head, context)).values.filter(Boolean);
      if (languages.length === 0) languages = enabled();
    } else if (
      /COMPILE_(?:OPTIONS|DEFINITIONS)|INCLUDE_DIRECTORIES|PRECOMPILE_HEADERS/.test(property ?? '') ||
      this.isGeneratedFile
    ) {
      // Its users may be in other languages than the target itself.
      languages = enabled();
    }
    return languages.length > 0 ? [...new Set(languages)] : [undefined];
  }

  private get isGeneratedFile(): boolean {
    return this.moment.visit.call.node.lowerName === 'file';
  }

  private contextFor(
    head: Target | undefined,
    property: string | undefined,
    configuration: string,
    language: string | undefined,
  ): ExpressionContext {
    const { generation } = this.say.evaluation.final;
    const { moment } = this;
    const binary = moment.certain(moment.value('variable', 'CMAKE_CURRENT_BINARY_DIR'));
    const [own] = generation.outcomes(() => (binary ? generation.project.findDirectory(binary) : undefined)).values;
    return {
      cmake: generation.cmake,
      targets: targetQueries(head ? generation.onPathOf(head) : generation),
      directory: own ?? head?.owner ?? generation.top,
      configuration,
      head,
      language,
      property: property === undefined ? undefined : { target: head, name: property, usage: 'link' },
    };
  }

  private evaluate(
    head: Target | undefined,
    property: string | undefined,
    configuration: string,
    language: string | undefined,
  ): Case {
    const { generation } = this.say.evaluation.final;
    const errors: string[] = [];
    const context: ExpressionContext = {
      ...this.contextFor(head, property, configuration, language),
      report: ({ kind, text }) => void (isError(kind) && errors.push(text)),
    };
    const raw = generation.assuming(() => evaluateExpressions(this.text, context));
    const failed = errors.length > 0;
    const reason = errors[0]?.replace(/^Error evaluating generator expression:\n.*\n/, '').replace(/\s+/g, ' ');
    const value = failed ? `an **error** (${this.say.text(readable(reason).replace(/\.$/, ''))})` : this.inWords(raw);
    return { configuration, language, head, value, failed };
  }

  private inWords(raw: string): string {
    const { say } = this;
    const alternatives = this.moment.alternatives(raw);
    const [cause] = alternatives.flatMap(({ causes }) => causes);
    return eitherOf(say.evaluation, alternatives) + (cause ? `, since ${say.cause(cause)}` : '');
  }
}

/** Whether two cases that are alike in all else have different values. */
function dependsOn(cases: readonly Case[], dimension: Dimension): boolean {
  const others = DIMENSIONS.filter((each) => each !== dimension);
  return cases.some((a) => cases.some((b) => a.value !== b.value && others.every((each) => a[each] === b[each])));
}

function labelOf(each: Case, dimension: Dimension): string {
  if (dimension === 'head') return code(readable(each.head?.name ?? ''));
  if (dimension === 'language') return code(languageName(readable(each.language ?? '')));
  return each.configuration === '' ? 'no build type' : code(readable(each.configuration));
}

function describe({ evaluation }: Phrases, cases: readonly Case[], needsHead: boolean): string {
  if (cases.every(({ value }) => value === cases[0].value)) {
    const heads = cases.filter(({ head }) => needsHead && head).map((each) => labelOf(each, 'head'));
    return `Its value is ${cases[0].value}${heads.length > 0 ? `, for ${inLine(heads, 6)}` : ''}.`;
  }
  const { config } = evaluation.final.targetDescriptions();
  const isConfigKnown = knownConfiguration(evaluation) !== undefined;
  const found = DIMENSIONS.filter((dimension) => dependsOn(cases, dimension));
  // A target's link language goes with the target, so neither changes alone.
  const varying = found.length > 0 ? found : (['head'] as const);
  const [last, leading] = [varying.at(-1)!, varying.slice(0, -1)];
  const rows = new Map<string, string[]>();
  for (const each of cases) {
    const key = `${each.value} for ${leading.map((dimension) => `${labelOf(each, dimension)} with `).join('')}`;
    rows.set(key, [...(rows.get(key) ?? []), labelOf(each, last)]);
  }
  const current = cases.filter(({ configuration }) => configuration === config);
  const isOneHere = isConfigKnown && current.every(({ value }) => value === current[0].value);
  const here = labelOf(current[0], 'configuration');
  const names = varying.map((dimension) => (dimension === 'head' ? 'target' : dimension)).join(' and ');
  const heading = isOneHere
    ? `Its value here is ${current[0].value}, with ${here}. By ${names}:`
    : `Its value depends on the ${names}${last === 'configuration' && isConfigKnown ? `, which here is ${here}` : ''}:`;
  return bulletList(
    heading,
    [...rows].map(([key, labels]) => key + inLine(labels, 6)),
    SHOWN_ROWS,
  );
}
