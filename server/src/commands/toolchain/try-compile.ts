/** `try_compile()` and `try_run()`. */
import type { Command, Commands } from '../../interpreter/command';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, isInside } from '../../interpreter/paths';
import { pathIn } from '../files/program-effects';
import { setCacheEntry } from '../language/variables';
import { type Check, type CheckCommand, parseCheck, SIGNATURES } from './check';
import { recallCheck, runCheck } from './run-check';

/** Analysis starts no compiler. */
function leaveUndecided(cmake: Interpreter, check: Check): void {
  const { results, isCached, outputs, copiedFile, projectFolder, programArguments, workingDirectory } = check;
  const analyst = cmake.analyst!;
  // A check that runs although its result is in the cache runs each time, so configuring settles nothing.
  const settledByConfiguring = isCached && !results.some((name) => cmake.cache.mayHave(name));
  const shape = { settledByConfiguring, settledByRunning: !cmake.installation.bundled };
  results.forEach((name, index) => {
    const isCompiled = index === results.length - 1;
    const value = isCompiled
      ? analyst.oneOf('it is the result of a compiler check', ['TRUE', 'FALSE'], shape)
      : analyst.unknown('it is the exit code of a test program', shape);
    if (isCached)
      setCacheEntry(cmake, name, value, 'INTERNAL', isCompiled ? 'Result of TRY_COMPILE' : 'Result of try_run()', true);
    else cmake.set(name, value);
  });
  for (const name of outputs) cmake.set(name, analyst.unknown('it is the output of a compiler check', shape));
  const here = cmake.host.workingDirectory;
  const paths = [copiedFile, projectFolder, workingDirectory, ...programArguments.map(pathIn)];
  for (const path of paths) {
    if (path === undefined || cmake.isPartial(path)) continue;
    const full = collapsePath(path, here);
    const made = analyst.unknown('it comes from a file that a compiler check makes', shape);
    cmake.host.mayHaveCreated?.(full, made, isInside(full, cmake.topDirectory.binary) ? 'anything' : 'if missing');
  }
}

function analyse(cmake: Interpreter, check: Check): void {
  if (cmake.installation.bundled || !recallCheck(cmake, check)) leaveUndecided(cmake, check);
}

function checkCommand(name: CheckCommand): Command {
  return {
    signature: SIGNATURES[name],
    effects: ['project', 'cache', 'files', 'programs', 'environment', 'own state'],
    run: (cmake, args) => (cmake.analyst ? analyse : runCheck)(cmake, parseCheck(cmake, name, args)),
    projectOnly: true,
    carriesUnknowns: true,
  };
}

export const checkCommands: Commands = { try_compile: checkCommand('try_compile'), try_run: checkCommand('try_run') };
