/** The unary and binary tests of `if()` and `while()`. */
import type { Variable } from '../bindings';
import { lowerCase } from '../bytes';
import { isCategory } from '../diagnostic-actions';
import type { Expand } from '../expansion';
import type { Interpreter } from '../interpreter';
import { pathStyle } from '../path-style';
import { collapsePath } from '../paths';
import { clearMatches, compileRegex, type Regex, replaceMatches } from '../regex';
import { Undecided } from '../unknown';
import { compareVersions, parseDouble } from '../values';

export type Test = (cmake: Interpreter) => boolean;

/** An argument of a condition, or the result of a part of it. */
export interface Operand {
  /** Its text, where that could be an operator. */
  readonly word: string | undefined;
  /** As written, after expansion. */
  readonly text: Expand;
  /** The value of the variable that it names, if it is unquoted and names one; else its text. */
  readonly value: Expand;
  /** The value of the variable that it names, quoted or not. */
  readonly variable: (cmake: Interpreter) => string | undefined;
  readonly truth: Test;
  /** If it is written out and unquoted, the number of the variable that `word` names. */
  readonly named: Variable | undefined;
}

/** Thrown for a condition that CMake rejects. */
export class ConditionError {
  constructor(readonly text: string) {}
}

type Unary = (cmake: Interpreter, text: string) => boolean;
type Binary = (left: Operand, right: Operand) => Test;

function onPath(test: (cmake: Interpreter, path: string) => boolean): Unary {
  return (cmake, path) => path !== '' && test(cmake, resolve(cmake, path));
}

function resolve(cmake: Interpreter, path: string): string {
  return pathStyle(cmake.host).isAbsolute(path) ? path : collapsePath(path, cmake.host.workingDirectory);
}

function isDefined(cmake: Interpreter, name: string): boolean {
  if (name.endsWith('}')) {
    const { environment, cache } = cmake;
    if (name.startsWith('ENV{')) return cmake.isDefined(environment.referenced(name.slice(4, -1)));
    if (name.startsWith('CACHE{')) {
      const entry = name.slice(6, -1);
      return cache.has(entry) || cmake.isDefined(cmake.analyst?.rawValue('cache', cmake.variable(entry)));
    }
  }
  return cmake.isSet(name);
}

/** Code that analysis could not read may have made what is missing. */
function orUndecided(test: Unary): Unary {
  return (cmake, name) => {
    if (test(cmake, name)) return true;
    if (cmake.analyst?.hasRunUnknownCode) throw new Undecided(`code that could not be evaluated may define ${name}`);
    return false;
  };
}

/** A CMake that is newer than the interpreter may have what is missing, if its name is of the kind that CMake gives. */
function orNewer(reserved: RegExp, test: Unary): Unary {
  return (cmake, name) => {
    if (test(cmake, name)) return true;
    if (cmake.newer && reserved.test(name)) cmake.newer.doubtAbsence(name);
    return false;
  };
}

export const UNARY = new Map<string, Unary>([
  ['EXISTS', onPath(({ host }, path) => host.canAccess(path, 'read'))],
  ['IS_READABLE', onPath(({ host }, path) => host.canAccess(path, 'read'))],
  ['IS_WRITABLE', onPath(({ host }, path) => host.canAccess(path, 'write'))],
  ['IS_EXECUTABLE', onPath(({ host }, path) => host.canAccess(path, 'execute'))],
  ['IS_DIRECTORY', onPath(({ host }, path) => host.kindOf(path) === 'directory')],
  ['IS_SYMLINK', onPath(({ host }, path) => host.isLink(path))],
  ['IS_ABSOLUTE', ({ host }, path) => (host.platform === 'win32' ? /^(?:[/\\]|.:)/ : /^[/~]/).test(path)],
  ['COMMAND', orUndecided(orNewer(/^cmake_/i, (cmake, name) => cmake.commands.has(lowerCase(name))))],
  ['POLICY', orNewer(/^CMP\d{4}$/, (cmake, id) => cmake.policies.parse(id) !== undefined)],
  ['DIAGNOSTIC', (cmake, name) => isCategory(name) || (cmake.newer?.hasCategory(name) ?? false)],
  ['TARGET', orUndecided((cmake, name) => cmake.exists('target', name))],
  ['TEST', orUndecided((cmake, name) => cmake.exists('test', name))],
  ['DEFINED', isDefined],
]);

