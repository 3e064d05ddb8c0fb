/** `option()` and `mark_as_advanced()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { Policy } from '../../interpreter/policies';
import { policyWarning, warnsOnRequest } from '../../interpreter/policy-warning';
import { isOn } from '../../interpreter/values';
import { setCacheEntry } from './variables';

function option(cmake: Interpreter, args: string[]): void {
  if (args.length < 2 || args.length > 3) {
    throw new CommandError(
      `called with incorrect number of arguments: ${args.map((raw) => cmake.known(raw)).join(' ')}`,
    );
  }
  const { cache, analyst } = cmake;
  const name = cmake.known(args[0]);
  const [, help, initial] = args;
  const policy = cmake.policies.get(77);
  const hasNormal = policy !== Policy.Old && cmake.hasNormal(name);
  if (hasNormal && policy === Policy.New) return;
  if (cache.has(name) && cache.type(name) !== 'UNINITIALIZED') return cache.property('HELPSTRING').put(name, help);

  const asSwitch = (): string => (isOn(cmake.known(initial)) ? 'ON' : 'OFF');
  const value = cmake.isPartial(initial) ? analyst!.lift(asSwitch)! : asSwitch();
  setCacheEntry(cmake, name, value, 'BOOL', help, false);
  if (!hasNormal) return;
  cmake.set(name, undefined);
  const detail = `For compatibility with older versions of CMake, option is clearing the normal variable '${name}'.`;
  cmake.report('dev-warning', `${policyWarning(77)}\n${detail}`);
}

function markAsAdvanced(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const { cache } = cmake;
  const mode = args[0] === 'CLEAR' || args[0] === 'FORCE' ? args[0] : undefined;
  const advanced = cache.property('ADVANCED');
  for (const name of args.slice(mode ? 1 : 0)) {
    // Whether an entry is advanced matters too little to make anything else unknown.
    if (cmake.isPartial(name)) continue;
    let overwrites = mode !== undefined;
    if (!cache.mayHave(name)) {
      const policy = cmake.policies.get(102);
      if (policy === Policy.New) continue;
      if (warnsOnRequest(cmake, 102)) {
        const detail = `The variable named "${name}" is not in the cache. This results in an empty cache entry which is no longer created when policy CMP0102 is set to NEW. Run "cmake --help-policy CMP0102" for policy details. Use the cmake_policy command to set the policy and suppress this warning.`;
        cmake.report('dev-warning', `Policy CMP0102 is not set: ${detail}`);
      }
      cache.put(name, undefined, 'UNINITIALIZED', '(This variable does not exist and should not be used)');
      overwrites = true;
    }
    if (overwrites || advanced.peek(name) === undefined) advanced.put(name, mode === 'CLEAR' ? '0' : '1');
  }
}

export const cacheCommands: Commands = {
  option: {
    signature: ['<variable:cache> <help_text> [<value>]'],
    effects: ['cache'],
    run: option,
    carriesUnknowns: true,
  },
  mark_as_advanced: {
    signature: ['<variable:read>...', 'CLEAR|FORCE <variable:read>...'],
    effects: ['cache'],
    run: markAsAdvanced,
    carriesUnknowns: true,
  },
};
