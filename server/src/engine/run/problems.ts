/** Turns a run's errors and warnings into diagnostics. */
import path from 'node:path';
import { type Diagnostic, DiagnosticSeverity, Range } from 'vscode-languageserver-types';
import type { BacktraceLocation, RunProblem } from './job';
import type { Plan } from './plan';

/** For errors, and again for warnings. */
const MOST_PROBLEMS = 500;

export class RunProblems {
  private readonly errors = new Map<string, RunProblem>();
  private readonly warnings = new Map<string, RunProblem>();

  constructor(private readonly plan: Plan) {}

  add(problem: RunProblem): void {
    const known = problem.isError ? this.errors : this.warnings;
    // An error without a place only sums up those before it.
    if (known.size >= MOST_PROBLEMS || (problem.isError && problem.backtrace.length === 0 && known.size > 0)) return;
    known.set(JSON.stringify(problem), problem);
  }

  byUri(): Map<string, Diagnostic[]> {
    const { uriOf, file } = this.plan;
    const diagnostics = new Map<string, Diagnostic[]>();
    for (const { isError, message, backtrace } of [...this.errors.values(), ...this.warnings.values()]) {
      // What fails in one of CMake's modules is shown at the user's call of it.
      const place = backtrace.find((entry) => this.isOwn(entry)) ?? backtrace.at(-1);
      const uri = uriOf(place?.path ?? file);
      if (!diagnostics.has(uri)) diagnostics.set(uri, []);
      diagnostics.get(uri)!.push({
        range: place?.range ?? Range.create(0, 0, 0, 0),
        severity: isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        source: 'CMake Lens run',
        message: message || (isError ? 'Error' : 'Warning'),
        relatedInformation: backtrace.flatMap((entry, depth) => {
          if (entry === place || entry.command === undefined) return [];
          const location = { uri: uriOf(entry.path), range: entry.range };
          return { location, message: `${depth === 0 ? 'Raised by' : 'In the call of'} ${entry.command}()` };
        }),
      });
    }
    return diagnostics;
  }

  private isOwn(place: BacktraceLocation): boolean {
    const relative = path.relative(this.plan.job.workingDirectory, place.path);
    return !path.isAbsolute(relative) && relative.split(path.sep)[0] !== '..';
  }
}
