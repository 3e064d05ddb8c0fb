import { occurrencesIn } from '../../server/src/analysis/occurrences';
import { valueAt } from '../../server/src/features/value-at';

/** Where each variable of a document is written. */
export function variablePositions(document) {
  return document.tree.nodes.flatMap((node) =>
    node.kind === 'command'
      ? occurrencesIn(document.tree, node).map(({ offset }) => document.positionAt(node.start + offset))
      : [],
  );
}

/** The value at each variable of a fixture's open file, and the file's problems. */
export function allAnswers({ context, diagnostics }) {
  const positions = variablePositions(context.document);
  return [
    positions.map((position) => valueAt(context, position)),
    diagnostics().map(({ range, message }) => [range, message]),
  ];
}
