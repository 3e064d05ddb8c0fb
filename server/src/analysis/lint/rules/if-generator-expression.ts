/** A condition is tested while configuring, and generator expressions are evaluated only afterwards. */
import type { CommandNode } from '../../../syntax/tree';
import { isCondition } from '../../occurrences';
import { comparisonAt, isTruthTest, wordAt } from '../conditions';
import type { Finding } from '../finding';
import { knownArgument, type LintedFile } from '../linted-file';

const EXPRESSION = /\$<[\w$]/;
const WHOLE_EXPRESSION = /^\$<[\w$][^;]*>$/;

/** Code that handles generator expressions as text compares them with variables and patterns, and that is sound. */
function expectsResult(node: CommandNode, index: number): boolean {
  const comparison = comparisonAt(node, index);
  if (!comparison) return wordAt(node, index - 1) !== 'DEFINED';
  const other = node.args[comparison.other];
  if (other.text.includes('$') || comparison.operator === 'IN_LIST') return false;
  if (comparison.operator === 'MATCHES') return comparison.isLeft;
  // A bare word on the left is mostly a variable, and on the right mostly text.
  return comparison.isLeft ? !/^[A-Z_]+$/.test(wordAt(node, comparison.other)) : other.delimiter !== 'unquoted';
}

/** `if(${X})`, where X holds a generator expression on every run. */
function heldExpression(file: LintedFile, node: CommandNode, index: number): string | undefined {
  if (!isTruthTest(node, index) || !/^\$\{[\w-]+\}$/.test(node.args[index].text)) return undefined;
  const moments = file.momentsOf(node);
  const always = moments.length > 0 && moments.every((each) => WHOLE_EXPRESSION.test(knownArgument(each, index) ?? ''));
  return always ? file.say.value(moments[0], moments[0].argument(index)) : undefined;
}

export function* ifGeneratorExpression(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands.filter(isCondition)) {
    for (const [index, span] of node.args.entries()) {
      const isWritten = EXPRESSION.test(span.text) && expectsResult(node, index);
      const held = isWritten ? undefined : heldExpression(file, node, index);
      if (!isWritten && held === undefined) continue;
      const subject = isWritten ? span.text : `${span.text}, which is ${held},`;
      const outcome = isTruthTest(node, index) ? 'is always false' : 'is taken as that very text';
      yield {
        node,
        span,
        message: `${subject} ${outcome}: ${node.lowerName}() does not evaluate generator expressions. CMake does that later, when it generates the build system.`,
      };
    }
  }
}
