/** The unary and binary tests of `if()` and `while()`. */
import { lowerCase } from '../bytes';
import type { Expand } from '../expansion';
import type { Interpreter } from '../interpreter';
import { collapsePath, isAbsolute } from '../paths';
import { clearMatches, compileRegex, storeMatches } from '../regex';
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
  return isAbsolute(path) ? path : collapsePath(path, cmake.host.workingDirectory);
}

function isDefined(cmake: Interpreter, name: string): boolean {
  if (name.endsWith('}')) {
    const { environment, cache } = cmake;
    if (name.startsWith('ENV{')) return cmake.isDefined(environment.raw(environment.idOf(name.slice(4, -1))));
    if (name.startsWith('CACHE{')) {
      const entry = name.slice(6, -1);
      return cache.has(entry) || cmake.isDefined(cmake.analyst?.rawValue('cache', cmake.variableId(entry)));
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

export const UNARY = new Map<string, Unary>([
  ['EXISTS', onPath(({ host }, path) => host.canAccess(path, 'read'))],
  ['IS_READABLE', onPath(({ host }, path) => host.canAccess(path, 'read'))],
  ['IS_WRITABLE', onPath(({ host }, path) => host.canAccess(path, 'write'))],
  ['IS_EXECUTABLE', onPath(({ host }, path) => host.canAccess(path, 'execute'))],
  ['IS_DIRECTORY', onPath(({ host }, path) => host.kindOf(path) === 'directory')],
  ['IS_SYMLINK', onPath(({ host }, path) => host.isLink(path))],
  ['IS_ABSOLUTE', ({ host }, path) => (host.platform === 'win32' ? /^(?:[/\\]|.:)/ : /^[/~]/).test(path)],
  ['COMMAND', orUndecided((cmake, name) => cmake.commands.has(lowerCase(name)))],
  ['POLICY', (cmake, id) => cmake.policies.parse(id) !== undefined],
  ['TARGET', orUndecided((cmake, name) => cmake.exists('target', name))],
  ['TEST', orUndecided((cmake, name) => cmake.exists('test', name))],
  ['DEFINED', isDefined],
]);

function numbers(compare: (left: number, right: number) => boolean): Binary {
  return ({ value: left }, { value: right }) =>
    (cmake) => {
      const a = parseDouble(left(cmake));
      const b = parseDouble(right(cmake));
      return a !== undefined && b !== undefined && compare(a, b);
    };
}

function strings(compare: (left: string, right: string) => boolean): Binary {
  return ({ value: left }, { value: right }) =>
    (cmake) =>
      compare(left(cmake), right(cmake));
}

const matches: Binary = (left, right) => (cmake) => {
  const text = left.value(cmake);
  const pattern = right.text(cmake);
  clearMatches(cmake);
  const regex = compileRegex(pattern, cmake);
  if (!regex) throw new ConditionError(`Regular expression "${pattern}" cannot compile`);
  const match = regex.exec(text);
  if (match) storeMatches(cmake, match);
  return match !== null;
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
  ['LESS', numbers((a, b) => a < b)],
  ['LESS_EQUAL', numbers((a, b) => a <= b)],
  ['GREATER', numbers((a, b) => a > b)],
  ['GREATER_EQUAL', numbers((a, b) => a >= b)],
  ['EQUAL', numbers((a, b) => a === b)],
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
