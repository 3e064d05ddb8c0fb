/** Which versions of CMake can get to a command, given the project's minimum and the conditions on the way. */
import { constantOperand } from '../../interpreter/conditions/operands';
import { BINARY, ConditionError, type Operand, type Test } from '../../interpreter/conditions/operators';
import { reduceCondition } from '../../interpreter/conditions/reduce';
import { joinPath } from '../../interpreter/paths';
import { compareVersions } from '../../interpreter/values';
import { headOf, type Item, structureOf } from '../../syntax/blocks';
import type { CommandNode, Tree } from '../../syntax/tree';
import { occurrencesIn } from '../occurrences';
import { enclosingBlocks } from '../reachability';
import { isWrite, type CommandInFile } from '../samples';
import type { RecordedVisit } from '../visit';
import { type LintedFile, perFile } from './linted-file';
import { factsOf } from './survey';

interface Guard {
  readonly head: CommandNode;
  readonly holds: boolean;
}

const ABOUT_VERSION = /\bCMAKE_(?:MAJOR_|MINOR_|PATCH_)?VERSION\b|^(?:POLICY|COMMAND)$/;
/** Tests that are not about the version are tried both ways, up to this many in a condition. */
const MOST_OPEN_TESTS = 8;
const MOST_CALLERS = 5;
const DEEPEST_CALL = 200;

function testsVersion({ args }: CommandNode): boolean {
  return args.some(({ text }) => ABOUT_VERSION.test(text));
}

export interface Minimum extends CommandInFile {
  readonly version: string;
}

function declaredIn(path: string, tree: Tree | undefined): Minimum | undefined {
  const node = tree && factsOf(tree).commands.find(({ lowerName }) => lowerName === 'cmake_minimum_required');
  const version = /^\d+\.\d+(?:\.\d+)?/.exec(node?.args[1]?.text ?? '')?.[0];
  return version ? { path, tree: tree!, node: node!, version } : undefined;
}

/** The highest of those that the file, the directories that lead to it and the top one ask for. */
export const minimumOf = perFile(({ path, tree, evaluation }): Minimum | undefined => {
  const { kind, root } = evaluation.configuration;
  const top = kind === 'script' ? root : joinPath(root, 'CMakeLists.txt');
  const paths = new Set([top]);
  for (let visit: RecordedVisit | undefined = evaluation.visitsIn(path)[0]; visit; visit = visit.parent)
    paths.add(visit.call.file.path);
  const above = [...evaluation.listFiles()].filter(
    (file) =>
      paths.has(file.path) || (file.path.endsWith('/CMakeLists.txt') && path.startsWith(file.path.slice(0, -14))),
  );
  const declared = [declaredIn(path, tree), ...above.map((file) => declaredIn(file.path, file.tree))];
  return declared.filter((each) => each !== undefined).sort((a, b) => compareVersions(b.version, a.version))[0];
});

function leaves(item: Item): boolean {
  return item.kind === 'command' && (item.lowerName === 'return' || item.args[0]?.text === 'FATAL_ERROR');
}

const exits = new WeakMap<readonly Item[], readonly Guard[]>();

/** What holds after each `if()` of a body that may leave it. */
function exitsIn(items: readonly Item[]): readonly Guard[] {
  let guards = exits.get(items);
  if (!guards) {
    guards = items.flatMap((item): Guard[] => {
      if (item.kind !== 'if') return [];
      const [first, second] = item.clauses;
      if (first.body.some(leaves)) return [{ head: first.head, holds: false }];
      return second?.head.lowerName === 'else' && second.body.some(leaves) ? [{ head: first.head, holds: true }] : [];
    });
    exits.set(items, guards);
  }
  return guards;
}

/** The conditions around a command, and those of earlier `if()` blocks that would have left. */
function guardsOf(place: Omit<CommandInFile, 'path'>): Guard[] {
  const enclosing = enclosingBlocks(place);
  const bodies = [structureOf(place.tree).items, ...enclosing.map(({ block, clause }) => block.clauses[clause].body)];
  const guards = bodies.flatMap((body, depth) => {
    const own = enclosing[depth] ? headOf(enclosing[depth].block) : place.node;
    return exitsIn(body).filter(({ head }) => head.start < own.start);
  });
  for (const { block, clause } of enclosing) {
    for (const [index, { head }] of block.kind === 'if' ? block.clauses.slice(0, clause + 1).entries() : [])
      if (head.lowerName !== 'else' && head !== place.node) guards.push({ head, holds: index === clause });
  }
  return guards;
}

/** The variables that a test of the version sets or stands beside, and that may therefore stand for it. */
const versionSwitches = perFile(({ corpus }) => {
  const names = new Set<string | undefined>();
  const trees = new Set(
    ['CMAKE_VERSION', 'CMAKE_MINOR_VERSION', 'POLICY'].flatMap((word) => corpus.mentions(word).map(({ tree }) => tree)),
  );
  for (const tree of trees) {
    for (const { clauses } of structureOf(tree).blocks) {
      const tests = clauses.map(({ head }) => head).filter(testsVersion);
      const body = tests.length > 0 ? clauses.flatMap((clause) => clause.body.map(headOf)) : [];
      const written = body.flatMap((node) => occurrencesIn(tree, node).filter(isWrite));
      for (const { name } of [...tests.flatMap((head) => occurrencesIn(tree, head)), ...written]) names.add(name);
    }
  }
  return new Set([...names].filter((name) => name && !/^(?:CMAKE_|WIN32$|UNIX$|APPLE$|MSVC$)/.test(name)));
});

