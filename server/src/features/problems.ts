/** What CMake itself would complain of: syntax, block structure, and the errors and warnings that it reaches. */
import {
  type Diagnostic,
  type DiagnosticRelatedInformation,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range,
} from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import type { ReachedProblem } from '../analysis/error-recovery';
import { isEvidentlyModule } from '../analysis/unreached/callers';
import type { RecordedVisit } from '../analysis/visit';
import { isTemplate } from '../analysis/templates';
import { isError } from '../interpreter/messages';
import { isPlainText, parseTemplate } from '../syntax/references';
import { structureOf } from '../syntax/blocks';
import type { CommandNode, Span } from '../syntax/tree';
import { type FeatureContext, locationOf } from './context';
import type { Document } from './document';
import { generateProblems } from './generate-problems';
import { invisibleProblems } from './invisible-characters';
import { usersVisit } from './phrases';
import { commandText, readable } from './wording';

export const SOURCE = 'CMake Lens';
const LONGEST_MESSAGE = 4000;
const TEMPLATE_OF_OTHER_LANGUAGE = /\.(?:h|hpp|pc|c|rc)\.(?:cmake|in|cmake\.in)$/;
const SHOWN_CALLS = 20;

/** CMake gives the reason last, after the arguments. */
function shortened(text: string): string {
  return text.length > LONGEST_MESSAGE
    ? `${text.slice(0, LONGEST_MESSAGE / 2)} … ${text.slice(-LONGEST_MESSAGE / 2)}`
    : text;
}

function nameSpan({ name }: CommandNode): Span {
  return { offset: 0, length: name.length };
}

