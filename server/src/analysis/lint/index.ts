/** Runs the rules on one file. */
import { directoryOf, isInside, joinPath } from '../../interpreter/paths';
import { LimitReached } from '../budget';
import type { Finding } from './finding';
import { LintedFile, type LintInput, type Rule } from './linted-file';
import { brokenExpression } from './rules/broken-expression';
import { cacheSetIgnored } from './rules/cache-set-ignored';
import { cacheShadowed } from './rules/cache-shadowed';
import { cachedSearch } from './rules/cached-search';
import { deprecated } from './rules/deprecated';
import { emptyExpansion } from './rules/empty-expansion';
import { flagsList } from './rules/flags-list';
import { ifDereference } from './rules/if-dereference';
import { ifEnv } from './rules/if-env';
import { ifGeneratorExpression } from './rules/if-generator-expression';
import { ifOperator } from './rules/if-operator';
import { listSplit } from './rules/list-split';
import { lostAppend } from './rules/lost-append';
import { macroPitfall } from './rules/macro-pitfall';
import { makeReference } from './rules/make-reference';
import { missingFile } from './rules/missing-file';
import { misspelledKeyword } from './rules/misspelled-keyword';
import { misspelledVariable } from './rules/misspelled-variable';
import { newerThanMinimum } from './rules/newer-than-minimum';
import { optionMisuse } from './rules/option-misuse';
import { outOfScope } from './rules/out-of-scope';
import { parentScopeNotLocal } from './rules/parent-scope-not-local';
import { unbalancedCheck } from './rules/unbalanced-check';
import { unknownCommand } from './rules/unknown-command';
import { unknownTarget } from './rules/unknown-target';
import { wrongOrder } from './rules/wrong-order';

/** By code. Where two rules warn of one argument, the earlier is nearer to the cause, and only it is heard. */
export const RULES: Readonly<Record<string, Rule>> = {
  'if-operator': ifOperator,
  'if-generator-expression': ifGeneratorExpression,
  'broken-expression': brokenExpression,
  'make-reference': makeReference,
  'misspelled-keyword': misspelledKeyword,
  'wrong-order': wrongOrder,
  'option-misuse': optionMisuse,
  'cached-search': cachedSearch,
  'lost-append': lostAppend,
  'macro-pitfall': macroPitfall,
  'parent-scope-not-local': parentScopeNotLocal,
  'out-of-scope': outOfScope,
  'misspelled-variable': misspelledVariable,
  'cache-shadowed': cacheShadowed,
  'cache-set-ignored': cacheSetIgnored,
  'empty-expansion': emptyExpansion,
  'list-split': listSplit,
  'if-env': ifEnv,
  'if-dereference': ifDereference,
  'flags-list': flagsList,
  'unbalanced-check': unbalancedCheck,
  'unknown-command': unknownCommand,
  'unknown-target': unknownTarget,
  'missing-file': missingFile,
  'newer-than-minimum': newerThanMinimum,
  deprecated,
};

export interface CodedFinding extends Finding {
  readonly code: string;
}

/** Of each rule, in one file. */
const MOST_FINDINGS = 200;

export function lint(input: LintInput): CodedFinding[] {
  if (!isUsersFile(input)) return [];
  const file = new LintedFile(input);
  const findings: CodedFinding[] = [];
  try {
    for (const [code, rule] of Object.entries(RULES)) {
      let count = 0;
      for (const finding of rule(file)) {
        findings.push({ ...finding, code });
        if (++count === MOST_FINDINGS) break;
      }
    }
  } catch (error) {
    const [node] = file.commands;
    if (!(error instanceof LimitReached) || !node) throw error;
    const message = `The search for mistakes in this file is incomplete because ${error.reason}.`;
    findings.push({ code: 'limit', node, span: { offset: 0, length: node.name.length }, message });
  }
  return findings;
}

/** Not one of any CMake's modules, and not in any build folder. */
function isUsersFile({ path, evaluation, survey: { sources } }: LintInput): boolean {
  const { kind, root, buildDirectory } = evaluation.configuration;
  if (evaluation.isCMakesOwn(path)) return false;
  if (kind === 'project' && evaluation.configuration.cache && !isInside(root, buildDirectory))
    if (isInside(path, buildDirectory)) return false;
  for (let folder = directoryOf(path); ; folder = directoryOf(folder)) {
    const has = (name: string): boolean => sources.kindOf(joinPath(folder, name)) === 'file';
    if (has('CMakeGenericSystem.cmake') || (has('CMakeCache.txt') && !has('CMakeLists.txt'))) return false;
    if (directoryOf(folder) === folder || (kind === 'project' && folder === root)) return true;
  }
}
