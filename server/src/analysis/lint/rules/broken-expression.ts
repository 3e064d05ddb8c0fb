/** A generator expression that lacks its `>`, or that unquoted spaces divide into several arguments. */
import { type Expression, literalName, parseExpressions } from '../../../generate/expressions/parser';
import { fromBytes } from '../../../interpreter/bytes';
import type { CommandNode } from '../../../syntax/tree';
import { type Finding, replace } from '../finding';
import { knownArgument, type LintedFile } from '../linted-file';

/** Elsewhere, as in `set()` or `string()`, a part of an expression may be just what is meant. */
const TAKES_EXPRESSIONS =
  /^(?:target_\w+|add_(?:compile_\w+|link_options|definitions|custom_\w+|executable|library|test)|(?:include|link)_directories|link_libraries|set_\w*propert(?:y|ies)|install)$/;
/** These join their arguments with `;` before anything is evaluated. */
const JOINS_ARGUMENTS = /^(?:target_(?:compile_\w+|link_options)|add_(?:executable|library)|set_property)$/;
const LOOKS_LIKE_EXPRESSION = /^\$<(?:\$[<{]|[01]:|[A-Z][\w-]+(?:[:\s]|$))/;
const LONGEST_SHOWN = 40;

function firstUnclosed(text: string): Expression | undefined {
  return text.includes('$<')
    ? parseExpressions(text).unclosed.find((each) => LOOKS_LIKE_EXPRESSION.test(each.text))
    : undefined;
}

function shown(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** Whether an argument ends in the text of a conditional expression, where a `;` only separates list items. */
function endsInContent(text: string): boolean {
  return parseExpressions(text).unclosed.every(
    (each) => each.parameters.length > 0 && /^(?:[01]|\$\{.*|\w+_INTERFACE|IF)$/.test(literalName(each) ?? '1'),
  );
}

function split(file: LintedFile, node: CommandNode, first: number, last: number): Finding {
  const parts = node.args.slice(first, last + 1);
  const texts = parts.map(({ text }) => text);
  const span = { offset: parts[0].offset, length: parts.at(-1)!.offset + parts.at(-1)!.length - parts[0].offset };
  const isList = texts.slice(1).every((_, at) => endsInContent(texts.slice(0, at + 1).join(';')));
  const works = isList && JOINS_ARGUMENTS.test(node.lowerName);
  const outcome = works
    ? `It works here only because ${node.lowerName}() joins them again.`
    : 'CMake does not read the parts as the expression that was meant.';
  const hasFix = isList && !/^add_(?:custom|test)/.test(node.lowerName) && !/["#]/.test(file.textOf(node, span));
  return {
    node,
    span,
    message: `Spaces split this generator expression into ${parts.length} arguments. ${outcome} Put it in quotes, with ; between list items.`,
    fixes: hasFix
      ? [{ title: 'Quote the expression', edit: replace(node, span, `"${texts.join(';')}"`), isPreferred: true }]
      : [],
  };
}

/** The arguments with their variables expanded. Undefined where a variable's value is not known. */
function expandedArguments(file: LintedFile, node: CommandNode): Array<string | undefined> {
  const [moment] = file.momentsOf(node, 1);
  return node.args.map(({ text }, index) => {
    const value = text.includes('${') ? moment && knownArgument(moment, index) : undefined;
    return text.includes('${') ? value && fromBytes(value) : text;
  });
}

function* checkCommand(file: LintedFile, node: CommandNode): Iterable<Finding> {
  const written = node.args.map(({ text }) => text);
  const closingIndex = (texts: readonly string[], first: number): number =>
    texts.findIndex((_, last) => last > first && !firstUnclosed(texts.slice(first, last + 1).join(';')));
  for (let index = 0; index < written.length; index++) {
    const open = firstUnclosed(written[index]);
    if (!open) continue;
    const last = closingIndex(written, index);
    if (last >= 0) {
      // Quoted parts are apart on purpose.
      if (node.args[index].delimiter === 'unquoted') yield split(file, node, index, last);
      index = last;
      continue;
    }
    const rest = expandedArguments(file, node).slice(index);
    if (rest.includes(undefined) || !firstUnclosed(rest.join(';'))) continue;
    const message = `The generator expression ${shown(open.text)} has no closing ">", so CMake passes it on as plain text.`;
    yield { node, span: node.args[index], message };
  }
}

export function* brokenExpression(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands) {
    const isGenerate = node.lowerName === 'file' && node.args[0]?.text === 'GENERATE';
    if (isGenerate || TAKES_EXPRESSIONS.test(node.lowerName)) yield* checkCommand(file, node);
  }
}
