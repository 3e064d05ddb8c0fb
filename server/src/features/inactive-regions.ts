/** The branches that this configuration certainly does not take. */
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, type Range } from 'vscode-languageserver-types';
import { headOf, structureOf } from '../syntax/blocks';
import type { FeatureContext } from './context';
import { endOf } from './extents';
import { SOURCE } from './problems';

/** The same regions in LSP's own terms. */
export function inactiveHints(context: FeatureContext): Diagnostic[] {
  return (context.settings.dimWithHints ? inactiveRegions(context) : []).map((range) => ({
    range,
    severity: DiagnosticSeverity.Hint,
    tags: [DiagnosticTag.Unnecessary],
    code: 'inactive-branch',
    source: SOURCE,
    message: 'Not taken in this configuration.',
  }));
}

export function inactiveRegions({ evaluation, document, path, settings }: FeatureContext): Range[] {
  if (!evaluation || evaluation.cutShort || !settings.dimInactiveBranches) return [];
  // Such a file has branches for the projects of compiler checks, which are not evaluated.
  if (evaluation.final.runsInCompilerChecks(path) && document.tree.text.includes('IN_TRY_COMPILE')) return [];
  return structureOf(document.tree).blocks.flatMap(({ kind, clauses }) => {
    const tests = clauses.map(({ head }) => (kind === 'if' ? evaluation.visitsOf(path, head) : []));
    // A condition with an error in it has no result, and says nothing about the branches.
    if (tests[0].length === 0 || tests.flat().some(({ result }) => result === undefined)) return [];
    return clauses.flatMap(({ body }, index) =>
      body.length > 0 && tests[index].every(({ result }) => result === false)
        ? [document.rangeBetween(headOf(body[0]).start, endOf(body.at(-1)!))]
        : [],
    );
  });
}
