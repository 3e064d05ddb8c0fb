/** `$(NAME)` is Make's way to name a variable. CMake leaves it as text. */
import { builtInCommands } from '../../../commands';
import { toBytes } from '../../../interpreter/bytes';
import { type Finding, replace } from '../finding';
import type { LintedFile } from '../linted-file';

/** Their arguments reach a build tool, a shell or a written file, where the syntax may be meant. */
const PASSES_TEXT_ON =
  /^(?:add_custom_\w+|add_test|execute_process|install|file|string|set_\w*propert\w+|end\w+|else)$/;
/** Make defines these by itself, whatever the project calls its own variables. */
const MAKES_OWN =
  /^(?:MAKE\w*|CC|CXX|AR|LD|(?:C|CXX|CPP|LD)FLAGS|DESTDIR|ARGS|SDKROOT|CONFIGURATION|PROJECT_(?:NAME|DIR))$/;
const MAKE_REFERENCE = /(?<![$\\])\$\((\w+)\)/g;

export function* makeReference(file: LintedFile): Iterable<Finding> {
  if (!file.tree.text.includes('$(')) return;
  for (const node of file.commands) {
    if (!Object.hasOwn(builtInCommands, node.lowerName) || PASSES_TEXT_ON.test(node.lowerName)) continue;
    for (const argument of node.args.filter(({ delimiter }) => delimiter !== 'bracket')) {
      for (const { 0: written, 1: name, index } of file.textOf(node, argument).matchAll(MAKE_REFERENCE)) {
        // A variable that holds a command for the build tool may well use that tool's names.
        if (MAKES_OWN.test(name) && /^(?:set|list)$/.test(node.lowerName)) continue;
        if (
          file.evaluation.history.variable.timesOf(toBytes(name)).length +
            file.evaluation.history.cache.timesOf(toBytes(name)).length ===
          0
        )
          continue;
        const span = { offset: argument.offset + index, length: written.length };
        const meant = `\${${name}}`;
        yield {
          node,
          span,
          message: `${written} is Make’s syntax, and stays as text here. The variable is ${meant}.`,
          fixes: [{ title: `Change to ${meant}`, edit: replace(node, span, meant) }],
        };
      }
    }
  }
}
