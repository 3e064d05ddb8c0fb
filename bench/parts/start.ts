import { scratchFolder } from '../../test/support/differential';
import { type Figure, rounded } from '../figure';
import { EMPTY_NODE, PRODUCT, timedInTurn } from '../processes';

export function* start(): Iterable<Figure> {
  const folder = scratchFolder({ 'hello.cmake': 'message("Hello")\n' });
  const [node, product] = timedInTurn([EMPTY_NODE, [...PRODUCT, '-P', 'hello.cmake']], 21, folder);
  yield {
    name: 'one-line script, against node -e 0',
    value: product.ms / node.ms,
    unit: 'x',
    atMost: 2,
    detail: `${rounded(product.ms)} ms, Node ${rounded(node.ms)} ms`,
  };
}
