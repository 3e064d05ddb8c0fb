/** What CMake would report while it generates, each at the command that causes it. */
import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver-types';
import { LimitReached } from '../analysis/budget';
import type { Evaluation } from '../analysis/evaluation';
import { suggestion } from '../analysis/lint/finding';
import { nearestName } from '../analysis/lint/spelling';
import type { Generation } from '../generate/generation';
import type { GenerateProblem } from '../generate/step';
import type { BacktraceEntry } from '../interpreter/frames';
import { isError } from '../interpreter/messages';
import { isInside } from '../interpreter/paths';
import type { CommandNode, Span } from '../syntax/tree';
import { type FeatureContext, locationOf } from './context';
import { commandText, readable } from './wording';

export interface PlacedDiagnostic {
  readonly path: string;
  readonly diagnostic: Diagnostic;
}

const FAILED_EXPRESSION = /^Error evaluating generator expression:\n {2}(.*)\n(.*)/;
const SHOWN_CALLS = 20;

/** CMake does not generate after an error. */
function reachesGenerateStep({ configuration, cutShort, problems, final }: Evaluation): boolean {
  const hasError = problems.some(({ problem }) => isError(problem.kind));
  return configuration.kind === 'project' && !cutShort && !hasError && final.exitCode === undefined;
}

/**
 * An interrupted step leaves no result, and starts again. One that ends at a limit would only get there again, so its
 * result stays, with a warning that it is incomplete.
 */
function problemsOf(generation: Generation): readonly GenerateProblem[] {
  // Loaded on demand, so that the first answers need not wait for it.
  const { runGenerateStep } = require('../generate/step') as typeof import('../generate/step');
  return generation.remember(generation, 'problems', () => {
    const problems: GenerateProblem[] = [];
    try {
      runGenerateStep(generation, (problem) => problems.push(problem));
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const text = `The search for problems of the generate step is incomplete because ${error.reason}.`;
      problems.push({
        problem: { type: 'problem', kind: 'warning', text, backtrace: [] },
        cause: undefined,
        rule: 'limit',
      });
    }
    return problems;
  });
}

/** The failed expression, or the item that the message sets apart, if the command spells it out. */
function blamedSpan({ args }: CommandNode, text: string): Span | undefined {
  const subject = /\n {2}"?(.*?)"?(?:\n|$)/.exec(text)?.[1];
  const argument = subject
    ? args.find((each) => each.delimiter !== 'bracket' && each.text.includes(subject))
    : undefined;
  if (!argument) return undefined;
  return {
    offset: argument.offset + Number(argument.delimiter === 'quoted') + argument.text.indexOf(subject!),
    length: subject!.length,
  };
}

/** CMake's own words rarely say what to do about an expression. */
function adviceFor(text: string): string {
  const [, expression = '', reason = ''] = FAILED_EXPRESSION.exec(text) ?? [];
  const isUnknown = reason.includes('known generator expression');
  const name = /^\$<([^:<>]*)[:>]/.exec(expression)?.[1];
  if (!isUnknown && !reason.includes("'0' or '1'")) return '';
  if (/[:,<][\s;]|[\s;][,>]/.test(expression))
    return '\nA space is text in an expression, even beside a comma or a bracket.';
  if (!isUnknown || (name !== undefined && /^(?:on|off|true|false|yes|no|y|n|)$/i.test(name))) {
    return '\nA condition must be 0 or 1. $<BOOL:...> converts other values.';
  }
  const { EXPRESSIONS } = require('../generate/expressions/table') as typeof import('../generate/expressions/table');
  const since = EXPRESSIONS.get(name ?? '')?.since;
  if (since) return `\n$<${name}> needs CMake ${since}.`;
  return suggestion(name && nearestName(name, [...EXPRESSIONS.keys()])).replace(' ', '\n');
}

export function generateProblems(
  context: Pick<FeatureContext, 'files'>,
  evaluation: Evaluation,
  source: string,
): PlacedDiagnostic[] {
  if (!reachesGenerateStep(evaluation)) return [];
  const { root, buildDirectory } = evaluation.configuration;
  const locate = ({ path, node }: BacktraceEntry, span?: Span): ReturnType<typeof locationOf> =>
    node && locationOf(context, path, node, span);
  const isOwn = ({ path }: BacktraceEntry): boolean =>
    isInside(path, root) && (root === buildDirectory || !isInside(path, buildDirectory));
  return problemsOf(evaluation.final.generation).flatMap(
    ({ problem: { kind, text }, cause, rule }): PlacedDiagnostic[] => {
      const calls = (cause?.backtrace ?? []).slice(0, SHOWN_CALLS).filter((entry) => locate(entry));
      const shown = calls.find(isOwn) ?? calls.find(({ path }) => !evaluation.isCMakesOwn(path));
      const start = { line: 0, character: 0 };
      const relatedInformation = calls
        .filter((entry) => entry !== shown)
        .map((entry) => ({
          location: locate(entry)!,
          message: `${entry === calls[0] ? 'caused by' : 'called from'} ${commandText(entry.node!)}`,
        }));
      const diagnostic: Diagnostic = {
        range: shown ? locate(shown, blamedSpan(shown.node!, text))!.range : { start, end: start },
        severity: isError(kind) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        code: rule ?? 'generate',
        source,
        message: readable(text).trim() + readable(adviceFor(text)),
        ...(relatedInformation.length > 0 && { relatedInformation }),
      };
      return [{ path: shown?.path ?? `${root}/CMakeLists.txt`, diagnostic }];
    },
  );
}
