/** Gathers the diagnostics of some documents, and of the other files that their projects have problems in. */
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { Survey } from '../analysis/lint/survey';
import type { FeatureContext } from '../features/context';
import { diagnosticsOf } from '../features/diagnostics';
import type { Document } from '../features/document';
import { inactiveHints } from '../features/inactive-regions';
import { newerReleaseNotice } from '../features/newer-release';
import { CR_LINE_ENDS, hasCrLineEnds } from '../features/invisible-characters';
import { evaluationProblems, SOURCE, syntaxProblems } from '../features/problems';
import { orUndefined } from '../host/system-calls';
import { foreignEncoding } from '../syntax/encoding';
import type { Engine } from '.';
import { LARGEST_LIST_FILE } from './limits';
import type { Machine } from './machine';

export interface Report {
  /** By URI. */
  readonly diagnostics: Map<string, Diagnostic[]>;
  readonly evaluations: Set<Evaluation>;
}

function atLine(line: number, severity: DiagnosticSeverity, message: string, code: string): Diagnostic {
  return { range: Range.create(line, 0, line + 1, 0), severity, message, code, source: SOURCE };
}

const SAVED_START_BYTES = 4096;

/** The editor decodes a file and may convert its line ends before we see its text, but CMake reads the bytes. */
function savedStart({ disk }: Machine, path: string): string {
  const read = (): string => disk.readFile(path, { offset: 0, length: SAVED_START_BYTES });
  return (disk.statOf(path)?.isFile() && orUndefined(read)) || '';
}

function withEncoding(start: string, document: Document | undefined, found: Diagnostic[]): Diagnostic[] {
  const saved = foreignEncoding(start);
  const undecoded = document && foreignEncoding(document.tree.text);
  if (!saved && !undecoded) {
    const isHidden = hasCrLineEnds(start) && !hasCrLineEnds(document?.tree.text ?? '');
    return isHidden ? [atLine(0, DiagnosticSeverity.Warning, CR_LINE_ENDS, 'encoding'), ...found] : found;
  }
  const message = `This file is saved as ${undecoded ?? saved}, which CMake refuses to read. Save it as UTF-8.`;
  // Where the text is those very bytes, the other problems are only noise.
  return [atLine(0, DiagnosticSeverity.Error, message, 'encoding'), ...(undecoded ? [] : found)];
}

function reachedProblems(context: FeatureContext, evaluation: Evaluation): Map<string, Diagnostic[]> {
  const byPath = evaluationProblems(context, evaluation);
  const notice = newerReleaseNotice(context, evaluation);
  if (notice) byPath.set(notice.path, [...(byPath.get(notice.path) ?? []), notice.diagnostic]);
  return byPath;
}

/** `pause` is called between files, and may throw to give up. */
export function diagnose(engine: Engine, uris: readonly string[], pause: () => void = () => undefined): Report {
  const { files, workspace } = engine;
  const survey = new Survey(files);
  const diagnostics = new Map<string, Diagnostic[]>();
  const reached = new Map<Evaluation, Map<string, Diagnostic[]>>();
  for (const uri of uris) {
    pause();
    const context = engine.contextFor(uri);
    if (!context) {
      const message = `This file is not analysed: it is larger than ${LARGEST_LIST_FILE / 2 ** 20} MB, or cannot be read.`;
      diagnostics.set(uri, [atLine(0, DiagnosticSeverity.Warning, message, 'limit')]);
      continue;
    }
    const { evaluation, path } = context;
    if (evaluation && !reached.has(evaluation)) reached.set(evaluation, reachedProblems(context, evaluation));
    const found = diagnosticsOf(context, (evaluation && reached.get(evaluation)!.get(path)) ?? [], survey);
    diagnostics.set(uri, [
      ...withEncoding(savedStart(engine.machine, path), context.document, found),
      ...inactiveHints(context),
    ]);
  }

  for (const [evaluation, problems] of reached) {
    pause();
    const { configuration } = evaluation;
    const others = new Set([...problems.keys(), ...evaluation.listFiles().map(({ path }) => path)]);
    for (const path of others) {
      const uri = files.uriOf(path);
      if (diagnostics.has(uri) || evaluation.isCMakesOwn(path)) continue;
      const document = files.document(path);
      const found = [...(document ? syntaxProblems(document) : []), ...(problems.get(path) ?? [])];
      if (found.length === 0) continue;
      const settings = workspace.settingsFor(path);
      const reference = engine.references.for(configuration);
      const context = document && { document, path, evaluation, files, settings, reference };
      const all = context ? diagnosticsOf(context, problems.get(path) ?? [], survey) : found;
      diagnostics.set(uri, withEncoding('', document, all));
    }
    const top = configuration.kind === 'script' ? configuration.root : `${configuration.root}/CMakeLists.txt`;
    for (const { path = top, line = 1, message } of configuration.problems) {
      const uri = files.uriOf(path);
      const present = diagnostics.get(uri) ?? [];
      if (present.some((other) => other.message === message)) continue;
      diagnostics.set(uri, [...present, atLine(line - 1, DiagnosticSeverity.Warning, message, 'configuration')]);
    }
  }
  return { diagnostics, evaluations: new Set(reached.keys()) };
}
