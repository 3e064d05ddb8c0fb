/** `textDocument/codeAction`: the quick fixes of the diagnostics in a range, and comments that silence them. */
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  type Range,
  type TextEdit,
} from 'vscode-languageserver-types';
import { RULES } from '../analysis/lint';
import { lineBreakAt } from '../analysis/lint/linted-file';
import { silencingComment } from '../analysis/lint/silence';
import { nodeAt } from '../syntax/lookup';
import { type FeatureContext, locationOf } from './context';
import { type Fixable, fixableDiagnosticsOf } from './diagnostics';
import { evaluationProblems } from './problems';

/** Editors ask at each move of the cursor, and the answer holds for as long as the evaluation and the text do. */
const lastAnswers = new WeakMap<object, { readonly document: object; readonly found: readonly Fixable[] }>();

/** `shown` are the diagnostics that the editor has in the range. */
export function codeActions(context: FeatureContext, range: Range, shown: readonly Diagnostic[] = []): CodeAction[] {
  const { document, evaluation, path } = context;
  if (!evaluation) return [];
  let last = lastAnswers.get(evaluation);
  if (last?.document !== document || shown.length > 0) {
    const found = fixableDiagnosticsOf(context, evaluationProblems(context, evaluation).get(path) ?? []);
    lastAnswers.set(evaluation, (last = { document, found }));
  }
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const inRange = last.found.filter(
    ({ diagnostic: { range: own, code } }) =>
      Object.hasOwn(RULES, String(code)) && document.offsetAt(own.start) <= end && start <= document.offsetAt(own.end),
  );
  const actions = [
    ...inRange.flatMap((each) => fixesOf(context, each)),
    ...inRange.flatMap(({ diagnostic }) => silencersOf(context, diagnostic)),
  ];
  return [...new Map(actions.map((each) => [JSON.stringify([each.title, each.edit]), each])).values()];
}

function action(title: string, diagnostic: Diagnostic, uri: string, ...edits: TextEdit[]): CodeAction {
  return { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit: { changes: { [uri]: edits } } };
}

function fixesOf(context: FeatureContext, { diagnostic, fixes }: Fixable): CodeAction[] {
  return fixes.flatMap(({ title, edit, otherEdits = [], isPreferred }) => {
    const { path = context.path, node, text } = edit;
    const location = context.evaluation?.isCMakesOwn(path) ? undefined : locationOf(context, path, node, edit);
    if (!location) return [];
    const others = otherEdits.map((each) => ({
      range: locationOf(context, path, each.node, each)!.range,
      newText: each.text,
    }));
    const fix = action(title, diagnostic, location.uri, { range: location.range, newText: text }, ...others);
    return [isPreferred ? { ...fix, isPreferred } : fix];
  });
}

function silencersOf({ document }: FeatureContext, diagnostic: Diagnostic): CodeAction[] {
  const { tree, uri } = document;
  const code = String(diagnostic.code);
  const node = nodeAt(tree, document.offsetAt(diagnostic.range.start));
  if (node?.kind !== 'command') return [];
  const lineBreak = lineBreakAt(tree, node);
  const insert = (offset: number, newText: string): TextEdit => ({
    range: document.rangeBetween(offset, offset),
    newText,
  });
  // A byte-order mark and a `#!` line must stay first.
  const top = /^\ufeff?(?:#![^\n]*\n)?/.exec(tree.text)![0].length;
  const forLine = insert(node.start, silencingComment('next-line', code) + lineBreak);
  const forFile = insert(top, silencingComment('file', code) + lineBreak.replace(/[ \t]+$/, ''));
  return [
    action(`Silence ${code} for this line`, diagnostic, uri, forLine),
    action(`Silence ${code} for this file`, diagnostic, uri, forFile),
  ];
}
