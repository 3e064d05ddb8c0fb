import { product, scratchFolder } from '../../test/support/differential';
import { type Figure, median, rounded } from '../figure';
import { longFile, project } from '../generate';
import { Probe } from '../probe';
import { timed } from '../processes';

interface Work {
  readonly size: number;
  readonly args: readonly string[];
  files(size: number): Record<string, string>;
}

const RUN = ['-P', 'work.cmake'];
const script = (size: number, text: (size: number) => string, args = RUN): Work => ({
  size,
  args,
  files: (count) => ({ 'work.cmake': `cmake_minimum_required(VERSION 3.25)\n${text(count)}\n` }),
});
const loop = (count: number, body: string): string => `foreach(i RANGE 1 ${count})\n${body}\nendforeach()\n`;
const fill = (count: number): string => loop(count, 'list(APPEND items item_${i})');

const WORK: Record<string, Work> = {
  'loop count': script(1_000_000, (count) => loop(count, 'math(EXPR sum "(${sum} + ${i}) % 1000")')),
  'list(APPEND)': script(300_000, (count) => `${fill(count)}list(LENGTH items length)`),
  'string(APPEND)': script(
    300_000,
    (count) => `${loop(count, 'string(APPEND text "line ${i}")')}string(MD5 sum "\${text}")`,
  ),
  'list(POP_FRONT)': script(100_000, (count) => `${fill(count)}while(items)\nlist(POP_FRONT items item)\nendwhile()`),
  'file size, run': script(20_000, longFile),
  'file size, analysis': script(10_000, longFile, ['check', 'work.cmake']),
  'directories, run': { size: 200, files: project, args: ['-S', '.', '-B', 'build'] },
  'directories, analysis': { size: 200, files: project, args: ['check', '.'] },
};

function measure({ files, args }: Work, size: number): { ms: number; mb: number } {
  const folder = scratchFolder(files(size));
  const runs = Array.from({ length: 3 }, () => {
    const probe = new Probe();
    const { ms } = timed([process.execPath, ...probe.nodeOptions, product, ...args], probe.env, folder);
    return { ms, mb: probe.atExit().peakMb };
  });
  return { ms: median(runs.map(({ ms }) => ms)), mb: median(runs.map(({ mb }) => mb)) };
}

export function* growth(): Iterable<Figure> {
  // The start is the same at any size, so it would hide growth.
  const start = measure(
    script(0, () => ''),
    0,
  );
  for (const [name, work] of Object.entries(WORK)) {
    const [small, large] = [measure(work, work.size), measure(work, work.size * 10)];
    const [smallMs, largeMs] = [small.ms - start.ms, large.ms - start.ms];
    const limit = { unit: 'x', atMost: 12 };
    yield {
      name: `10x ${name}: time`,
      value: largeMs / smallMs,
      ...limit,
      detail: `${rounded(smallMs)} ms for ${work.size}, then ${rounded(largeMs)} ms`,
    };
    yield {
      name: `10x ${name}: peak memory`,
      value: large.mb / small.mb,
      ...limit,
      detail: `${rounded(small.mb)} MB, then ${rounded(large.mb)} MB`,
    };
  }
}