export function syntaxProblems(document: Document): Diagnostic[] {
  if (TEMPLATE_OF_OTHER_LANGUAGE.test(document.path)) return [];
  const { tree } = document;
  const diagnostics: Diagnostic[] = [];
  const add = (range: Range, severity: DiagnosticSeverity, message: string, code: string): unknown =>
    diagnostics.push({ range, severity, message, code, source: SOURCE });
  for (const { start, end, message } of invisibleProblems(tree))
    add(document.rangeBetween(start, end), DiagnosticSeverity.Warning, message, 'syntax');
  // What a placeholder in a template turns into cannot be known: it may be whole commands.
  const isTemplated = isTemplate(document.path);
  for (const node of tree.nodes) {
    if (
      node.problems.length === 0 ||
      (isTemplated && /@|\$\{/.test(tree.text.slice(node.start, node.start + node.length)))
    )
      continue;
    for (const problem of node.problems) {
      const severity = problem.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
      add(document.rangeOf(node, problem), severity, problem.message, 'syntax');
    }
  }
  if (isTemplated && /^\s*(?:@|\$\{)/m.test(tree.text)) return diagnostics;
  for (const node of structureOf(tree).unmatched) {
    const message = `Flow control statements are not properly nested: ${unmatchedReason(node)}`;
    add(document.rangeOf(node, nameSpan(node)), DiagnosticSeverity.Error, message, 'unmatched-block');
  }
  return diagnostics;
}

function unmatchedReason({ lowerName }: CommandNode): string {
  if (lowerName.startsWith('end')) return `this ${lowerName}() has no ${lowerName.slice(3)}().`;
  if (lowerName.startsWith('else')) return `this ${lowerName}() has no if(), or comes after its else().`;
  return `this ${lowerName}() has no end${lowerName}().`;
}

/** A reference that is left open is an error only once its command runs, but it is a mistake anywhere. */
export function openReferences({ document }: FeatureContext, reported: readonly Diagnostic[]): Diagnostic[] {
  if (isTemplate(document.path)) return [];
  return document.tree.nodes.flatMap((node) => {
    if (node.kind !== 'command' || node.problems.length > 0) return [];
    return node.args.flatMap((argument): Diagnostic[] => {
      if (argument.delimiter === 'bracket' || isPlainText(argument.text)) return [];
      const { error } = parseTemplate(argument.text);
      if (!error?.message.includes('unterminated')) return [];
      const range = document.rangeOf(node, argument);
      if (reported.some((other) => other.range.start.line === range.start.line)) return [];
      return [{ range, severity: DiagnosticSeverity.Warning, message: error.message, code: 'syntax', source: SOURCE }];
    });
  });
}

/** A module that nothing includes lacks what its includer would define, so its errors as a script mean nothing. */
export function lacksContext(
  { configuration: { kind, root, installation } }: Evaluation,
  { files }: Pick<FeatureContext, 'files'>,
): boolean {
  if (kind === 'project') return false;
  const tree = files.document(root)?.tree;
  return root.startsWith(installation.root) || (tree !== undefined && isEvidentlyModule(root, tree));
}

/** By the path of the file that each belongs in. One inside a standard module goes to the command that led there. */
export function evaluationProblems(
  context: Pick<FeatureContext, 'files'>,
  evaluation: Evaluation,
): Map<string, Diagnostic[]> {
  const byPath = new Map<string, Diagnostic[]>();
  const seen = new Set<string>();
  const { kind, root, caller } = evaluation.configuration;
  function add(visit: RecordedVisit | undefined, span: Span | undefined, diagnostic: Omit<Diagnostic, 'range'>): void {
    const location = visit && locationOf(context, visit.call.file.path, visit.call.node, span);
    const path = location ? visit.call.file.path : kind === 'script' ? root : `${root}/CMakeLists.txt`;
    const range = location?.range ?? { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
    addOnce(path, { ...diagnostic, range, source: SOURCE });
  }
  function addOnce(path: string, diagnostic: Diagnostic): void {
    const { line, character } = diagnostic.range.start;
    const key = `${path}:${line}:${character}:${diagnostic.message}`;
    if (seen.has(key)) return;
    seen.add(key);
    byPath.set(path, [...(byPath.get(path) ?? []), diagnostic]);
  }

  for (const reached of lacksContext(evaluation, context) ? [] : evaluation.problems) {
    const { problem } = reached;
    if (problem.kind === 'debug-log') continue;
    // The includer may well have a parent scope.
    if (caller?.kind === 'includer' && problem.text.endsWith('current scope has no parent.')) continue;
    const visit = reached.visit && writtenVisit(context, evaluation, reached.visit);
    const relatedInformation = callStack(context, reached, visit);
    add(visit, visit === reached.visit && visit ? blamedSpan(visit.call.node, problem.text) : undefined, {
      severity: isError(problem.kind) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      message: shortened(readable(problem.text).trim()) || 'message() with no text',
      ...(problem.kind.startsWith('deprecation') &&
        visit?.call.node.lowerName !== 'message' && { tags: [DiagnosticTag.Deprecated] }),
      ...(relatedInformation.length > 0 && { relatedInformation }),
    });
  }
  for (const { path, diagnostic } of generateProblems(context, evaluation, SOURCE)) addOnce(path, diagnostic);
  for (const { reason, visit } of evaluation.limits) {
    const written = visit && writtenVisit(context, evaluation, visit);
    const message = `The values are incomplete because ${readable(reason)}.`;
    add(written, written && nameSpan(written.call.node), {
      severity: DiagnosticSeverity.Warning,
      message,
      code: 'limit',
    });
  }
  return byPath;
}

/** The nearest command around the visit that stands in one of the user's files. */
function writtenVisit(
  context: Pick<FeatureContext, 'files'>,
  evaluation: Evaluation,
  visit: RecordedVisit,
): RecordedVisit | undefined {
  let at: RecordedVisit | undefined = usersVisit(evaluation, visit);
  while (at && !locationOf(context, at.call.file.path, at.call.node))
    at = at.parent && usersVisit(evaluation, at.parent);
  return at;
}

/** The part of the command that the message is about, where it says. */
function blamedSpan(node: CommandNode, text: string): Span | undefined {
  if (text.startsWith('Unknown CMake command')) return nameSpan(node);
  const quoted = /when parsing string\n {2}([^]*)\n/.exec(text)?.[1];
  return node.args.find((argument) => quoted?.startsWith(argument.text) && !isPlainText(argument.text));
}

function callStack(
  context: Pick<FeatureContext, 'files'>,
  { problem }: ReachedProblem,
  shownAt: RecordedVisit | undefined,
): DiagnosticRelatedInformation[] {
  return problem.backtrace.slice(0, SHOWN_CALLS).flatMap(({ path, node }, depth) => {
    const location = node && (node !== shownAt?.call.node || depth > 0) ? locationOf(context, path, node) : undefined;
    if (!location || (node === shownAt?.call.node && depth > 0 && problem.backtrace[0].node !== node)) return [];
    return [{ location, message: `${depth === 0 ? 'reported by' : 'called from'} ${commandText(node!)}` }];
  });
}
