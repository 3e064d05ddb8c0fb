/** The project's own list files, as far as completion learns from them. */
import type { Configuration } from '../../analysis/configuration';
import type { CommandInFile } from '../../analysis/samples';
import { commandsOf } from '../../syntax/lookup';
import type { FeatureContext } from '../context';
import { isUsersFile, onlyDocument, type Source } from '../navigation/corpus';

const MOST_FILES = 200;

/** The files of the last finished evaluation, so that an early answer need not wait for the next one. */
const lastPaths = new WeakMap<Configuration, readonly string[]>();

/** The document, then the other files that evaluation reached. Of a large project, those nearest to the document. */
export function projectFiles(context: FeatureContext): Source[] {
  const { evaluation, files, path: own } = context;
  if (!evaluation) return onlyDocument(context);
  let paths = evaluation.isFinished ? undefined : lastPaths.get(evaluation.configuration);
  paths ??= evaluation.listFiles().map(({ path }) => path);
  lastPaths.set(evaluation.configuration, paths);
  const others = paths
    .filter((path) => path !== own && isUsersFile(context, path))
    .map((path) => ({ path, nearness: sharedLength(path, own) }))
    .sort((a, b) => b.nearness - a.nearness)
    .slice(0, MOST_FILES)
    .flatMap(({ path }) => {
      const tree = files.document(path)?.tree;
      return tree ? [{ path, tree }] : [];
    });
  return [...onlyDocument(context), ...others];
}

export function callsInProject(context: FeatureContext, lowerName: string): CommandInFile[] {
  return projectFiles(context).flatMap((source) =>
    commandsOf(source.tree).flatMap((node) => (node.lowerName === lowerName ? [{ ...source, node }] : [])),
  );
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
