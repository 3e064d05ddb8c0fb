import { cpSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../test/support/differential';
import { openEditor } from '../editor';
import { type Figure, geometricMean, median, rounded } from '../figure';
import { CMAKE, EMPTY_NODE, timed, timedInTurn } from '../processes';

const EDITS = 15;
const STARTS = 3;

type Measure = 'value' | 'line' | 'start';

const NAMES: Record<Measure, string> = {
  value: 'value edit, as fast as reconfiguring',
  line: 'line edit, as fast as reconfiguring',
  start: 'first value, to reconfigure + Node',
};
const TARGETS = { value: { atLeast: 10 }, line: { atLeast: 10 }, start: { atMost: 2 } };

async function timeServer(source: string, buildDirectory: string): Promise<Record<Measure, number>> {
  const started = performance.now();
  const editor = await openEditor(source, 'CMakeLists.txt', { buildDirectory });
  try {
    await editor.awaitValue();
    const start = performance.now() - started;
    const value = median(await editor.timeEdits('value', EDITS));
    return { start, value, line: median(await editor.timeEdits('line', EDITS)) };
  } finally {
    editor.server.stop();
  }
}

async function measureProject(folder: string): Promise<Record<Measure, Figure>> {
  // Configuring may write into the source folder.
  const [source, build] = [scratchFolder(), scratchFolder()];
  cpSync(folder, source, { recursive: true, verbatimSymlinks: true });
  const configure = [...CMAKE, '-S', source, '-B', build];
  timed(configure);
  const [cmake, node] = timedInTurn([configure, EMPTY_NODE], 3);
  const runs: Array<Record<Measure, number>> = [];
  while (runs.length < STARTS) runs.push(await timeServer(source, build));
  const figure = (measure: Measure, ratio: (ms: number) => number): Figure => {
    const ms = median(runs.map((run) => run[measure]));
    const detail = `${rounded(ms)} ms, CMake ${rounded(cmake.ms)} ms`;
    return { name: `${path.basename(folder)}: ${NAMES[measure]}`, value: ratio(ms), unit: 'x', detail };
  };
  return {
    value: figure('value', (ms) => cmake.ms / ms),
    line: figure('line', (ms) => cmake.ms / ms),
    start: figure('start', (ms) => ms / (cmake.ms + node.ms)),
  };
}

export async function* realProjects(folders: readonly string[]): AsyncIterable<Figure> {
  if (folders.length === 0) return;
  const projects: Array<Record<Measure, Figure>> = [];
  for (const folder of folders) {
    projects.push(await measureProject(folder));
    yield* Object.values(projects.at(-1)!);
  }
  for (const measure of Object.keys(NAMES) as Measure[]) {
    const value = geometricMean(projects.map((figures) => figures[measure].value));
    yield { name: `geometric mean: ${NAMES[measure]}`, value, unit: 'x', ...TARGETS[measure] };
  }
}
