/** `set(CMAKE_CXX_STANDRAD 17)`: one of CMake's own variables, misspelled where it is set. */
import { occurrencesIn } from '../occurrences';
import { isWrite } from '../samples';
import { type Finding, renameTo } from './finding';
import type { LintedFile } from './linted-file';
import { intendedName, spelledOut } from './spelling';

const CMAKES_PREFIX = /^CMAKE_/i;

export function* misspelledSettings(file: LintedFile): Iterable<Finding> {
  const { reference, evaluation } = file;
  for (const node of file.calls('set', 'list', 'string')) {
    if (!node.args.slice(0, 2).some(({ text }) => CMAKES_PREFIX.test(text))) continue;
    const span = occurrencesIn(file.tree, node).find(isWrite);
    const name = span?.namespace === 'variable' ? span.name : undefined;
    if (!span || !name || !CMAKES_PREFIX.test(name) || reference.variable(name)) continue;
    const meant = intendedName(name, spelledOut(reference.variables()));
    if (!meant || file.corpus.usesOf(name).some((use) => use.node !== node && !isWrite(use.occurrence))) continue;
    // A project may well keep a variable such as `cmake_command` for a template.
    const isInformation = file.momentsOf(node, 2).some((moment) => moment.value('variable', meant) !== undefined);
    if (!name.startsWith('CMAKE_') && isInformation) continue;
    // CMake's modules read many variables that are not documented.
    const word = new RegExp(`\\b${name.replace(/\W/g, '\\$&')}\\b`);
    if (evaluation.listFiles().some(({ path, tree }) => evaluation.isCMakesOwn(path) && word.test(tree.text))) continue;
    yield {
      node,
      span,
      message: `${name} is not one of CMake’s variables, and nothing reads it. Did you mean ${meant}?`,
      fixes: [renameTo(node, span, meant)],
    };
  }
}
