import { readdirSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../test/support/differential';
import { type Figure, geometricMean, rounded } from '../figure';
import { CMAKE, PRODUCT, timedInTurn } from '../processes';

const FOLDER = path.resolve('bench/scripts');

export function* scripts(): Iterable<Figure> {
  const ratios: number[] = [];
  for (const script of readdirSync(FOLDER)) {
    const commands = [CMAKE, PRODUCT].map((program) => [...program, '-DSCALE=1', '-P', path.join(FOLDER, script)]);
    const [cmake, product] = timedInTurn(commands, 3, scratchFolder());
    if (product.output !== cmake.output) throw new Error(`${script} printed ${product.output}, not ${cmake.output}`);
    const value = cmake.ms / product.ms;
    ratios.push(value);
    const detail = `${rounded(product.ms)} ms, CMake ${rounded(cmake.ms)} ms`;
    yield { name: `${script}, as fast as CMake`, value, unit: 'x', atLeast: 1, detail };
  }
  yield { name: 'scripts, geometric mean', value: geometricMean(ratios), unit: 'x', atLeast: 5 };
}
