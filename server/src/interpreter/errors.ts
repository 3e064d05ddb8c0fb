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
