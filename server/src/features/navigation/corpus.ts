/** The files in which a name means the same as in a document: those of its project, reached or not. */
import type { CommandInFile } from '../../analysis/samples';
import { fileNameOf, isInside } from '../../interpreter/paths';
import { commandsOf } from '../../syntax/lookup';
import type { CommandNode } from '../../syntax/tree';
import type { FeatureContext } from '../context';

export type Source = Omit<CommandInFile, 'node'>;

export function onlyDocument({ path, document }: FeatureContext): Source[] {
  return [{ path, tree: document.tree }];
}

export function corpusOf(context: FeatureContext): Source[] {
  const { evaluation, files } = context;
  if (!evaluation) return onlyDocument(context);
  const { kind, root } = evaluation.configuration;
  const style = evaluation.pathStyle;
  const sources = new Map<string, Source>();
  /** The last parts of the paths that commands bring in, which is all that can be told of a line that never ran. */
  const broughtIn = new Set<string>();
  function add(path: string): void {
    const tree = files.document(path)?.tree;
    if (!tree || sources.has(path)) return;
    sources.set(path, { path, tree });
    for (const { lowerName, args } of commandsOf(tree)) {
      if (args.length === 0 || !/^(?:include|add_subdirectory|find_package)$/.test(lowerName)) continue;
      const name = fileNameOf(args[0].text.replace(/\/$/, '')).replace(/\.cmake$/, '');
      broughtIn.add(
        style.keyOf(
          lowerName === 'add_subdirectory'
            ? `${name}/CMakeLists.txt`
            : `${lowerName === 'include' ? '' : 'Find'}${name}.cmake`,
        ),
      );
    }
  }
  const belongs = (path: string): boolean => {
    if (fileNameOf(path) !== 'CMakeLists.txt') return broughtIn.has(style.keyOf(fileNameOf(path)));
    const tree = files.document(path)?.tree;
    const isProject = tree && commandsOf(tree).some(({ lowerName }) => lowerName === 'project');
    return !isProject || broughtIn.has(style.keyOf(path.split('/').slice(-2).join('/')));
  };

  add(context.path);
  for (const { path } of evaluation.listFiles()) if (isUsersFile(context, path)) add(path);
  const others = kind === 'project' ? files.listFiles().filter((path) => isInside(path, root)) : [];
  for (let before = 0; before < sources.size;) {
    before = sources.size;
    for (const path of others) if (!sources.has(path) && belongs(path)) add(path);
  }
  return [...sources.values()];
}

/** Whether the file is the user's to edit: not CMake's, not an installed package's, and not generated. */
export function isUsersFile({ evaluation, files, path: own }: FeatureContext, path: string): boolean {
  if (!evaluation || path === own) return true;
  const { kind, root, buildDirectory } = evaluation.configuration;
  if (evaluation.isCMakesOwn(path)) return false;
  if (kind === 'script') return true;
  if (isInside(path, buildDirectory) && !isInside(root, buildDirectory)) return false;
  return isInside(path, root) || files.isInWorkspace(path);
}

/** The commands that pass `test`, in the files whose text does. */
export function commandsIn(
  sources: readonly Source[],
  mayHave: (text: string) => boolean,
  test: (node: CommandNode) => boolean,
): CommandInFile[] {
  return sources.flatMap((source) =>
    mayHave(source.tree.text)
      ? commandsOf(source.tree)
          .filter(test)
          .map((node) => ({ ...source, node }))
      : [],
  );
}

/** The commands that have the text in an argument. */
export function mentionsOf(sources: readonly Source[], text: string): CommandInFile[] {
  const has = (within: string): boolean => within.includes(text);
  return commandsIn(sources, has, ({ args }) => args.some((argument) => has(argument.text)));
}
