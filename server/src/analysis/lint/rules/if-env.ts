/** `if(ENV{X})` does not look at the environment. */
import { isCondition } from '../../occurrences';
import { comparisonAt, isTruthTest, wordAt } from '../conditions';
import { type Finding, replace } from '../finding';
import type { LintedFile } from '../linted-file';

export function* ifEnv(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands.filter(isCondition)) {
    for (const [index, span] of node.args.entries()) {
      const word = wordAt(node, index);
      if (!/^ENV\{.+\}$/.test(word) || wordAt(node, index - 1) === 'DEFINED') continue;
      if (comparisonAt(node, index)?.operator === 'MATCHES' && wordAt(node, index - 1) === 'MATCHES') continue;
      const isTested = isTruthTest(node, index);
      const read = { title: `Change to "$${word}"`, edit: replace(node, span, `"$${word}"`), isPreferred: !isTested };
      const defined = { title: `Change to DEFINED ${word}`, edit: replace(node, span, `DEFINED ${word}`) };
      yield {
        node,
        span,
        message: isTested
          ? `${word} is always false: a condition does not look it up. Use DEFINED ${word}, or "$${word}" for its value.`
          : `${word} is taken as that very text: a condition does not look it up. Use "$${word}".`,
        fixes: isTested ? [defined, read] : [read],
      };
    }
  }
}
