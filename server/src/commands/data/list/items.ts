/** How `list()` reads its list and its indices. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { splitList } from '../../../interpreter/lists';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { leadingInteger, wholeInteger } from '../integers';
import { Recent } from '../recent';

class RecentLists extends Recent<readonly string[]> {
  constructor() {
    super(splitList);
  }
}

/** The items of a variable; undefined if it is not set. */
export function readItems(cmake: Interpreter, name: string): readonly string[] | undefined {
  const list = cmake.get(name);
  if (list === undefined) return undefined;
  const items = cmake.state(RecentLists).get(list);
  if (cmake.policies.isNew(7) || !items.includes('')) return items;
  if (cmake.policies.get(7) === Policy.Unset) {
    cmake.report('dev-warning', `${policyWarning(7)}  List has value = [${list}].`);
  }
  return items.filter((item) => item !== '');
}

/** `label` starts the error for a text that is no integer. */
export function readIndex(cmake: Interpreter, text: string, label = 'index'): number {
  const index = wholeInteger(text);
  if (index !== undefined) return index;
  if (cmake.policies.isNew(121)) throw new CommandError(`${label}: ${text} is not a valid index`);
  if (cmake.policies.get(121) === Policy.Unset) {
    cmake.report('dev-warning', `${policyWarning(121)}  Invalid list index "${text}".`);
  }
  return leadingInteger(text);
}

/** The place that an index names in a list of `length` items. A negative one counts from the end. */
export function readPosition(cmake: Interpreter, text: string, length: number, last = length - 1): number {
  const index = readIndex(cmake, text);
  const position = index < 0 ? index + length : index;
  if (position < 0 || position > last) throw new CommandError(`index: ${position} out of range (-${length}, ${last})`);
  return position;
}
