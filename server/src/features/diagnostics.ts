/** All the diagnostics of one file: what CMake would say, and what the rules find. */
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, type Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { type CodedFinding, lint } from '../analysis/lint';
import { scriptUse } from '../analysis/lint/callers';
import type { Fix } from '../analysis/lint/finding';
import { silencesIn } from '../analysis/lint/silence';
import { Survey } from '../analysis/lint/survey';
import type { Severity } from '../settings';
import { type FeatureContext, locationOf } from './context';
import { lacksContext, openReferences, SOURCE, syntaxProblems } from './problems';
import { brief, scopeName, visitName } from './wording';

export interface Fixable {
  readonly diagnostic: Diagnostic;
  readonly fixes: readonly Fix[];
}

export const SEVERITIES: Readonly<Record<Exclude<Severity, 'off'>, DiagnosticSeverity>> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

/** `reached` are the file's problems from evaluation. Several files of one pass should share a survey. */
export function diagnosticsOf(context: FeatureContext, reached: readonly Diagnostic[], survey?: Survey): Diagnostic[] {
  return fixableDiagnosticsOf(context, reached, survey).map(({ diagnostic }) => diagnostic);
}

export function fixableDiagnosticsOf(
  context: FeatureContext,
  reached: readonly Diagnostic[],
  survey = new Survey(context.files),
): Fixable[] {
  const { document, evaluation, settings } = context;
  const syntax = syntaxProblems(document);
  const others = [...syntax, ...openReferences(context, [...syntax, ...reached])];
  const findings = evaluation ? findingsOf(context, evaluation, survey) : [];
  if (others.length + reached.length + findings.length === 0) return [];
  const use = evaluation && scriptUse(evaluation, survey);
  if (use === 'template' && context.path === evaluation!.configuration.root) return [];
  // Without the definitions that it is run with, a script's complaints mean nothing.
  const certain = use === 'parameters' ? reached.filter(({ code }) => code === 'limit') : reached;
  const isSilenced = silencesIn(document.tree);
  return [...others.map(unfixable), ...join(context, certain, findings)].flatMap(({ diagnostic, fixes }) => {
    const code = diagnostic.code?.toString();
    const { severity } = settings.diagnostics;
    const chosen = code !== undefined && Object.hasOwn(severity, code) ? severity[code] : undefined;
    if (chosen === 'off' || isSilenced(document.offsetAt(diagnostic.range.start), code)) return [];
    return [{ diagnostic: chosen ? { ...diagnostic, severity: SEVERITIES[chosen] } : diagnostic, fixes }];
  });
}

function unfixable(diagnostic: Diagnostic): Fixable {
  return { diagnostic, fixes: [] };
}

function findingsOf(context: FeatureContext, evaluation: Evaluation, survey: Survey): CodedFinding[] {
  return lint({
    path: context.path,
    tree: context.document.tree,
    evaluation,
    lacksContext: lacksContext(evaluation, context),
    reference: context.reference,
    survey,
    say: {
      value: brief,
      scope: (scope) => scopeName(evaluation, scope),
      place: (visit) => visitName(evaluation, visit),
    },
  });
}

/** One diagnostic for each mistake. Where CMake reports it too, its words come first and its severity holds. */
function join(context: FeatureContext, reached: readonly Diagnostic[], findings: readonly CodedFinding[]): Fixable[] {
  const { document } = context;
  const offsetOf = ({ start }: Range): number => document.offsetAt(start);
  const unexplained = new Set(reached);
  const joined: Fixable[] = [];
  const taken = new Map<unknown, CodedFinding[]>();
  for (const finding of findings) {
    const { node, span, explains, message, fixes = [] } = finding;
    const own = explains ? [...unexplained].filter(({ range }) => offsetOf(range) === node.start) : [];
    const cmakes = own.find((each) => explains!.words.test(each.message));
    const earlier = taken.get(node) ?? [];
    const hasCause = earlier.some(
      (other) =>
        other.code !== finding.code &&
        span.offset <= other.span.offset &&
        other.span.offset < span.offset + span.length,
    );
    if (cmakes) {
      for (const each of own) if (each === cmakes || explains!.echo?.test(each.message)) unexplained.delete(each);
      const text = [cmakes.message, explains!.note].filter(Boolean).join(/^.*\.$/.test(cmakes.message) ? ' ' : '\n');
      const diagnostic = toDiagnostic(context, finding, text);
      const { severity, relatedInformation = diagnostic.relatedInformation } = cmakes;
      joined.push({
        diagnostic: { ...diagnostic, severity, ...(relatedInformation && { relatedInformation }) },
        fixes,
      });
    } else if (message !== undefined && (!hasCause || finding.severity === 'error')) {
      // The generate step finds some mistakes that a rule finds too, and then has that rule's code.
      const isInCommand = ({ range }: Diagnostic): boolean =>
        offsetOf(range) >= node.start && offsetOf(range) < node.start + node.length;
      const same = [...unexplained].filter((each) => each.code === finding.code && isInCommand(each));
      for (const each of same) unexplained.delete(each);
      const diagnostic = toDiagnostic(context, finding, message);
      joined.push({ diagnostic: same.length > 0 ? { ...diagnostic, severity: same[0].severity } : diagnostic, fixes });
      taken.set(node, [...earlier, finding]);
    }
  }
  const all = [...[...unexplained].map(unfixable), ...joined];
  return all.sort((a, b) => offsetOf(a.diagnostic.range) - offsetOf(b.diagnostic.range));
}

function toDiagnostic(context: FeatureContext, finding: CodedFinding, message: string): Diagnostic {
  const { code, node, span, severity = 'warning', related = [], url } = finding;
  const relatedInformation = related.flatMap((each) => {
    const location = locationOf(context, each.path, each.node);
    return location ? [{ location, message: each.message }] : [];
  });
  return {
    range: context.document.rangeOf(node, span),
    severity: SEVERITIES[severity],
    code,
    source: SOURCE,
    message,
    ...(url && { codeDescription: { href: url } }),
    ...(code === 'deprecated' && { tags: [DiagnosticTag.Deprecated] }),
    ...(relatedInformation.length > 0 && { relatedInformation }),
  };
}
