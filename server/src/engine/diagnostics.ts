/** Gathers the diagnostics of some documents, and of the other files that their projects have problems in. */
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import { LimitReached } from '../analysis/budget';
import { type Evaluation, topFileOf } from '../analysis/evaluation';
import { Survey } from '../analysis/lint/survey';
import type { FeatureContext } from '../features/context';
import { diagnosticsOf } from '../features/diagnostics';
import type { Document } from '../features/document';
import { inactiveHints } from '../features/inactive-regions';
import { newerReleaseNotice } from '../features/newer-release';
import { CR_LINE_ENDS, hasCrLineEnds } from '../features/invisible-characters';
import { evaluationProblems, SOURCE, syntaxProblems } from '../features/problems';
import { orUndefined } from '../host/system-calls';
import { unreadCodeNotice } from '../features/unread-code';
import { foreignEncoding } from '../syntax/encoding';
import type { Engine } from '.';
import { LARGEST_LIST_FILE } from './limits';
import type { Machine } from './machine';
import { isExcluded, withProjectFile } from './project-file';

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
  for (const notice of [newerReleaseNotice(context, evaluation), unreadCodeNotice(context, evaluation)]) {
    if (notice) byPath.set(notice.path, [...(byPath.get(notice.path) ?? []), notice.diagnostic]);
  }
  return byPath;
}

export function diagnose(engine: Engine, uris: readonly string[]): Report {
  return new DiagnosticsPass(engine, uris).run();
}

/** It is valid for as long as no file changes. */
export class DiagnosticsPass {
  /** By the engine's clock. */
  readonly started: number;
  private readonly survey: Survey;
  private readonly diagnostics = new Map<string, Diagnostic[]>();
  /** The URIs that were looked at, whether or not they have problems. */
  private readonly done = new Set<string>();
  /** The problems that each evaluation came upon, by path. */
  private readonly reached = new Map<Evaluation, Map<string, Diagnostic[]>>();
  /** The evaluations whose other files are done. */
  private readonly completed = new Set<Evaluation>();

  constructor(
    private readonly engine: Engine,
    private readonly uris: readonly string[],
  ) {
    this.started = engine.machine.clock();
    this.survey = new Survey(engine.files);
  }

  /** If it is interrupted, the next call goes on with the file that it was at. */
  run(afterFile: () => void = () => undefined): Report {
    const { diagnostics, reached, completed, done } = this;
    const diagnoseOnce = (uri: string, find: () => Diagnostic[] | undefined): void => {
      if (done.has(uri) || diagnostics.has(uri)) return;
      const found = this.withinLimits(find);
      if (found) this.report(uri, found);
      done.add(uri);
      afterFile();
    };
    for (const uri of this.uris) diagnoseOnce(uri, () => this.ofDocument(uri));
    for (const [evaluation, problems] of reached) {
      if (completed.has(evaluation)) continue;
      for (const path of new Set([...problems.keys(), ...evaluation.listFiles().map((file) => file.path)])) {
        if (evaluation.isCMakesOwn(path)) continue;
        diagnoseOnce(this.engine.files.uriOf(path), () => this.ofOtherFile(evaluation, path));
      }
      this.addConfigurationProblems(evaluation);
      completed.add(evaluation);
      // Another evaluation may have problems in a file where this one had none.
      done.clear();
    }
    return { diagnostics, evaluations: new Set(reached.keys()) };
  }

  /** Follows the project file that holds for the file, and reports what is wrong with that. */
  private report(uri: string, found: Diagnostic[]): void {
    const { engine, diagnostics } = this;
    const path = engine.pathOf(uri);
    const project = engine.projectFileFor(path);
    diagnostics.set(uri, isExcluded(project, path) ? [] : found);
    const problems = project?.problems.map((message) =>
      atLine(0, DiagnosticSeverity.Warning, message, 'configuration'),
    );
    if (problems?.length) diagnostics.set(engine.files.uriOf(project!.path), problems);
  }

  private withinLimits(find: () => Diagnostic[] | undefined): Diagnostic[] | undefined {
    try {
      return this.engine.watchdog.watch(find);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const message = `The search for problems in this file was given up because ${error.reason}.`;
      return [atLine(0, DiagnosticSeverity.Warning, message, 'limit')];
    }
  }

  private ofDocument(uri: string): Diagnostic[] {
    const { engine, reached } = this;
    const context = engine.contextFor(uri);
    if (!context) {
      const message = `This file is not analysed: it is larger than ${LARGEST_LIST_FILE / 2 ** 20} MB, or cannot be read.`;
      return [atLine(0, DiagnosticSeverity.Warning, message, 'limit')];
    }
    const { evaluation, path } = context;
    if (evaluation && !reached.has(evaluation)) reached.set(evaluation, reachedProblems(context, evaluation));
    const found = diagnosticsOf(context, (evaluation && reached.get(evaluation)!.get(path)) ?? [], this.survey);
    return [...withEncoding(savedStart(engine.machine, path), context.document, found), ...inactiveHints(context)];
  }

  /** Undefined if CMake has nothing to say of the file. It is not linted then. */
  private ofOtherFile(evaluation: Evaluation, path: string): Diagnostic[] | undefined {
    const { files, workspace, references } = this.engine;
    const problems = this.reached.get(evaluation)!.get(path) ?? [];
    const document = files.document(path);
    const found = [...(document ? syntaxProblems(document) : []), ...problems];
    if (found.length === 0) return undefined;
    const settings = withProjectFile(workspace.settingsFor(path), this.engine.projectFileFor(path));
    const reference = references.for(evaluation.configuration);
    const context = document && { document, path, evaluation, files, settings, reference };
    return withEncoding('', document, context ? diagnosticsOf(context, problems, this.survey) : found);
  }

  private addConfigurationProblems({ configuration }: Evaluation): void {
    for (const { path = topFileOf(configuration), line = 1, message } of configuration.problems) {
      const uri = this.engine.files.uriOf(path);
      const present = this.diagnostics.get(uri) ?? [];
      if (present.some((other) => other.message === message)) continue;
      this.diagnostics.set(uri, [...present, atLine(line - 1, DiagnosticSeverity.Warning, message, 'configuration')]);
    }
  }
}
