/** The values that an editor shows beside the code. Use it inside `History.inspect`. */
import type { InlineValues } from '../../debug-protocol';
import type { Call } from '../../interpreter/call';
import type { Interpreter } from '../../interpreter/interpreter';
import { structureOf } from '../../syntax/blocks';
import type { CommandNode, Tree } from '../../syntax/tree';
import { formatLocation, parseLocation } from '../locations';
import { displayValue } from './display';
import { valueOf } from './expressions';

const MOST_COMMANDS = 60;
const LONGEST_VALUE = 80;

/** The commands up to `current` that run in its frame: those of its own function or macro, or of none. */
function commandsLeadingTo(tree: Tree, current: CommandNode): CommandNode[] {
  let commands = tree.nodes.filter(
    (node): node is CommandNode => node.kind === 'command' && node.start <= current.start,
  );
  for (const { kind, clauses, end } of structureOf(tree).blocks) {
    const { start } = clauses[0].head;
    if ((kind !== 'function' && kind !== 'macro') || !end || start > current.start) continue;
    const holdsCurrent = start < current.start && current.start < end.start;
    commands = commands.filter((node) =>
      holdsCurrent ? node.start >= start : node.start < start || node.start > end.start,
    );
  }
  return commands.slice(-MOST_COMMANDS);
}

/** Each name is shown once, with its value at the moment, on the last line up to the stop that mentions it. */
export function inlineValuesFor(cmake: Interpreter, { file, node: current }: Call): InlineValues['values'] {
  const byName = new Map<string, { line: number; text: string }>();
  for (const node of commandsLeadingTo(file.tree, current)) {
    for (const { text, delimiter, offset } of node.args) {
      if (delimiter === 'bracket') continue;
      const line = node.line + file.tree.text.slice(node.start, node.start + offset).split('\n').length - 1;
      const references = text.match(/\$(?:ENV|CACHE)?\{[^{}$]+\}/g) ?? [];
      for (const mention of delimiter === 'unquoted' && references.length === 0 ? [text] : references) {
        const location = parseLocation(mention);
        if (!location || location.kind === 'property') continue;
        const value = valueOf(cmake, location);
        // A bare word without a value is most likely no variable.
        if (value === undefined && (references.length === 0 || node.start !== current.start)) continue;
        const name = formatLocation(location);
        byName.set(name, { line, text: `${name} = ${displayValue(value, LONGEST_VALUE).replaceAll('\n', '\\n')}` });
      }
    }
  }
  return [...byName.values()];
}