/** These conditions are made of constants alone, so testing them looks nothing up. */
const NO_INTERPRETER = undefined as never;

/** What one test comes to under a version. Undefined if it is about something else, and null if it cannot be told. */
function outcome(
  file: LintedFile,
  operator: string,
  operands: readonly Operand[],
  version: string,
): boolean | undefined | null {
  const texts = operands.map(({ text }) => text(NO_INTERPRETER));
  if (operator === 'POLICY' || operator === 'COMMAND') {
    const entry = operator === 'POLICY' ? file.reference.policy(texts[0]) : file.reference.command(texts[0]);
    return entry?.added ? compareVersions(entry.added, version) <= 0 : /\$/.test(texts[0]) ? null : undefined;
  }
  if (!texts.some((text) => ABOUT_VERSION.test(text))) return undefined;
  const [major, minor = '0', patch = '0'] = version.split('.');
  const parts: Record<string, string> = { MAJOR: major, MINOR: minor, PATCH: patch };
  const values = texts.map((text) =>
    text.replace(/(?:\$\{)?CMAKE_(?:([A-Z]+)_)?VERSION\}?/g, (_, part?: string) => (part ? parts[part] : version)),
  );
  if (!BINARY.has(operator) || !/LESS|GREATER|EQUAL/.test(operator) || !values.every((value) => /^[\d.]+$/.test(value)))
    return null;
  return BINARY.get(operator)!(
    constantOperand(values[0], undefined),
    constantOperand(values[1], undefined),
  )(NO_INTERPRETER);
}

/** A test of the version that cannot be read is trusted to keep old versions out. */
function admits(file: LintedFile, { head, holds }: Guard, version: string): boolean {
  if (!testsVersion(head)) return true;
  let openTests = 0;
  let choices = 0;
  let isUnreadable = false;
  const wrap = (_: Test, operator: string, operands: readonly Operand[]): Test => {
    const result = outcome(file, operator, operands, version);
    isUnreadable ||= result === null;
    if (typeof result === 'boolean') return () => result;
    const bit = 1 << openTests++;
    return () => (choices & bit) !== 0;
  };
  try {
    const operands = head.args.map(({ text, delimiter }) => ({
      ...constantOperand(text, undefined),
      word: delimiter === 'unquoted' ? text : undefined,
    }));
    const test = reduceCondition(operands, { eager: false, wrap });
    if (isUnreadable || openTests > MOST_OPEN_TESTS) return false;
    for (; choices < 2 ** openTests; choices++) if (test(NO_INTERPRETER) === holds) return true;
  } catch (error) {
    if (!(error instanceof ConditionError)) throw error;
  }
  return false;
}

/** For each way in which the file's code around the command was entered, the guards in other functions and files. */
function outerGuards(file: LintedFile, node: CommandNode): Guard[][] {
  const blocks = enclosingBlocks(file.placeOf(node)).map(({ block }) => block);
  const callable = blocks.findLast(({ kind }) => kind === 'function' || kind === 'macro');
  const first = callable ? headOf(callable.clauses[0].body[0]) : file.commands[0];
  const entries = file.runsOf(first, MOST_CALLERS);
  // Code that this configuration never enters may be meant for other versions only.
  if (entries.length === 0)
    return file.corpus.mentions('CMAKE_VERSION').some(({ node: head }) => head.lowerName.endsWith('if')) ? [] : [[]];
  return entries.map((entry) => {
    const guards: Guard[] = [];
    for (let at = entry, depth = 0; at.parent && depth < DEEPEST_CALL; at = at.parent, depth++) {
      const { call, frame } = at.parent;
      if (frame !== at.frame) guards.push(...guardsOf({ tree: call.file.tree, node: call.node }));
    }
    return guards;
  });
}

/** Those of `versions` that may run the command. The versions that its guards name are tried too. */
export function versionsAt(file: LintedFile, node: CommandNode, versions: readonly string[]): string[] {
  const own = guardsOf(file.placeOf(node));
  return outerGuards(file, node).flatMap((outer) => {
    const guards = [...own, ...outer];
    const words = guards.flatMap(({ head }) => head.args.map(({ text }) => text));
    if (
      guards.some(
        ({ head }) =>
          !testsVersion(head) &&
          head.args.some(({ text }) => versionSwitches(file).has(text.replace(/^\$\{|\}$/g, ''))),
      )
    )
      return [];
    const named = words.filter((word) => /^\d+\.\d+(?:\.\d+)?$/.test(word));
    return [...versions, ...named].filter((version) => guards.every((guard) => admits(file, guard, version)));
  });
}
