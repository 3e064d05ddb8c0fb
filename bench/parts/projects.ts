import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isFlowControl } from '../../server/src/syntax/blocks';
import { scratchFolder } from '../../test/support/differential';
import { openEditor, type Server, startEditor } from '../editor';
import { type Figure, geometricMean, median, rounded } from '../figure';
import { CMAKE, EMPTY_NODE, timed, timedInTurn } from '../processes';

const EDITS = 15;
const STARTS = 3;
const PLACES = 10;
const EDITS_PER_PLACE = 5;

type Measure = 'value' | 'line' | 'first' | 'start';
type FileLine = readonly [file: string, line: number];

const NAMES: Record<Measure, string> = {
  value: 'value edit, as fast as reconfiguring',
  line: 'new line, as fast as reconfiguring',
  first: 'new first line, as fast as reconfiguring',
  start: 'first value, to reconfigure + Node',
};
const TARGETS = { value: { atLeast: 10 }, line: { atLeast: 10 }, first: {}, start: { atMost: 2 } };

/** Evenly spread over the project's own commands that CMake runs, each counted once. */
function placesIn(source: string, trace: string): FileLine[] {
  const entries = readFileSync(trace, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const own = entries.filter(
    ({ file, cmd }) => file?.startsWith(`${source}/`) && !isFlowControl(cmd.toLowerCase()) && !file.endsWith(':EVAL'),
  );
  const places = [
    ...new Map(
      own.map(({ file, line }): [string, FileLine] => [`${file}:${line}`, [path.relative(source, file), line - 1]]),
    ).values(),
  ];
  return Array.from({ length: PLACES }, (_, index) => places[Math.floor(((index + 0.5) * places.length) / PLACES)]);
}

async function newLineMs(server: Server, source: string, [file, line]: FileLine): Promise<number> {
  const editor = await openEditor(server, source, file, line);
  await editor.awaitValue();
  const ms = median(await editor.timeEdits('line', EDITS_PER_PLACE));
  await editor.close();
  return ms;
}

async function timeServer(
  source: string,
  buildDirectory: string,
  places: FileLine[],
): Promise<Record<Measure, number>> {
  const started = performance.now();
  const server = await startEditor(source, { buildDirectory });
  try {
    const editor = await openEditor(server, source, 'CMakeLists.txt');
    await editor.awaitValue();
    const start = performance.now() - started;
    const value = median(await editor.timeEdits('value', EDITS));
    await editor.close();
    const times: number[] = [];
    for (const place of places) times.push(await newLineMs(server, source, place));
    return { start, value, line: geometricMean(times), first: await newLineMs(server, source, ['CMakeLists.txt', 0]) };
  } finally {
    server.stop();
  }
}

async function measureProject(folder: string): Promise<Record<Measure, Figure>> {
  // Configuring may write into the source folder.
  const [source, build] = [scratchFolder(), scratchFolder()];
  cpSync(folder, source, { recursive: true, verbatimSymlinks: true });
  const configure = [...CMAKE, '-S', source, '-B', build];
  const trace = path.join(scratchFolder(), 'trace.json');
  timed(configure);
  timed([...configure, '--trace-format=json-v1', `--trace-redirect=${trace}`]);
  const places = placesIn(source, trace);
  const [cmake, node] = timedInTurn([configure, EMPTY_NODE], 3);
  const runs: Array<Record<Measure, number>> = [];
  while (runs.length < STARTS) runs.push(await timeServer(source, build, places));
  const figure = (measure: Measure, ratio: (ms: number) => number): Figure => {
    const ms = median(runs.map((run) => run[measure]));
    const detail = `${rounded(ms)} ms, CMake ${rounded(cmake.ms)} ms`;
    return { name: `${path.basename(folder)}: ${NAMES[measure]}`, value: ratio(ms), unit: 'x', detail };
  };
  return {
    value: figure('value', (ms) => cmake.ms / ms),
    line: figure('line', (ms) => cmake.ms / ms),
    first: figure('first', (ms) => cmake.ms / ms),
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
