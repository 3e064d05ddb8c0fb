import { occurrencesIn } from '../../server/src/analysis/occurrences';
import { valueAt } from '../../server/src/features/value-at';

/** The value at each variable of a fixture's open file, and the file's problems. */
export function allAnswers({ context, diagnostics }) {
  const { document } = context;
  const positions = document.tree.nodes.flatMap((node) =>
    node.kind === 'command'
      ? occurrencesIn(document.tree, node).map(({ offset }) => document.positionAt(node.start + offset))
      : [],
  );
  return [
    positions.map((position) => valueAt(context, position)),
    diagnostics().map(({ range, message }) => [range, message]),
  ];
}
