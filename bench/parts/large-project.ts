import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../../test/support/differential';
import { type EditKind, type Editor, elapsedMs, openEditor, startEditor } from '../editor';
import { type Figure, median, rounded } from '../figure';
import { project } from '../generate';
import { Probe } from '../probe';

const FILE = 'group0/part0/CMakeLists.txt';
const LAST_FILE = 'group39/part1999/CMakeLists.txt';
const EDITS = 1000;
const WARMING_EDITS = 100;
/** Longer than the server waits before it works out diagnostics. */
const PAUSE_MS = 500;
/** After the last work, the engine looks at its heap every eight seconds, until it has compacted it once. */
const QUIET_MS = 10_000;
const LONGEST_TIDYING_MS = 150_000;
const IDLE_MS = 30_000;

const SYNTAX_REQUESTS = {
  'textDocument/foldingRange': {},
  'textDocument/completion': { position: { line: 1, character: 2 } },
};

/** An answer that waited for the analysis would take all of its time. */
async function* answersDuringAnalysis({ server, awaitValue }: Editor): AsyncIterable<Figure> {
  const [analysisMs, ...times] = await Promise.all([
    elapsedMs(awaitValue),
    ...Object.entries(SYNTAX_REQUESTS).map(([method, params]) =>
      elapsedMs(async () => {
        const answer = (await server.request(method, FILE, params)) as unknown[] | { items: unknown[] } | null;
        if (!(Array.isArray(answer) ? answer : answer?.items)?.length) throw new Error(`${method} gave nothing`);
      }),
    ),
  ]);
  yield { name: '2,000 directories: first value', value: analysisMs, unit: ' ms' };
  for (const [index, method] of Object.keys(SYNTAX_REQUESTS).entries()) {
    yield {
      name: `${method.split('/')[1]} answered, share of that time`,
      value: (100 * times[index]) / analysisMs,
      unit: '%',
      atMost: 50,
      detail: `${rounded(times[index])} ms`,
    };
  }
}

/** The probe is answered once the worker has finished its diagnostics. */
async function settle(probe: Probe): Promise<void> {
  await sleep(PAUSE_MS);
  await probe.now();
}

async function* memoryOverEdits(editor: Editor, probe: Probe, kind: EditKind, label: string): AsyncIterable<Figure> {
  const liveMb = (): Promise<number> => settle(probe).then(() => probe.liveMb());
  await editor.timeEdits(kind, WARMING_EDITS);
  const before = await liveMb();
  const times = await editor.timeEdits(kind, EDITS);
  const after = await liveMb();
  yield { name: `${label}: ${kind} edit to value`, value: median(times), unit: ' ms' };
  yield {
    name: `${label}: memory after 1,000 ${kind} edits`,
    value: after / before,
    unit: 'x',
    atMost: 1.1,
    detail: `${rounded(before)} MB, then ${rounded(after)} MB`,
  };
}

/** Of all threads. Linux tells it from outside, where asking costs the process nothing. */
function cpuMs(processId: number): number {
  const threads = `/proc/${processId}/task`;
  const nanoseconds = readdirSync(threads).map((thread) =>
    parseInt(readFileSync(`${threads}/${thread}/schedstat`, 'utf8')),
  );
  return nanoseconds.reduce((sum, each) => sum + each) / 1e6;
}

async function* idleCpu(probe: Probe): AsyncIterable<Figure> {
  if (process.platform !== 'linux') return;
  await settle(probe);
  const { processId } = await probe.now();
  const start = cpuMs(processId);
  let [before, waited] = [start, 0];
  for (let last = -1; before !== last && waited < LONGEST_TIDYING_MS; waited += QUIET_MS) {
    await sleep(QUIET_MS);
    [last, before] = [before, cpuMs(processId)];
  }
  yield {
    name: '2,000 directories: tidying the heap',
    value: before - start,
    unit: ' ms',
    detail: `within ${waited / 1000} s`,
  };
  await sleep(IDLE_MS);
  const ms = cpuMs(processId) - before;
  const detail = `${rounded(ms)} ms in ${IDLE_MS / 1000} s`;
  yield { name: '2,000 directories: idle CPU', value: (100 * ms) / IDLE_MS, unit: '%', atMost: 0, detail };
}

export async function* largeProject(): AsyncIterable<Figure> {
  const probe = new Probe();
  const root = scratchFolder(project(2000));
  const server = await startEditor(root, {}, probe);
  try {
    const first = await openEditor(server, root, FILE);
    yield* answersDuringAnalysis(first);
    yield* memoryOverEdits(first, probe, 'value', 'first directory');
    yield {
      name: 'first directory: line edit to value',
      value: median(await first.timeEdits('line', 11)),
      unit: ' ms',
    };
    yield* memoryOverEdits(await openEditor(server, root, LAST_FILE), probe, 'line', 'last directory');
    yield* idleCpu(probe);
    yield { name: '2,000 directories: peak memory', value: (await probe.now()).peakMb, unit: ' MB', atMost: 1000 };
  } finally {
    server.stop();
  }
}
