import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../../test/support/differential';
import { type EditKind, type Editor, elapsedMs, openEditor, startEditor } from '../editor';
import { type Figure, median, rounded } from '../figure';
import { project } from '../generate';
import { Probe } from '../probe';

const FILE = 'group0/part0/CMakeLists.txt';
const EDITS = 1000;
const WARMING_EDITS = 100;
/** Longer than the server waits before it works out diagnostics. */
const PAUSE_MS = 500;
const IDLE_MS = 5000;

const SYNTAX_REQUESTS = {
  'textDocument/foldingRange': {},
  'textDocument/completion': { position: { line: 1, character: 2 } },
};

async function* withEditor(
  directories: number,
  measure: (editor: Editor, probe: Probe) => AsyncIterable<Figure>,
): AsyncIterable<Figure> {
  const probe = new Probe();
  const root = scratchFolder(project(directories));
  const editor = await openEditor(await startEditor(root, {}, probe), root, FILE);
  try {
    yield* measure(editor, probe);
  } finally {
    editor.server.stop();
  }
}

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

async function* idleCpu(probe: Probe): AsyncIterable<Figure> {
  await settle(probe);
  // The engine goes on sweeping for a moment after a collection.
  await probe.liveMb();
  await sleep(IDLE_MS);
  const before = await probe.now();
  await sleep(IDLE_MS);
  const ms = (await probe.now()).cpuMs - before.cpuMs;
  const detail = `${rounded(ms)} ms in ${IDLE_MS / 1000} s, the probe's own included`;
  yield { name: '2,000 directories: idle CPU', value: (100 * ms) / IDLE_MS, unit: '%', atMost: 0.5, detail };
}

export async function* largeProject(): AsyncIterable<Figure> {
  yield* withEditor(2000, async function* (editor, probe) {
    yield* answersDuringAnalysis(editor);
    yield* memoryOverEdits(editor, probe, 'value', '2,000 directories');
    yield {
      name: '2,000 directories: line edit to value',
      value: median(await editor.timeEdits('line', 11)),
      unit: ' ms',
    };
    yield* idleCpu(probe);
    yield { name: '2,000 directories: peak memory', value: (await probe.now()).peakMb, unit: ' MB', atMost: 1000 };
  });
  // Each of these edits evaluates the whole project, so a thousand need a smaller one.
  yield* withEditor(50, (editor, probe) => memoryOverEdits(editor, probe, 'line', '50 directories'));
}
