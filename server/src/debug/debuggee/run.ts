import { evaluate } from '../../engine/run/process/evaluate';
import { Channel } from './channel';
import type { DebuggeeData } from './main';
import { Recorder } from './recorder';

/** Runs a job under the debugger, and returns its exit code. */
export function debugRun(data: DebuggeeData): number {
  const channel = new Channel(data.port, data.flag);
  let recorder: Recorder | undefined;
  const exitCode = evaluate(data, (host) => (recorder = new Recorder(host, channel, data)));
  recorder?.finish(exitCode);
  return exitCode;
}
