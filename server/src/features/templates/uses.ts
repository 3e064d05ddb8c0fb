/** The runs of `configure_file()` that fill in a template. */
import type { Evaluation } from '../../analysis/evaluation';
import type { Moment } from '../../analysis/moment';
import type { RecordedVisit } from '../../analysis/visit';
import { Template, type TemplateValues } from '../../commands/data/configure-text';
import { PlainError } from '../../interpreter/errors';
import { collapsePath, fileNameOf, joinPath } from '../../interpreter/paths';
import { Undecided } from '../../interpreter/unknown';
import { compareVersions, isOff } from '../../interpreter/values';
import { commandsOf } from '../../syntax/lookup';
import type { FeatureContext } from '../context';
import { isSameFile, projectsNear } from '../projects';
import { readable } from '../wording';

/** Any character above the bytes is shown as an unknown part. */
const UNKNOWN = '\u0100';

export interface TemplateUse {
  /** Just before the command ran. */
  readonly moment: Moment;
  readonly input: string;
  /** It may hold placeholders. */
  readonly output: string;
  readonly copyOnly: boolean;
  readonly atOnly: boolean;
  readonly escapeQuotes: boolean;
}

const usesByEvaluation = new WeakMap<Evaluation, TemplateUse[]>();

/** In the order in which they ran. Those whose input is not known are left out. */
export function allUses(context: FeatureContext, evaluation: Evaluation): TemplateUse[] {
  let uses = usesByEvaluation.get(evaluation);
  if (uses) return uses;
  uses = evaluation
    .listFiles()
    .flatMap(({ path, tree }) =>
      commandsOf(tree).flatMap((node) => (node.lowerName === 'configure_file' ? evaluation.visitsOf(path, node) : [])),
    )
    .sort((a, b) => a.start - b.start)
    .flatMap((visit) => useAt(context, evaluation, visit) ?? []);
  usesByEvaluation.set(evaluation, uses);
  return uses;
}

function useAt({ files }: FeatureContext, evaluation: Evaluation, visit: RecordedVisit): TemplateUse | undefined {
  const moment = evaluation.before(visit);
  const words = moment.arguments().map(({ value }) => moment.certain(value) ?? value);
  const [source, binary] = ['SOURCE', 'BINARY'].map((kind) => moment.value('variable', `CMAKE_CURRENT_${kind}_DIR`));
  if (words.length < 2 || !source || !binary || moment.certain(words[0]) === null) return undefined;
  const input = collapsePath(words[0], source);
  const target = collapsePath(words[1], binary);
  const isFolder = target === binary || words[1].endsWith('/') || files.kindOf(target) === 'directory';
  const options = words.slice(2);
  return {
    moment,
    input,
    output: isFolder ? joinPath(target, fileNameOf(input)) : target,
    copyOnly: options.includes('COPYONLY'),
    atOnly: options.includes('@ONLY'),
    escapeQuotes: options.includes('ESCAPE_QUOTES'),
  };
}

/** In the nearest project that has any. */
export function usesOfTemplate(context: FeatureContext, path: string): TemplateUse[] {
  for (const evaluation of projectsNear(context, path)) {
    const uses = allUses(context, evaluation).filter(({ input }) => isSameFile(context, evaluation, input, path));
    if (uses.length > 0) return uses;
  }
  return [];
}

function valuesAt(moment: Moment, assumedOff: boolean | undefined): TemplateValues {
  return {
    isOff(name) {
      const outcomes = moment.alternatives(moment.value('variable', name));
      const verdicts = new Set(outcomes.map(({ state, text }) => (state === 'unknown' ? undefined : isOff(text))));
      if (verdicts.size === 1 && !verdicts.has(undefined)) return verdicts.has(true);
      if (assumedOff === undefined) throw new Undecided(`${name} is not known`);
      return assumedOff;
    },
    expand(namespace, name) {
      if (name.includes(UNKNOWN)) return UNKNOWN;
      const [only, other] = moment.alternatives(moment.value(namespace, name));
      return other ? UNKNOWN : only.text.replace(/[^\0-\xff]+/g, UNKNOWN);
    },
    lift: (compute) => compute(),
    isAtLeast: (version) => compareVersions(moment.evaluation.configuration.installation.version, version) >= 0,
    call: moment.visit.call,
  };
}

/** What becomes of one line of the template. Both are in Unicode. */
export type FilledLine = { readonly text: string; readonly error?: string };

/** `line` is in bytes. A `#cmakedefine` that is undecided follows `assumedOff`, or else stays, marked as unknown. */
export function fillLine(
  { moment, copyOnly, atOnly, escapeQuotes }: TemplateUse,
  line: string,
  assumedOff?: boolean,
): FilledLine {
  if (copyOnly) return { text: readable(line) };
  try {
    return {
      text: readable(new Template(valuesAt(moment, assumedOff), { atOnly, escapeQuotes, byLine: true }).fill(line)),
    };
  } catch (error) {
    if (error instanceof Undecided) return { text: readable(`${UNKNOWN} ${line}`) };
    if (!(error instanceof PlainError || error instanceof RangeError)) throw error;
    const reason = error instanceof PlainError ? error.text.split('\n').at(-1)! : error.message;
    return { text: readable(line), error: readable(reason) };
  }
}
