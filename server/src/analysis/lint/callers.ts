/** What the rest of the workspace does with a file that is evaluated as a script, for want of a project that reaches it. */
import { fromBytes } from '../../interpreter/bytes';
import { fileNameOf } from '../../interpreter/paths';
import type { CommandNode } from '../../syntax/tree';
import type { Evaluation } from '../evaluation';
import { fillsInTemplate } from '../occurrences';
import type { Survey } from './survey';

export type ScriptUse =
  /** `configure_file()` fills it in, as with `config.h.cmake`. It need not be CMake code at all. */
  | 'template'
  /** It is run with `-D` definitions. */
  | 'parameters'
  | 'named';

/** Undefined for a project, and for a script that no other file names. */
export function scriptUse({ configuration: { kind, root } }: Evaluation, survey: Survey): ScriptUse | undefined {
  if (kind === 'project') return undefined;
  if (/^#\s*cmakedefine/m.test(survey.sources.document(root)?.tree.text ?? '')) return 'template';
  const name = fromBytes(fileNameOf(root));
  const stem = name.replace(/\.cmake$/, '');
  const indexIn = ({ args, lowerName }: CommandNode): number =>
    args.findIndex(({ text }) => text.endsWith(name) || (text === stem && lowerName === 'include'));
  const callers = survey.workspace
    .mentions(stem)
    .flatMap(({ path, node }) => (path !== root && indexIn(node) >= 0 ? [node] : []));
  if (callers.some((node) => fillsInTemplate(node) && indexIn(node) === 0)) return 'template';
  if (callers.some(({ args }) => args.some(({ text }) => text.startsWith('-D')))) return 'parameters';
  return callers.length > 0 ? 'named' : undefined;
}