/** The operators that look at nothing but their operands and normal variables. */
const ON_VARIABLES =
  /^(?:DEFINED|IS_ABSOLUTE|IN_LIST|MATCHES|PATH_EQUAL|(?:STR|VERSION_)?(?:LESS|GREATER|EQUAL)(?:_EQUAL)?)$/;

/** Whether the result of a condition follows from these arguments and the variables alone. */
export function testsOnlyVariables(args: readonly string[]): boolean {
  const looksFurther = (word: string): boolean => (UNARY.has(word) || BINARY.has(word)) && !ON_VARIABLES.test(word);
  return !args.some((word) => looksFurther(word) || word.startsWith('CACHE{'));
}

/** Which outcomes of a comparison make it true, as bits. */
const [LESS, EQUAL, GREATER] = [1, 2, 4];

function numberOf(cmake: Interpreter, { named, value }: Operand, written: number | undefined): number | undefined {
  const text = named === undefined ? value(cmake) : cmake.read(named);
  return text === undefined ? written : parseDouble(text);
}

function numbers(outcomes: number): Binary {
  return (left, right) => {
    const [leftWritten, rightWritten] = [left, right].map(({ word = '' }) => parseDouble(word));
    return (cmake) => {
      const a = numberOf(cmake, left, leftWritten);
      const b = numberOf(cmake, right, rightWritten);
      if (a === undefined || b === undefined) return false;
      return (outcomes & (a < b ? LESS : a > b ? GREATER : a === b ? EQUAL : 0)) !== 0;
    };
  };
}

function strings(compare: (left: string, right: string) => boolean): Binary {
  return ({ value: left }, { value: right }) =>
    (cmake) =>
      compare(left(cmake), right(cmake));
}

const matches: Binary = (left, right) => {
  let last: Regex | undefined;
  return (cmake) => {
    const text = left.value(cmake);
    const pattern = right.text(cmake);
    // How many groups are allowed depends on the release.
    const regex = pattern === last?.pattern && last.parsed.groups <= 9 ? last : (last = compileRegex(pattern, cmake));
    const match = regex?.exec(text);
    if (match) replaceMatches(cmake, match);
    else clearMatches(cmake);
    if (!regex) throw new ConditionError(`Regular expression "${pattern}" cannot compile`);
    return match !== null;
  };
};

const inList: Binary = (left, right) => (cmake) => {
  const item = left.value(cmake);
  const list = right.variable(cmake);
  return list !== undefined && cmake.lists.contains(list, item);
};

const isNewerThan: Binary = (left, right) => (cmake) => {
  const [a, b] = [left, right].map(({ text }) => cmake.host.modifiedTime(resolve(cmake, text(cmake))));
  return a === undefined || b === undefined || a >= b;
};

export const BINARY = new Map<string, Binary>([
  ['MATCHES', matches],
  ['LESS', numbers(LESS)],
  ['LESS_EQUAL', numbers(LESS | EQUAL)],
  ['GREATER', numbers(GREATER)],
  ['GREATER_EQUAL', numbers(GREATER | EQUAL)],
  ['EQUAL', numbers(EQUAL)],
  ['STRLESS', strings((a, b) => a < b)],
  ['STRLESS_EQUAL', strings((a, b) => a <= b)],
  ['STRGREATER', strings((a, b) => a > b)],
  ['STRGREATER_EQUAL', strings((a, b) => a >= b)],
  ['STREQUAL', strings((a, b) => a === b)],
  ['VERSION_LESS', strings((a, b) => compareVersions(a, b) < 0)],
  ['VERSION_LESS_EQUAL', strings((a, b) => compareVersions(a, b) <= 0)],
  ['VERSION_GREATER', strings((a, b) => compareVersions(a, b) > 0)],
  ['VERSION_GREATER_EQUAL', strings((a, b) => compareVersions(a, b) >= 0)],
  ['VERSION_EQUAL', strings((a, b) => compareVersions(a, b) === 0)],
  ['IS_NEWER_THAN', isNewerThan],
  ['IN_LIST', inList],
  ['PATH_EQUAL', strings((a, b) => a.replace(/\/+/g, '/') === b.replace(/\/+/g, '/'))],
]);

const OPERATORS = new Set([...UNARY.keys(), ...BINARY.keys(), 'NOT', 'AND', 'OR', '(', ')']);

export function isOperator(word: string): boolean {
  // No operator starts with a digit or a lower-case letter, and most other words are spared being hashed.
  const first = word.charCodeAt(0);
  return first <= 90 && (first < 48 || first > 57) && OPERATORS.has(word);
}
