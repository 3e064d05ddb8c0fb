/** Reads the memory of a Node process from inside it, through probe.cjs. */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder, writeFiles } from '../test/support/differential';
import { eventually } from '../test/support/server';

interface Reading {
  /** Resident memory of the whole process, at its highest so far. */
  readonly peakMb: number;
  readonly processId: number;
  /** Of one thread. */
  readonly heapMb: number;
}

export class Probe {
  private readonly folder = scratchFolder({ 'questions/none': '' });
  private questions = 0;
  readonly nodeOptions = ['--expose-gc', '--require', path.resolve('bench/probe.cjs')];
  readonly env = { BENCH_PROBE: this.folder };

  atExit(): Reading {
    return this.reading('exit-main')!;
  }

  async now(): Promise<Reading> {
    return (await this.ask('now'))[0];
  }

  /** What the server's two threads hold after a full garbage collection. */
  async liveMb(): Promise<number> {
    const [main, worker] = await this.ask('heap');
    return main.heapMb + worker.heapMb;
  }

  private ask(kind: string): Promise<Reading[]> {
    const question = `${kind}${++this.questions}`;
    writeFiles(this.folder, { [`questions/${question}`]: '' });
    return Promise.all(['main', 'worker'].map((thread) => eventually(() => this.reading(`${question}-${thread}`))));
  }

  private reading(name: string): Reading | undefined {
    const file = path.join(this.folder, name);
    return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Reading) : undefined;
  }
}
