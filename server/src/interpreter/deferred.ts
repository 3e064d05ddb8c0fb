/** The calls that `cmake_language(DEFER)` scheduled for the end of one directory. */
import type { Call, WrittenArgument } from './call';
import { Flow } from './frames';
import type { Interpreter } from './interpreter';
import { Recorded, RecordedList } from './recorded';
import { Table } from './tables';

export class DeferredCalls {
  /** Calls are taken only while the directory's list file runs. */
  readonly isOpen: Recorded<boolean>;
  readonly isRunning: Recorded<boolean>;
  /** Everything that was ever scheduled, on any path. */
  private readonly calls: RecordedList<Call>;
  /** Has the indexes of the calls that are still to run. */
  private readonly pending: Table;

  constructor(private readonly cmake: Interpreter) {
    this.isOpen = new Recorded(cmake, false);
    this.isRunning = new Recorded(cmake, false);
    this.calls = new RecordedList(cmake);
    this.pending = new Table(cmake);
  }

  /** Schedules a command as if it were written in place of the current one. */
  add(id: string, name: string, args: readonly WrittenArgument[]): void {
    const key = String(this.calls.length);
    const begin = (): boolean => {
      const isDue = this.pending.has(key);
      this.pending.put(key, undefined);
      return isDue;
    };
    this.calls.push(this.cmake.call!.derive(name, args, { deferral: { id, begin } }));
    this.pending.put(key, '');
  }

  /** In the order in which they will run. */
  scheduled(): Call[] {
    return this.pending.keys().map((key) => this.calls.at(Number(key))!);
  }

  cancel(id: string): void {
    this.calls
      .all()
      .forEach(({ deferral }, index) => deferral!.id === id && this.pending.put(String(index), undefined));
  }

  runAll(): void {
    const { cmake, calls } = this;
    if (calls.length === 0) return;
    this.isRunning.during(true, () => {
      for (let index = 0; index < calls.length && cmake.flow !== Flow.Stop; index++) {
        if (this.pending.peek(String(index)) !== undefined) this.run(calls.at(index)!);
      }
    });
  }

  private run(call: Call): void {
    const { cmake } = this;
    const outer = cmake.policies.push(true);
    try {
      call.run(cmake);
      if (cmake.flow === Flow.Stop) return;
      cmake.checkPolicyStack([{ path: cmake.frame.name, isDeferred: true }]);
      cmake.flow = Flow.Next;
    } finally {
      cmake.policies.leave(outer);
    }
  }
}
