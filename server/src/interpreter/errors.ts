/** How a command fails. These are no `Error`s, because a stack trace would be wasted. */

/** CMake prints the command's name before the text: `list sub-command GET requires ...`. */
export class CommandError {
  constructor(
    readonly text: string,
    /** Whether it stops a configure step too. Every error stops a script. */
    readonly fatal = false,
  ) {}
}

/** An error whose text is printed as it is. */
export class PlainError {
  constructor(
    readonly text: string,
    readonly fatal = false,
  ) {}
}

export function wrongArgumentCount(): CommandError {
  return new CommandError('called with incorrect number of arguments');
}

/** The engine's limits, which CMake does not have. */
function describeLimit({ message }: RangeError): string {
  if (message.includes('call stack')) return 'Calls, blocks or conditions are nested too deeply for CMake Lens.';
  return `A value is too large for CMake Lens: ${message}.`;
}

/** What the command `name` threw, as the error to print. Whatever is no error of the script's is thrown on. */
export function asScriptError(error: unknown, name: string): PlainError {
  if (error instanceof PlainError) return error;
  if (error instanceof CommandError) return new PlainError(`${name} ${error.text}`, error.fatal);
  if (error instanceof RangeError) return new PlainError(describeLimit(error), true);
  throw error;
}
