/** `option()` takes a name, a help text and a boolean, in that order. */
import { isOff, isOn } from '../../../interpreter/values';
import type { CommandNode } from '../../../syntax/tree';
import { wordsOf } from '../../occurrences';
import { type Finding, replace } from '../finding';
import type { LintedFile } from '../linted-file';

function isBoolean(word: string | undefined): boolean {
  return !!word && (isOn(word) || isOff(word));
}

function missingHelp(node: CommandNode, value: string): Finding {
  const span = node.args[1];
  const outcome = isOn(value) ? 'the option is OFF by default' : 'the option is OFF only because it has no default';
  const edit = replace(node, { offset: span.offset, length: 0 }, '"" ');
  return {
    node,
    span,
    message: `${value} is taken as the help text, so ${outcome}. The default comes after the help text.`,
    fixes: [{ title: 'Add an empty help text', edit, isPreferred: !isOn(value) }],
  };
}

function swapped(file: LintedFile, node: CommandNode, value: string): Finding {
  const [name, given, help] = node.args.map((argument) => file.textOf(node, argument));
  const edit = replace(node, { offset: 0, length: node.length }, `${node.name}(${name} ${help} ${given})`);
  return {
    node,
    span: node.args[1],
    message: `${value} is taken as the help text, and the help text as the default, which makes the option OFF.`,
    fixes: [
      { title: 'Swap the help text and the default', edit, isPreferred: !isOn(value) && node.comments.length === 0 },
    ],
  };
}

function textAsDefault(file: LintedFile, node: CommandNode, value: string): Finding {
  const [name, help, given] = node.args.map((argument) => file.textOf(node, argument));
  const entry = `set(${name} ${given} CACHE STRING ${help})`;
  return {
    node,
    span: node.args[2],
    message: `An option is ON or OFF, so the default "${value}" becomes OFF. Text belongs in a cache entry.`,
    fixes: [{ title: 'Change to a cache entry', edit: replace(node, { offset: 0, length: node.length }, entry) }],
  };
}

export function* optionMisuse(file: LintedFile): Iterable<Finding> {
  for (const node of file.calls('option')) {
    const [, help, value] = wordsOf(node);
    if (node.args.length === 2 && isBoolean(help)) yield missingHelp(node, help!);
    if (node.args.length !== 3 || !value || isBoolean(value)) continue;
    yield isBoolean(help) ? swapped(file, node, help!) : textAsDefault(file, node, value);
  }
}
