/**
 * Lets a command that mostly stores its arguments take unknown ones. An argument that may be one of the command's
 * keywords is settled first, so the command can treat each placeholder as a plain value.
 */
import type { Command } from '../../interpreter/command';
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { parseForm } from '../../interpreter/signature';
import { hasUnknown } from '../../interpreter/unknown';
import { lift, resolve } from '../../project/model/unknowns';

const certainErrors = new WeakSet<object>();

/** Marks an error that holds whatever the unknown arguments are. */
export function certain<Failure extends CommandError | PlainError>(error: Failure): Failure {
  certainErrors.add(error);
  return error;
}

/** What an argument with placeholders may stand for. `open` says that it may be something else too. */
function possibilities(cmake: Interpreter, argument: string): { lists: string[][]; open: boolean } {
  const lists: string[][] = [];
  const outcome = lift(cmake, () => String(lists.push(resolve(cmake, argument)) > 0));
  return { lists, open: outcome !== 'true' };
}

function mayBeWord(cmake: Interpreter, argument: string): boolean {
  return hasUnknown(argument) && (cmake.analyst!.isLoose(argument) || /^[A-Z\d_\u0100-\uffff]+$/.test(argument));
}

/** Whether so little is known of an argument that it might be a keyword after all. */
export function mayHideKeyword(cmake: Interpreter, argument: string | undefined): boolean {
  return cmake.isPartial(argument) && mayBeWord(cmake, argument!) && possibilities(cmake, argument!).open;
}

function settle(cmake: Interpreter, argument: string, keywords: ReadonlySet<string>): string[] {
  if (!mayBeWord(cmake, argument)) return [argument];
  const { lists, open } = possibilities(cmake, argument);
  const matters = lists.some((list) => list.some((item) => keywords.has(item)));
  return matters || (lists.length === 1 && !open) ? resolve(cmake, argument) : [argument];
}

function keywordsOf(signature: readonly string[]): Set<string> {
  const groups = signature.map(parseForm).flatMap((form) => [...form.selectors, ...form.groups]);
  return new Set(groups.flatMap(({ keywords }) => keywords));
}

/** `unlisted` are keywords that the signature does not have as such. */
export function carrying(command: Command, unlisted: readonly string[] = []): Command {
  let keywords: Set<string> | undefined;
  return {
    ...command,
    carriesUnknowns: true,
    run(cmake, args) {
      if (cmake.analyst === undefined || !args.some(hasUnknown)) return command.run(cmake, args);
      const words = (keywords ??= new Set([...keywordsOf(command.signature), ...unlisted]));
      const settled = args.flatMap((argument) => settle(cmake, argument, words));
      try {
        command.run(cmake, settled);
      } catch (error) {
        // The fault may lie in what was assumed of a placeholder, so analysis has to look closer.
        if ((error instanceof CommandError || error instanceof PlainError) && !certainErrors.has(error)) {
          for (const argument of settled) cmake.known(argument);
        }
        throw error;
      }
    },
  };
}

/** The same, for a command that a script may not call. */
export function projectCommand(command: Command, unlisted?: readonly string[]): Command {
  return carrying({ ...command, projectOnly: true }, unlisted);
}
