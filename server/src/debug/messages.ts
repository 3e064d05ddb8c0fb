/** What passes between the adapter and the debuggee, which is the process of the run. Lines count from one. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Entry, Job } from '../engine/run/job';
import type { RunFilter } from '../run-protocol';

export interface DebugJob extends Job {
  readonly options: DebugOptions;
  readonly breakpoints: BreakpointSet;
}

export interface DebugOptions {
  readonly stopOnEntry: boolean;
  readonly stopAtEnd: boolean;
  readonly stepIntoModules: boolean;
  readonly historyMegabytes: number;
  readonly filter: RunFilter;
}

export type Trigger =
  | { readonly kind: 'line'; readonly path: string; readonly line: number }
  | { readonly kind: 'function'; readonly name: string }
  | { readonly kind: 'data'; readonly expression: string };

export interface BreakpointSpec {
  /** It stays the same for as long as the client does not change the breakpoint. */
  readonly id: number;
  readonly trigger: Trigger;
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

export interface BreakpointSet {
  readonly specs: readonly BreakpointSpec[];
  readonly onErrors: boolean;
  readonly onWarnings: boolean;
}

export const MOTIONS = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'] as const;
export type Motion = (typeof MOTIONS)[number];

export type ToDebuggee =
  | { readonly type: 'breakpoints'; readonly breakpoints: BreakpointSet }
  | { readonly type: 'move'; readonly motion: Motion }
  | { readonly type: 'pause' }
  /** A request of the protocol that only the debuggee can answer. */
  | { readonly type: 'question'; readonly id: number; readonly command: string; readonly args: unknown };

export type Stop = Omit<DebugProtocol.StoppedEvent['body'], 'threadId'>;

export type FromDebuggee =
  /** What the run printed. */
  | (Entry & { readonly type?: undefined })
  /** A line of the debugger's own. */
  | { readonly type: 'remark'; readonly text: string }
  | { readonly type: 'stopped'; readonly stop: Stop }
  /** It leaves a stop, though no standard request told it to. */
  | { readonly type: 'continued' }
  | { readonly type: 'answer'; readonly id: number; readonly body?: unknown; readonly error?: string };

/** A request cannot be met, for a reason that the user should read. */
export class RequestError extends Error {}
