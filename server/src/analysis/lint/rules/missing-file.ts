/** A source, included file or subdirectory that neither exists nor is generated. */
import { fromBytes } from '../../../interpreter/bytes';
import { expandList } from '../../../interpreter/lists';
import { collapsePath, directoryOf, fileNameOf, isAbsolute, isInside } from '../../../interpreter/paths';
import { Policy } from '../../../interpreter/policies';
import type { Moment } from '../../moment';
import { type Finding, renameTo, suggestion } from '../finding';
import { type LintedFile, perFile } from '../linted-file';
import { type Item, itemsAt, MOST_CALLS, spanOf, takesRole } from '../roles';
import { removalOf } from '../source-removal';
import { isEvidentTypo, nearestName } from '../spelling';
import { ownersAt } from '../targets';

const MAKE_TARGETS = ['add_executable', 'add_library', 'add_custom_target', 'target_sources'];
const READ_NOW = ['module', 'subdirectory', 'file'] as const;
const NOT_FOUND =
  /could not find requested file|not an existing directory|does not contain a CMakeLists|does not exist|No such file|cannot be read/;

function variable(moment: Moment, name: string): string {
  return moment.certain(moment.value('variable', name)) ?? '';
}

/** A program that configuring runs, or an archive that it unpacks, may bring any file. */
const mayWriteAnything = perFile((file) => {
  const { corpus } = file;
  const writers = [
    ...corpus.calls('execute_process'),
    ...corpus.calls('exec_program'),
    ...corpus.mentions('ARCHIVE_EXTRACT'),
  ];
  return writers.some((place) => file.isReached(place));
});

/** Whether the target still has the source at the end. A project may take one out again. */
function isKept(moment: Moment, { value, keyword }: Item): boolean {
  const lists = ownersAt(moment).flatMap((target) => [
    target.table.peek('SOURCES'),
    target.table.peek('INTERFACE_SOURCES'),
  ]);
  const name = fileNameOf(value);
  const holds = (list: string | undefined): boolean =>
    moment.alternatives(list).some(({ text }) => text.includes(name));
  return keyword === 'FILES' || lists.some(holds);
}

/** Until CMP0115 the extension may be left out, and until CMP0076 a path starts at the target's own directory. */
function hasOldMeaning(file: LintedFile, moment: Moment, { value }: Item, path: string): boolean {
  const stem = `${fileNameOf(path)}.`;
  const isThere = file.survey.sources
    .readDirectory(directoryOf(path))
    .some((name) => name.startsWith(stem) && !name.endsWith('.in'));
  return ownersAt(moment).some(
    ({ policies, origin: { directory } }) =>
      (policies[115] !== Policy.New && isThere) ||
      (policies[76] !== Policy.New &&
        [directory.source, directory.binary].some((base) =>
          file.evaluation.final.mayHaveFile(collapsePath(value, base)),
        )),
  );
}

function nearestSibling({ survey }: LintedFile, path: string): string | undefined {
  return nearestName(fromBytes(fileNameOf(path)), survey.sources.readDirectory(directoryOf(path)).map(fromBytes));
}

function nearestModule({ survey, reference }: LintedFile, moment: Moment, name: string): string | undefined {
  const own = expandList(variable(moment, 'CMAKE_MODULE_PATH'))
    .flatMap((folder) => survey.sources.readDirectory(folder))
    .flatMap((each) => (each.endsWith('.cmake') ? fromBytes(each.slice(0, -6)) : []));
  return nearestName(fromBytes(name), [...own, ...reference.modules().map((module) => module.name)]);
}

function report(file: LintedFile, { visit }: Moment, { value, index }: Item, message: string, meant?: string): Finding {
  const { node } = visit.call;
  const span = meant && spanOf(file.tree.text, node, index, fromBytes(fileNameOf(value)));
  return {
    node,
    span: node.args[index],
    message: message + suggestion(meant),
    related: file.callerOf(visit),
    fixes: span ? [renameTo(node, span, meant)] : [],
  };
}

