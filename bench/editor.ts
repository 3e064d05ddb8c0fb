/** Types into a file through the real language server, and times the fresh value. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { product } from '../test/support/differential';
import { startServer } from '../test/support/server';
import type { Probe } from './probe';
import { ENVIRONMENT } from './processes';

/** Editing a value is revised in place. Adding a command has the evaluation replayed up to it. */
export type EditKind = 'value' | 'line';

const WHOLE_FIRST_LINE = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };

export async function elapsedMs(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

export function startEditor(root: string, settings = {}, probe?: Probe) {
  return startServer(root, settings, {
    command: [...(probe?.nodeOptions ?? []), product, 'lsp'],
    env: { ...ENVIRONMENT, ...probe?.env },
  });
}

export type Server = Awaited<ReturnType<typeof startEditor>>;

/** Opens a file to type before one of its lines, counted from zero, or else at its end. */
export async function openEditor(server: Server, root: string, file: string, line?: number) {
  const lines = readFileSync(path.join(root, file), 'utf8').split('\n');
  const firstLine = line ?? lines.length;
  let value = 0;
  let hasExtraLine = false;
  const text = (): string => {
    const typed = [`set(BENCH_VALUE ${value})`, 'set(BENCH_COPY ${BENCH_VALUE})'];
    return lines.toSpliced(firstLine, 0, ...typed, ...(hasExtraLine ? ['set(BENCH_EXTRA 1)'] : [])).join('\n');
  };
  await server.open(file, text());

  /** Throws unless the answer is for the newest text. */
  async function awaitValue(): Promise<void> {
    const answer = await server.valueAt(file, firstLine + 1, 'set(BENCH_COPY ${B'.length);
    const { values, incomplete } = answer as { values: Array<{ value?: string }>; incomplete?: string };
    if (incomplete || values.length !== 1 || values[0].value !== String(value)) {
      throw new Error(`expected the value ${value} in ${root}/${file}, but got ${JSON.stringify(answer)}`);
    }
  }

  /** Inlay hints are answered only once evaluation has ended. */
  async function awaitEnd(): Promise<void> {
    await server.request('textDocument/inlayHint', file, { range: WHOLE_FIRST_LINE });
  }

  async function type(kind: EditKind): Promise<void> {
    value++;
    if (kind === 'line') hasExtraLine = !hasExtraLine;
    await server.change(file, text());
  }

  /** The time from each edit to its value. */
  async function timeEdits(kind: EditKind, count: number): Promise<number[]> {
    const times: number[] = [];
    while (times.length < count) times.push(await elapsedMs(() => type(kind).then(awaitValue)));
    return times;
  }

  return { server, awaitValue, awaitEnd, timeEdits, close: () => server.close(file) };
}

export type Editor = Awaited<ReturnType<typeof openEditor>>;
