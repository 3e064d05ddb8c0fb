/** `file(GLOB)` and `file(GLOB_RECURSE)`. */
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { projectPath } from '../../interpreter/path-spelling';
import { isAbsolute, relativePath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { isOff, isOn } from '../../interpreter/values';
import type { Subcommands } from '../data/subcommands';
import { glob } from './glob';
import { inSource } from './locations';

function checkConfigureDepends(cmake: Interpreter, late: boolean): void {
  if (late) {
    const text = 'CONFIGURE_DEPENDS flag was given after a glob expression was already evaluated.';
    cmake.report('dev-warning', text);
  }
  if (cmake.mode === 'script') throw new PlainError('CONFIGURE_DEPENDS is invalid for script and find package modes.');
}

function globFiles(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 2) throw new CommandError(`${args[0]} must be called with at least one additional argument.`);
  const [subcommand, variable] = args;
  const recursive = subcommand === 'GLOB_RECURSE';
  const found = new Set<string>();
  let listDirectories = !recursive;
  let followsExplicitly = false;
  let followedLink = false;
  let base: string | undefined;
  let searched = false;

  for (let at = 2; at < args.length; at++) {
    const word = args[at];
    const expect = (index: number, what: string): string => {
      if (index < args.length) return args[index];
      throw new CommandError(what);
    };
    if (word === 'LIST_DIRECTORIES') {
      const missing = 'LIST_DIRECTORIES missing bool value.';
      listDirectories = isOn(expect(++at, missing));
      if (!listDirectories && !isOff(args[at])) throw new CommandError(missing);
    } else if (word === 'FOLLOW_SYMLINKS') {
      if (recursive) expect(at + 1, 'GLOB_RECURSE requires a glob expression after FOLLOW_SYMLINKS.');
      followsExplicitly = true;
    } else if (word === 'RELATIVE') {
      base = expect(++at, 'GLOB requires a directory after the RELATIVE tag.');
      expect(at + 1, 'GLOB requires a glob expression after the directory.');
    } else if (word === 'CONFIGURE_DEPENDS') {
      checkConfigureDepends(cmake, searched);
      expect(at + 1, 'GLOB requires a glob expression after CONFIGURE_DEPENDS.');
    } else {
      const paths = glob(cmake, inSource(cmake, word), {
        recursive,
        listDirectories,
        followLinks: followsExplicitly || !cmake.policies.isNew(9),
        onLink: () => (followedLink = true),
        onCycle: (cycle) =>
          cmake.report('dev-warning', `Cyclic recursion detected while globbing for '${word}':\n${cycle.join('\n')}`),
      });
      for (const path of paths) found.add(base ? relativeTo(cmake, base, path) : path);
      searched = true;
    }
  }
  if (followedLink && !followsExplicitly && cmake.policies.get(9) === Policy.Unset) {
    cmake.report('dev-warning', policyWarning(9));
  }
  cmake.set(variable, [...found].sort().join(';'));
}

/** A base that is not absolute gives nothing. */
function relativeTo(cmake: Interpreter, base: string, path: string): string {
  return isAbsolute(base) ? relativePath(projectPath(cmake, base, ''), projectPath(cmake, path, '')) : '';
}

const OPTIONS = '[LIST_DIRECTORIES {true|false}] [RELATIVE <path:directory>] [CONFIGURE_DEPENDS]';

export const globSubcommands: Subcommands = {
  GLOB: { forms: [`<variable:write> <globbing-expression>... ${OPTIONS}`], run: globFiles },
  GLOB_RECURSE: { forms: [`<variable:write> <globbing-expression>... [FOLLOW_SYMLINKS] ${OPTIONS}`], run: globFiles },
};
