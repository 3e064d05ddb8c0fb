/** Evaluates what the user types, with the interpreter's own expansion and `if()`. Use it inside `History.inspect`. */
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { Call, type WrittenArgument } from '../../interpreter/call';
import { Condition } from '../../interpreter/conditions/condition';
import { isOperator } from '../../interpreter/conditions/operators';
import { PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { ListFile } from '../../interpreter/list-file';
import { Policy } from '../../interpreter/policies';
import { Project } from '../../project/model/project';
import { Alias, type Target } from '../../project/model/target';
import { parseCode } from '../../syntax/parser';
import type { CommandNode } from '../../syntax/tree';
import { type Location, parseLocation } from '../locations';
import { RequestError } from '../messages';

/** The policies that only add an operator: IN_LIST, TEST and PATH_EQUAL. The user may use those in any project. */
const OPERATOR_POLICIES = [57, 64, 139];
const CONSOLE = new ListFile('console', 'if()', 'code');

/** The arguments that this text would be in a command. Undefined if it has a syntax error. */
function parseArguments(bytes: string): readonly WrittenArgument[] | undefined {
  const { nodes, errorIndexes } = parseCode(`if(${bytes}\n)`);
  return nodes.length === 1 && errorIndexes.length === 0 ? (nodes[0] as CommandNode).args : undefined;
}

/** Gives `use` a command with these arguments, as if it stood in the place of the current one. */
function withCall<Result>(cmake: Interpreter, args: readonly WrittenArgument[], use: (call: Call) => Result): Result {
  const place = cmake.call ?? new Call(CONSOLE.tree.nodes[0] as CommandNode, CONSOLE, cmake);
  try {
    return use((cmake.call = place.derive('if', args)));
  } catch (error) {
    throw error instanceof PlainError ? new RequestError(fromBytes(error.text).replace(/\s*\n\s*/g, ' ')) : error;
  }
}

function requireArguments(text: string): readonly WrittenArgument[] {
  const args = parseArguments(toBytes(text));
  if (!args) throw new RequestError(`Syntax error in "${text}": a quote, bracket or parenthesis is not matched.`);
  return args;
}

/** `text` is what `if()` takes, with or without the `if()` around it. */
export function testCondition(cmake: Interpreter, text: string): boolean {
  const args = requireArguments(/^\s*(?:if|elseif|while)\s*\(([^]*)\)\s*$/i.exec(text)?.[1] ?? text);
  for (const policy of OPERATOR_POLICIES) if (!cmake.policies.isNew(policy)) cmake.policies.set(policy, Policy.New);
  return withCall(cmake, args, (call) => Condition.of(call).test(cmake));
}

/** Expands text as a quoted argument. The result is in bytes. */
export function expandText(cmake: Interpreter, text: string): string {
  return withCall(cmake, [{ text: toBytes(text), delimiter: 'quoted' }], ({ args }) => args[0].value(cmake));
}

/** Expands text as the arguments of a command. They are in bytes. */
export function expandArguments(cmake: Interpreter, text: string): string[] {
  return withCall(cmake, requireArguments(text), (call) => call.expand(cmake));
}

export function targetsOf(cmake: Interpreter): Array<Target | Alias> {
  return cmake.mode === 'project' ? cmake.state(Project).everyTarget.all() : [];
}

/** The targets that have this name. Directories can each import one of their own. */
export function targetsNamed(cmake: Interpreter, name: string): Target[] {
  const named = targetsOf(cmake).filter((each) => each.name === name);
  return named.map((each) => (each instanceof Alias ? each.target : each));
}

/** In bytes. Undefined if it is not set. */
export function valueOf(cmake: Interpreter, location: Location): string | undefined {
  const name = toBytes(location.name);
  if (location.kind === 'property') {
    const wanted = toBytes(location.target);
    const [first] = targetsNamed(cmake, wanted);
    if (!first) throw new RequestError(`There is no target "${location.target}" at this moment.`);
    return (cmake.state(Project).findTarget(wanted) ?? first).get(name);
  }
  if (location.kind === 'cache') return cmake.cache.value(name);
  if (location.kind === 'environment') return cmake.environment.get(name);
  if (name === 'CMAKE_CURRENT_LIST_LINE' && cmake.call) return String(cmake.call.node.line);
  return cmake.macro?.lookupName(name) ?? cmake.get(name);
}

function isCondition(text: string): boolean {
  if (/^(?:if|elseif|while)\s*\(/i.test(text)) return true;
  const args = parseArguments(toBytes(text)) ?? [];
  return args.some(({ text: word, delimiter }) => delimiter === 'unquoted' && /^\w/.test(word) && isOperator(word));
}

/** Evaluates a name, a condition or text with references. The result is in bytes, and undefined for a name without a value. */
export function evaluateExpression(cmake: Interpreter, expression: string): string | undefined {
  const text = expression.trim();
  const location = parseLocation(text);
  if (location) return valueOf(cmake, location);
  if (isCondition(text)) return testCondition(cmake, text) ? 'TRUE' : 'FALSE';
  if (/^\w+\s*\(/.test(text)) throw new RequestError('The console runs no commands but set() and unset().');
  const quoted = /^"([^"]*)"$/.exec(text)?.[1];
  if (quoted !== undefined || /\$\w*\{/.test(text)) return expandText(cmake, quoted ?? text);
  throw new RequestError("Type a variable's name, text with ${...}, or a condition as if() takes it.");
}

/** The text of a log point, in Unicode. It may hold references, and the protocol's own `{expression}`. */
export function interpolate(cmake: Interpreter, message: string): string {
  const parts = message.split(/(?<!\$\w*|\\)\{((?:[^{}]|\{[^{}]*\})+)\}/);
  const values = parts.map((part, at) => (at % 2 ? evaluateExpression(cmake, part) : expandText(cmake, part)));
  return fromBytes(values.join(''));
}
