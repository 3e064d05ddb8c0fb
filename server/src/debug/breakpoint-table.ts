/** The breakpoints that the client has asked for, and where each of them really stops. Lines count from one. */
import { readFileSync } from 'node:fs';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { URI } from 'vscode-uri';
import { uriKey } from '../engine/uris';
import { orUndefined } from '../host/system-calls';
import { parse } from '../syntax/parser';
import type { Tree } from '../syntax/tree';
import { parseHitCondition } from './hit-condition';
import type { Launch } from './launch';
import { parseLocation } from './locations';
import type { BreakpointSet, BreakpointSpec, Trigger } from './messages';

export const ERRORS = 'error';
export const WARNINGS = 'warning';

export type WantedBreakpoint = Omit<BreakpointSpec, 'id'>;

interface Placed {
  readonly id: number;
  readonly wanted: WantedBreakpoint;
  /** Where it stops, or why it cannot. */
  outcome: Trigger | string;
}

function fileKey(file: string): string {
  return uriKey(URI.file(file).toString());
}

function report({ id, outcome }: Placed): DebugProtocol.Breakpoint {
  if (typeof outcome === 'string') return { id, verified: false, message: outcome, reason: 'failed' };
  return { id, verified: true, line: outcome.kind === 'line' ? outcome.line : undefined };
}

export class BreakpointTable {
  /** The ids of the exception filters that are on. */
  filters: readonly string[] = [ERRORS];
  /** The client replaces one group at a time: a file's breakpoints, those on functions, or those on data. */
  private readonly groups = new Map<string, Placed[]>();
  private lastId = 0;
  private launch: Launch | undefined = undefined;
  private readonly trees = new Map<string, Tree | undefined>();

  /** A breakpoint that has not changed keeps its id, and with that its count of hits. */
  replace(group: string, wanted: readonly WantedBreakpoint[]): DebugProtocol.Breakpoint[] {
    const ids = new Map(this.groups.get(group)?.map((old) => [JSON.stringify(old.wanted), old.id]));
    this.trees.clear();
    const placed = wanted.map((each) => ({
      id: ids.get(JSON.stringify(each)) ?? ++this.lastId,
      wanted: each,
      outcome: this.place(each),
    }));
    this.groups.set(group, placed);
    return placed.map(report);
  }

  /** Places the breakpoints in the texts that this run uses. Returns those that have changed. */
  useTextsOf(launch: Launch): DebugProtocol.Breakpoint[] {
    this.launch = launch;
    this.trees.clear();
    return [...this.groups.values()].flat().flatMap((placed) => {
      const before = JSON.stringify(report(placed));
      placed.outcome = this.place(placed.wanted);
      return JSON.stringify(report(placed)) === before ? [] : report(placed);
    });
  }

  get current(): BreakpointSet {
    const specs = [...this.groups.values()]
      .flat()
      .flatMap(({ id, wanted, outcome }) => (typeof outcome === 'string' ? [] : { ...wanted, id, trigger: outcome }));
    return { specs, onErrors: this.filters.includes(ERRORS), onWarnings: this.filters.includes(WARNINGS) };
  }

  private place({ trigger, condition, hitCondition }: WantedBreakpoint): Placed['outcome'] {
    if (hitCondition && !parseHitCondition(hitCondition)) return 'A hit count is written as 3, >= 3 or % 3.';
    if (condition && parse(`if(${condition}\n)`).errorIndexes.length > 0) return 'The condition has a syntax error.';
    if (trigger.kind === 'data' && !parseLocation(trigger.expression)) return 'This names nothing that can be watched.';
    if (trigger.kind !== 'line') return trigger;
    const path = trigger.path === this.launch?.untitledUri ? this.launch.file : trigger.path;
    const tree = this.treeOf(path);
    if (!tree) return 'The file cannot be read.';
    const command = tree.nodes.find((node) => node.kind === 'command' && node.line + node.lineBreaks >= trigger.line);
    return command ? { kind: 'line', path, line: command.line } : 'There is no command on this line or after it.';
  }

  private treeOf(file: string): Tree | undefined {
    if (!this.trees.has(file)) {
      const open = this.launch?.job.buffers.findLast(([other]) => fileKey(other) === fileKey(file));
      const text = open?.[1] ?? orUndefined(() => readFileSync(file, 'utf8'));
      this.trees.set(file, text === undefined ? undefined : parse(text));
    }
    return this.trees.get(file);
  }
}
