import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from './fixture';

/** The hover at the cursor with links as `[label]`, without the trace link and the documentation after it. */
export function hoverText(input, settings = {}) {
  const { context, position, tidy } = analyse(input, settings);
  const markdown = hover(context, position)?.contents.value;
  return (
    markdown &&
    tidy(markdown)
      .replace(/\n\n\[Trace variable[^]*/, '')
      .replace(/\]\([^)]*\)/g, ']')
      .replaceAll('  \n', '\n')
  );
}

/** An answer in short: `value`, `<unset>` or `<unknown>`, with `?` after a conditional one, joined by ` | `. */
export function shortly(answer) {
  const one = ({ state, value, conditional }) => (state === 'known' ? value : `<${state}>`) + (conditional ? '?' : '');
  return answer && answer.values.map(one).join(' | ');
}

/** The values at each cursor. */
export function valuesIn(input, settings = {}) {
  const { context, positions, tidy } = analyse(input, settings);
  return positions.map((position) => shortly(valueAt(context, position))).map((text) => text && tidy(text));
}
