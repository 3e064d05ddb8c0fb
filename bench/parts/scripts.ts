import { readdirSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../test/support/differential';
import { type Figure, geometricMean, rounded } from '../figure';
import { straightScript } from '../generate';
import { CMAKE, PRODUCT, timedInTurn } from '../processes';

const FOLDER = path.resolve('bench/scripts');
/** A script has to be as fast as CMake, unless it is named here. */
const TARGETS: Readonly<Record<string, number>> = { 'names.cmake': 1.6, 'once.cmake': 0.5 };
/** The mean of those two at their targets, and of the other eleven at 3.2. */
const MEAN_TARGET = 2.6;

export function* scripts(_projects: readonly string[], more: readonly string[]): Iterable<Figure> {
  const generated = path.join(scratchFolder({ 'once.cmake': straightScript(100_000) }), 'once.cmake');
  const ratios: number[] = [];
  for (const file of [...readdirSync(FOLDER).map((name) => path.join(FOLDER, name)), generated, ...more]) {
    const script = path.basename(file);
    const commands = [CMAKE, PRODUCT].map((program) => [...program, '-DSCALE=1', '-P', file]);
    const [cmake, product] = timedInTurn(commands, 3, scratchFolder());
    if (product.output !== cmake.output) throw new Error(`${script} printed ${product.output}, not ${cmake.output}`);
    const value = cmake.ms / product.ms;
    ratios.push(value);
    const detail = `${rounded(product.ms)} ms, CMake ${rounded(cmake.ms)} ms`;
    yield { name: `${script}, as fast as CMake`, value, unit: 'x', atLeast: TARGETS[script] ?? 1, detail };
  }
  const name = `all ${ratios.length} scripts, geometric mean`;
  yield { name, value: geometricMean(ratios), unit: 'x', atLeast: MEAN_TARGET };
}
