/** How `list()` reads its list and its indices. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { leadingInteger, wholeInteger } from '../integers';

/** The items of a variable; undefined if it is not set. */
export function readItems(cmake: Interpreter, name: string): readonly string[] | undefined {
  const list = cmake.get(name);
  return list === undefined ? undefined : itemsOf(cmake, list);
}

/** Under the old CMP0007, empty items do not count. */
export function itemsOf(cmake: Interpreter, list: string): readonly string[] {
  const items = cmake.lists.itemsOf(list);
  if (cmake.policies.isNew(7) || !items.includes('')) return items;
  if (cmake.policies.get(7) === Policy.Unset) {
    cmake.report('dev-warning', `${policyWarning(7)}  List has value = [${list}].`);
  }
  return items.filter((item) => item !== '');
}

/** Keeps some of a variable's items, in any order. A variable that is not set stays so. */
export function rearrange(cmake: Interpreter, name: string, choose: (items: readonly string[]) => string[]): void {
  const list = cmake.get(name);
  if (list !== undefined) cmake.set(name, cmake.lists.rearranged(list, choose(itemsOf(cmake, list))));
}

export function readIndex(cmake: Interpreter, text: string): number {
  const index = wholeInteger(text);
  if (index !== undefined) return index;
  if (cmake.policies.isNew(121)) throw new CommandError(`index: ${text} is not a valid index`);
  if (cmake.policies.get(121) === Policy.Unset) {
    cmake.report('dev-warning', `${policyWarning(121)}  Invalid list index "${text}".`);
  }
  return leadingInteger(text);
}

/** The place that an index names in a list of `length` items. A negative one counts from the end. */
export function positionOf(cmake: Interpreter, index: number, length: number, last = length - 1): number {
  const position = index < 0 ? index + length : index;
  if (position >= 0 && position <= last) return position;
  throw new CommandError(`index: ${cmake.isAtLeast('3.27') ? index : position} out of range (${-length}, ${last})`);
}

/** Since 3.27, all the indices are read before any is looked up. */
export function readPositions(cmake: Interpreter, texts: readonly string[], length: number): number[] {
  if (texts.length === 1 || !cmake.isAtLeast('3.27'))
    return texts.map((text) => positionOf(cmake, readIndex(cmake, text), length));
  return texts.map((text) => readIndex(cmake, text)).map((index) => positionOf(cmake, index, length));
}
