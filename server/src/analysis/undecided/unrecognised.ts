/** What analysis assumes of a command, or a form of one, that only a newer CMake knows. */
import { forgetProperties } from '../../commands/project/properties/scopes';
import type { Command } from '../../interpreter/command';
import { Project } from '../../project/model';
import type { Cause } from '../unknowns/decisions';
import type { Context } from './context';
import { writeWildcard } from './outputs';

/** No signature tells its outputs, so each argument may name a variable, a prefix of variables or a target. */
export function forgetAfterUnrecognised(
  context: Context,
  command: Command | undefined,
  args: readonly string[],
  cause: Cause,
): void {
  const { cmake, unknowns } = context;
  const isNewCommand = command === undefined || command.signature.length === 0;
  const takesPrefix = isNewCommand || command.signature.some((form) => /<[\w-]+>_\*/.test(form));
  for (const name of cmake.newer!.possibleOutputs(args)) {
    cmake.set(name, unknowns.opaqueOrUnset(cause));
    if (takesPrefix) writeWildcard(context, { namespace: 'variable', pattern: `${name}_*`, cause });
  }
  if (!isNewCommand || cmake.mode !== 'project' || args.length === 0) return;
  // Commands that make or change a target name it first.
  const unknown = unknowns.opaque(cause);
  cmake.state(Project).uncertainNames.target.add(args[0], unknown);
  forgetProperties(cmake, 'TARGET', [args[0]], [unknown], unknown);
}
