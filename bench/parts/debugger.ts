/** What recording costs: a run under the debugger, against the same run from the command line. */
import path from 'node:path';
import { withDebugger } from '../../test/support/debugger';
import { scratchFolder } from '../../test/support/differential';
import { type Figure, median, rounded } from '../figure';
import { project } from '../generate';
import { PRODUCT, timed } from '../processes';

const ROUNDS = 3;

/** From the start of the adapter to the stop at the run's end, with a breakpoint that is never reached. */
function debuggedMs(source: string, buildDirectory: string): Promise<number> {
  const started = performance.now();
  return withDebugger({ 'other.cmake': 'set(a 1)' }, async (client) => {
    await client.breakAt('other.cmake', 1);
    await client.send('launch', { program: path.join(source, 'CMakeLists.txt'), buildDirectory });
    const stop = await client.go('configurationDone');
    if (!client.output.includes('Finished with exit code 0')) throw new Error(`${stop}\n${client.output}`);
    return performance.now() - started;
  });
}

async function compare(name: string, source: string, isConfigured: boolean, atMost?: number): Promise<Figure> {
  const plainMs = (build: string): number => timed([...PRODUCT, '-S', source, '-B', build]).ms;
  const configured = scratchFolder();
  if (isConfigured) plainMs(configured);
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([plainMs(isConfigured ? configured : scratchFolder()), await debuggedMs(source, configured)]);
  }
  const [plain, debugged] = [0, 1].map((side) => median(rounds.map((times) => times[side])));
  const detail = `${rounded(debugged)} ms against ${rounded(plain)} ms`;
  return { name: `${name}: debugged run, against a plain one`, value: debugged / plain, unit: 'x', atMost, detail };
}

export async function* debuggerCost(projects: readonly string[]): AsyncIterable<Figure> {
  if (projects.length === 0) yield await compare('200 directories', scratchFolder(project(200)), false);
  for (const source of projects) {
    yield await compare(path.basename(source), source, false, 2);
    yield await compare(`${path.basename(source)}, configured before`, source, true, 2);
  }
}
