/** What a person waits for in the editor on real projects, against CMake reconfiguring them. */
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isFlowControl } from '../../server/src/syntax/blocks';
import { scratchFolder } from '../../test/support/differential';
import { openEditor, type Server, startEditor } from '../editor';
import { type Figure, geometricMean, median, rounded } from '../figure';
import { Probe } from '../probe';
import { CMAKE, timed, timedInTurn } from '../processes';

const VALUE_EDITS = 15;
const STARTS = 3;
const PLACES = 5;
/** As between a person's edits. Work that is left from the last one may go on meanwhile. */
const PAUSE_MS = 1500;
const MOST_MEGABYTES = 250;

type Wait = 'start' | 'top' | 'anywhere' | 'value';
type FileLine = readonly [file: string, line: number];

const WAITS: Record<Wait, { name: string; atLeast?: number }> = {
  start: { name: 'first value', atLeast: 0.7 },
  top: { name: 'slowest new line in the top file', atLeast: 15 },
  anywhere: { name: 'slowest new line in any file' },
  value: { name: 'edit of a value', atLeast: 15 },
};

/** The project's own commands that CMake runs, each once, in order. */
function linesThatRun(source: string, trace: string): FileLine[] {
  const entries = readFileSync(trace, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const own = entries.filter(
    ({ file, cmd }) => file?.startsWith(`${source}/`) && !isFlowControl(cmd.toLowerCase()) && !file.endsWith(':EVAL'),
  );
  return [
    ...new Map(
      own.map(({ file, line }): [string, FileLine] => [`${file}:${line}`, [path.relative(source, file), line - 1]]),
    ).values(),
  ];
}

function spreadOver(lines: readonly FileLine[]): FileLine[] {
  return Array.from({ length: PLACES }, (_, index) => lines[Math.floor(((index + 0.5) * lines.length) / PLACES)]);
}

async function slowestNewLineMs(server: Server, source: string, places: readonly FileLine[]): Promise<number> {
  let slowest = 0;
  for (const [file, line] of places) {
    const editor = await openEditor(server, source, file, line);
    await editor.awaitValue();
    await editor.awaitEnd();
    await sleep(PAUSE_MS);
    slowest = Math.max(slowest, ...(await editor.timeEdits('line', 1)));
    await editor.close();
  }
  return slowest;
}

async function timeStart(source: string, buildDirectory: string): Promise<number> {
  const started = performance.now();
  const server = await startEditor(source, { buildDirectory });
  try {
    await (await openEditor(server, source, 'CMakeLists.txt')).awaitValue();
    const ms = performance.now() - started;
    // The server saves its code cache meanwhile, as it would for a person.
    await sleep(PAUSE_MS);
    return ms;
  } finally {
    server.stop();
  }
}

async function timeEdits(source: string, buildDirectory: string, lines: readonly FileLine[]) {
  const probe = new Probe();
  const server = await startEditor(source, { buildDirectory }, probe);
  try {
    const editor = await openEditor(server, source, 'CMakeLists.txt');
    await editor.awaitValue();
    const value = median(await editor.timeEdits('value', VALUE_EDITS));
    await editor.close();
    const top = await slowestNewLineMs(server, source, spreadOver(lines.filter(([file]) => file === 'CMakeLists.txt')));
    const anywhere = await slowestNewLineMs(server, source, spreadOver(lines));
    return { value, top, anywhere, peakMb: (await probe.now()).peakMb };
  } finally {
    server.stop();
  }
}

async function measureProject(folder: string): Promise<{ waits: Record<Wait, Figure>; memory: Figure }> {
  // Configuring may write into the source folder.
  const [source, build] = [scratchFolder(), scratchFolder()];
  cpSync(folder, source, { recursive: true, verbatimSymlinks: true });
  const configure = [...CMAKE, '-S', source, '-B', build];
  const trace = path.join(scratchFolder(), 'trace.json');
  timed(configure);
  timed([...configure, '--trace-format=json-v1', `--trace-redirect=${trace}`]);
  const [cmake] = timedInTurn([configure], 3);
  const starts: number[] = [];
  while (starts.length < STARTS) starts.push(await timeStart(source, build));
  const times = { start: median(starts), ...(await timeEdits(source, build, linesThatRun(source, trace))) };
  const project = path.basename(folder);
  const figure = (wait: Wait): Figure => {
    const detail = `${rounded(times[wait])} ms, CMake ${rounded(cmake.ms)} ms`;
    return { name: `${project}: ${WAITS[wait].name}`, value: cmake.ms / times[wait], unit: 'x', detail };
  };
  return {
    waits: { start: figure('start'), top: figure('top'), anywhere: figure('anywhere'), value: figure('value') },
    memory: { name: `${project}: peak memory`, value: times.peakMb, unit: ' MB', atMost: MOST_MEGABYTES },
  };
}

export async function* realProjects(folders: readonly string[]): AsyncIterable<Figure> {
  if (folders.length === 0) return;
  const projects: Array<Record<Wait, Figure>> = [];
  for (const folder of folders) {
    const { waits, memory } = await measureProject(folder);
    projects.push(waits);
    yield* [...Object.values(waits), memory];
  }
  for (const wait of Object.keys(WAITS) as Wait[]) {
    const { name, atLeast } = WAITS[wait];
    const value = geometricMean(projects.map((figures) => figures[wait].value));
    yield { name: `geometric mean: ${name}`, value, unit: 'x', atLeast };
  }
}