/** Code that was not read may generate any file, but hardly one that is a slip away from a file that nothing uses. */
function evidentTypo(file: LintedFile, moment: Moment, item: Item, paths: readonly string[]): Finding | undefined {
  if (paths.some((each) => file.survey.sources.kindOf(each))) return undefined;
  const [path] = paths;
  const name = fromBytes(fileNameOf(path));
  const meant = nearestSibling(file, path);
  const extensionOf = (each: string): string => each.slice(each.lastIndexOf('.'));
  if (!meant || !isEvidentTypo(name, meant) || extensionOf(name) !== extensionOf(meant)) return undefined;
  // A second mention of the name may be the command that generates the file.
  if (file.corpus.mentions(meant).length > 0 || file.corpus.mentions(name).length !== 1) return undefined;
  return report(
    file,
    moment,
    item,
    `${fromBytes(path)} does not exist, unless code that could not be read makes it.`,
    meant,
  );
}

/** CMake looks for sources only when it generates, so evaluation has said nothing. */
function checkSource(file: LintedFile, moment: Moment, item: Item): Finding | undefined {
  const { evaluation } = file;
  const { value } = item;
  const folders = ['SOURCE', 'BINARY'].map((kind) => variable(moment, `CMAKE_CURRENT_${kind}_DIR`));
  const paths = folders.map((folder) => collapsePath(value, folder));
  const [path] = paths;
  if (folders.includes('')) return undefined;
  if (file.hasUnreadProjectCode()) return evidentTypo(file, moment, item, paths);
  if (paths.some((each) => evaluation.final.mayHaveFile(each))) return undefined;
  if (evaluation.cutShort || !isKept(moment, item) || hasOldMeaning(file, moment, item, path)) return undefined;
  const mayBeWritten = mayWriteAnything(file);
  if (mayBeWritten && isInside(path, evaluation.configuration.buildDirectory)) return undefined;
  const isUsed = item.keyword !== 'INTERFACE' || moment.visit.call.node.lowerName === 'add_library';
  const message = `Cannot find source file "${fromBytes(value)}": ${isAbsolute(value) ? 'it' : fromBytes(path)} does not exist, and nothing generates it.`;
  const isCertain = isUsed && !moment.visit.conditional && !moment.visit.failed && !mayBeWritten;
  const finding = report(file, moment, item, message, nearestSibling(file, path));
  return {
    ...finding,
    fixes: [...(finding.fixes ?? []), ...removalOf(moment, item)],
    severity: isCertain ? 'error' : 'warning',
  };
}

function checkRead(file: LintedFile, moment: Moment, item: Item): Finding | undefined {
  const { value, role } = item;
  const path = collapsePath(value, variable(moment, 'CMAKE_CURRENT_SOURCE_DIR'));
  const isThere = file.evaluation.final.mayHaveFile(path);
  if (isThere && role !== 'subdirectory') return undefined;
  const isModule = role === 'module' && !/[/.]/.test(value);
  const meant = isThere ? undefined : isModule ? nearestModule(file, moment, value) : nearestSibling(file, path);
  const message = isModule ? `There is no module "${fromBytes(value)}".` : `${fromBytes(path)} does not exist.`;
  const finding = report(file, moment, item, message, meant);
  // On an undecided path CMake says nothing yet. There, and in a module, a path may well be meant for elsewhere.
  const standsAlone =
    !isThere &&
    role !== 'file' &&
    (meant !== undefined ||
      (!isModule && file.absenceCounts(moment) && isInside(path, file.evaluation.configuration.root)));
  return {
    ...finding,
    ...(!standsAlone && { message: undefined }),
    explains: { words: NOT_FOUND, note: suggestion(meant).trim(), echo: /Problem configuring file/ },
  };
}

export function* missingFile(file: LintedFile): Iterable<Finding> {
  const isProject = file.evaluation.configuration.kind === 'project';
  for (const node of file.commands) {
    const makesTarget = isProject && MAKE_TARGETS.includes(node.lowerName);
    if (!makesTarget && !takesRole(node, READ_NOW)) continue;
    const reported = new Set<string>();
    for (const moment of file.momentsOf(node, MOST_CALLS)) {
      for (const item of makesTarget
        ? itemsAt(moment, ['source'])
        : moment.visit.failed
          ? itemsAt(moment, READ_NOW)
          : []) {
        const finding = reported.has(item.value)
          ? undefined
          : (makesTarget ? checkSource : checkRead)(file, moment, item);
        if (!finding) continue;
        reported.add(item.value);
        yield finding;
      }
    }
  }
}
