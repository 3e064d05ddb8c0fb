/** A setting that comes after what it should have influenced, and a compiler that is tested before it is known. */
import { fileNameOf } from '../../../interpreter/paths';
import { Target } from '../../../project/model';
import { structureOf } from '../../../syntax/blocks';
import type { CommandNode } from '../../../syntax/tree';
import { topFileOf } from '../../evaluation';
import { isCondition, matchBuiltIn, occurrencesIn } from '../../occurrences';
import { enclosingBlocks } from '../../reachability';
import { isWrite } from '../../samples';
import type { RecordedVisit } from '../../visit';
import { type Finding, type Fix, replace } from '../finding';
import { lineBreakAt, type LintedFile } from '../linted-file';

/** A target copies these into its properties when it is made, and nothing else uses them. */
const TARGET_DEFAULT =
  /^CMAKE_(?:\w+_(?:STANDARD|STANDARD_REQUIRED|EXTENSIONS|VISIBILITY_PRESET|CLANG_TIDY|COMPILER_LAUNCHER)|(?:RUNTIME|LIBRARY|ARCHIVE)_OUTPUT_DIRECTORY|AUTO(?:MOC|UIC|RCC)|POSITION_INDEPENDENT_CODE|INTERPROCEDURAL_OPTIMIZATION|VISIBILITY_INLINES_HIDDEN|MSVC_RUNTIME_LIBRARY|INSTALL_RPATH|DEBUG_POSTFIX)$/;
const COMPILER_FACT =
  /^(?:MSVC(?:_VERSION)?|MINGW|CMAKE_COMPILER_IS_GNU\w+|CMAKE_\w+_COMPILER_(?:ID|VERSION)|CMAKE_SIZEOF_VOID_P)$/;
const MAY_USE_DEFAULTS = /^(?:add_(?:executable|library|subdirectory)|include|find_package|try_\w+)$/;
/** These mean the same anywhere in a file. */
const FIXED_REFERENCE = /\$ENV\{\w+\}|\$\{CMAKE_(?:CURRENT_)?(?:SOURCE|BINARY|LIST)_DIR\}/g;

/** None unless the command stands outside every block, and reads nothing that the commands in between could set. */
function moving(file: LintedFile, node: CommandNode, target: CommandNode | undefined, name: string): Fix[] {
  const { tree } = file;
  const text = file.textOf(node, { offset: 0, length: node.length });
  if (!target || enclosingBlocks({ tree, node }).length > 0 || /\$\w*\{/.test(text.replace(FIXED_REFERENCE, '')))
    return [];
  const outermost = enclosingBlocks({ tree, node: target })[0]?.block.clauses[0].head ?? target;
  const lineEnd = /^[ \t]*\r?\n/.exec(tree.text.slice(node.start + node.length))?.[0] ?? '';
  const edit = replace(outermost, { offset: 0, length: 0 }, text + lineBreakAt(tree, outermost));
  const removal = replace(node, { offset: 0, length: node.length + lineEnd.length }, '');
  return [{ title: `Move ${name} before line ${outermost.line}`, edit, otherEdits: [removal] }];
}

function isReadAnywhere(file: LintedFile, name: string): boolean {
  return file.corpus.usesOf(name).some(({ occurrence }) => !isWrite(occurrence));
}

/** Whether every target of the directory, and of those below it, was made before the visit, and there are some. */
function comesAfterTargets(file: LintedFile, visit: RecordedVisit): boolean {
  const { searches } = file.evaluation;
  const countAt = (time: number): number =>
    searches
      .targetsBefore(time)
      .filter((each) => each instanceof Target && !each.imported && !/^(?:UTILITY|INTERFACE)/.test(each.type)).length;
  const opener = visit.scope.opener as RecordedVisit | undefined;
  const made = countAt(visit.start);
  const mayUseIt = (later: CommandNode): boolean =>
    later.start > visit.call.node.start &&
    (MAY_USE_DEFAULTS.test(later.lowerName) || (!matchBuiltIn(later) && !isPartOfBlock(file, later)));
  return (
    made > countAt(opener?.start ?? 0) && made === countAt(opener?.end ?? Infinity) && !file.commands.some(mayUseIt)
  );
}

function isPartOfBlock({ tree }: LintedFile, node: CommandNode): boolean {
  return structureOf(tree).blocks.some(({ clauses, end }) => end === node || clauses.some(({ head }) => head === node));
}

function lateSetting(file: LintedFile, node: CommandNode, project: CommandNode | undefined): Finding | undefined {
  const name = node.args[0]?.text ?? '';
  const isToolchain = name === 'CMAKE_TOOLCHAIN_FILE';
  if ((!isToolchain && !TARGET_DEFAULT.test(name)) || node.args.some(({ text }) => text === 'PARENT_SCOPE'))
    return undefined;
  const [visit] = file.runsOf(node);
  if (visit?.frame.kind !== 'directory' || visit.scope.kind !== 'directory' || isReadAnywhere(file, name))
    return undefined;
  const span = node.args[0];
  if (isToolchain) {
    if (!project || project.start > node.start) return undefined;
    const message = `This comes too late: project() on line ${project.line} has already chosen the compiler, without ${name}.`;
    return { node, span, message, fixes: moving(file, node, project, 'this') };
  }
  if (node.args.some(({ text }) => text === 'CACHE') || !comesAfterTargets(file, visit)) return undefined;
  const [first] = file.calls('add_executable', 'add_library', 'add_subdirectory');
  const message = `This comes too late: a target takes ${name} when it is made, and none is made after this line.`;
  return { node, span, message, fixes: moving(file, node, first, 'this') };
}

function* earlyTests(file: LintedFile, project: CommandNode): Iterable<Finding> {
  for (const node of file.commands.filter((each) => each.start < project.start && isCondition(each))) {
    for (const span of occurrencesIn(file.tree, node)) {
      const { name = '' } = span;
      const isUnset = file
        .momentsOf(node)
        .map(
          (moment) =>
            moment.value('variable', name) === undefined && moment.value('variable', 'PROJECT_NAME') === undefined,
        );
      if (!COMPILER_FACT.test(name) || span.namespace !== 'variable' || isUnset.length === 0 || isUnset.includes(false))
        continue;
      const message = `${name} is not set yet: the compiler is identified by project(), on line ${project.line}.`;
      yield { node, span, message, fixes: moving(file, project, node, 'project()') };
    }
  }
}

export function* wrongOrder(file: LintedFile): Iterable<Finding> {
  const { configuration, cutShort } = file.evaluation;
  if (configuration.kind !== 'project' || fileNameOf(file.path) !== 'CMakeLists.txt' || cutShort) return;
  const isTop = file.path === topFileOf(configuration);
  const project = isTop ? file.calls('project').find((node) => file.runsOf(node).length > 0) : undefined;
  if (project) yield* earlyTests(file, project);
  for (const node of file.calls('set')) {
    const finding = lateSetting(file, node, project);
    if (finding) yield finding;
  }
}
