/** Finds the projects for a file that is not CMake code, such as a template or a C source. */
import type { Evaluation } from '../analysis/evaluation';
import { directoryOf, joinPath } from '../interpreter/paths';
import type { FeatureContext } from './context';

/**
 * The projects that may use the file: those of the folders around it, nearest first, and then that of the context's own
 * document. Each is evaluated only when it is asked for.
 */
export function* projectsNear(context: FeatureContext, path: string): Generator<Evaluation> {
  const { files } = context;
  const seen = new Set<Evaluation | undefined>();
  const isNewProject = (evaluation: Evaluation | undefined): evaluation is Evaluation =>
    evaluation?.configuration.kind === 'project' && !seen.has(evaluation) && Boolean(seen.add(evaluation));
  for (let folder = directoryOf(path); seen.size === 0 || files.isInWorkspace(folder); folder = directoryOf(folder)) {
    const listFile = joinPath(folder, 'CMakeLists.txt');
    const evaluation = files.kindOf(listFile) === 'file' ? context.evaluationFor?.(listFile) : undefined;
    if (isNewProject(evaluation)) yield evaluation;
    if (directoryOf(folder) === folder || folder === '') break;
  }
  if (isNewProject(context.evaluation)) yield context.evaluation;
}

/** Whether two paths name one file, perhaps through links or in another letter case. */
export function isSameFile({ files }: FeatureContext, { pathStyle }: Evaluation, a: string, b: string): boolean {
  const keyOf = (path: string): string => pathStyle.keyOf(files.realPath?.(path) ?? path);
  return a === b || keyOf(a) === keyOf(b);
}
