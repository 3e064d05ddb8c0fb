/** Run Script: one run at a time, in a process of its own. */
import {
  type CancellationToken,
  CancellationTokenSource,
  type Connection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { RUN_TARGET } from '../../debug-protocol';
import { forgetResults } from '../../host/results/store';
import {
  FILTER_RUN,
  FORGET_RESULTS,
  RUN,
  RUN_OUTPUT,
  type RunFilter,
  type RunParams,
  type RunResult,
} from '../../run-protocol';
import type { Services } from '../services';
import { startProcess } from '../../engine/run/child';
import { CannotRun, planRun } from '../../engine/run/plan';
import { RunProblems } from '../../engine/run/problems';
import { ProfiledRun } from '../../engine/run/profile/profiled-run';
import { READ_PROFILE, type ReadProfileParams } from '../../profile-protocol';
import { readProfile } from './read-profile';
import { Transcript } from './transcript';

function refuse(error: unknown): never {
  if (!(error instanceof CannotRun)) throw error;
  throw new ResponseError(
    error.reason === 'no file' ? ErrorCodes.InvalidParams : LSPErrorCodes.RequestFailed,
    error.message,
  );
}

class Runner {
  private filter: RunFilter = {};
  private transcript: Transcript | undefined = undefined;
  private stopping = new CancellationTokenSource();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly services: Services,
    private readonly bundles: string,
  ) {}

  /** Stops the run before, and waits for its end. */
  run(params: RunParams, token: CancellationToken): Promise<RunResult> {
    this.stop();
    const stopping = (this.stopping = new CancellationTokenSource());
    const { token: stop } = stopping;
    if (token.isCancellationRequested) stopping.cancel();
    token.onCancellationRequested(() => stopping.cancel());
    this.filter = params.filter ?? {};
    const result = this.last.then(() => this.execute(params, stop));
    this.last = result.catch(() => undefined);
    return result;
  }

  refilter(filter: RunFilter): void {
    this.filter = filter;
    void this.transcript?.refilter(filter);
  }

  stop(): void {
    this.stopping.cancel();
  }

  private async execute(params: RunParams, stop: CancellationToken): Promise<RunResult> {
    const stopping = new Promise<undefined>((resolve) => stop.onCancellationRequested(() => resolve(undefined)));
    const plan = await Promise.race([planRun(params, this.services).catch(refuse), stopping]);
    if (!plan || stop.isCancellationRequested) return { exitCode: null, stopped: true, milliseconds: 0 };
    const directory = URI.file(plan.job.workingDirectory).toString();
    const transcript = new Transcript(plan.heading, this.filter, async (output) => {
      try {
        await this.connection.sendNotification(RUN_OUTPUT, { ...output, directory });
      } catch {
        // The editor has gone, and nobody is left to read on.
        this.stop();
      }
    });
    this.transcript = transcript;
    const problems = new RunProblems(plan);
    this.services.setRunDiagnostics(new Map());

    const profiled = params.profile ? new ProfiledRun(plan) : undefined;
    const started = performance.now();
    const child = startProcess(this.bundles, profiled?.job ?? plan.job, (entry) => {
      transcript.add(entry);
      if (entry.problem && !entry.hidden) problems.add(entry.problem);
    });
    void stopping.then(() => child.stop());
    const profiling = profiled?.outcomeOf(child, this.bundles, stopping);
    const exitCode = await child.ended;
    this.services.resultsChanged();
    const stopped = stop.isCancellationRequested || profiled?.wasStopped === true;
    const result = {
      exitCode: stopped ? null : exitCode,
      stopped,
      milliseconds: Math.round(performance.now() - started),
    };
    this.services.setRunDiagnostics(problems.byUri());
    await transcript.end(result);
    const outcome = await profiling;
    if (!outcome || stop.isCancellationRequested) return result;
    return { ...result, profile: outcome.profile, profileProblem: outcome.problem };
  }
}

function forget(services: Services): number {
  try {
    return [...new Set(services.storageDirectories())].reduce((count, folder) => count + forgetResults(folder), 0);
  } catch (error) {
    const message = `The results of runs could not be removed: ${(error as Error).message}`;
    throw new ResponseError(LSPErrorCodes.RequestFailed, message);
  } finally {
    services.resultsChanged();
  }
}

/** `bundles` is the folder of the built product. */
export function registerRun(connection: Connection, services: Services, bundles = __dirname): { dispose(): void } {
  const runner = new Runner(connection, services, bundles);
  connection.onRequest(RUN, (params: RunParams, token: CancellationToken) => runner.run(params, token));
  connection.onRequest(FORGET_RESULTS, () => forget(services));
  connection.onRequest(RUN_TARGET, ({ textDocument }: RunParams) => services.runTargetOf(textDocument.uri));
  connection.onRequest(READ_PROFILE, (params: ReadProfileParams, token: CancellationToken) =>
    readProfile(params, bundles, token),
  );
  connection.onNotification(FILTER_RUN, (filter?: RunFilter) => runner.refilter(filter ?? {}));
  return { dispose: () => runner.stop() };
}
