import path from 'node:path';
import { buildSync } from 'esbuild';
import { scratchFolder } from '../../test/support/differential';
import { type Figure, rounded } from '../figure';
import { timed } from '../processes';

export function* reparse(): Iterable<Figure> {
  // Bundled as in the product, because tsx makes each call of an imported function slower.
  const outfile = path.join(scratchFolder(), 'keystrokes.js');
  buildSync({ entryPoints: ['bench/parts/keystrokes.ts'], outfile, bundle: true, platform: 'node' });
  const { fullMs, keystrokeMs, openQuoteMs } = JSON.parse(timed([process.execPath, outfile]).output);
  for (const [place, ms] of Object.entries<number>(keystrokeMs)) {
    yield {
      name: `keystroke at the ${place} of 50,000 lines`,
      value: fullMs / ms,
      unit: 'x',
      atLeast: 50,
      detail: `${rounded(ms)} ms, full parse ${rounded(fullMs)} ms`,
    };
  }
  yield {
    name: 'a quote left open at the start',
    value: fullMs / openQuoteMs,
    unit: 'x',
    detail: `${rounded(openQuoteMs)} ms`,
  };
}
