/**
 * Unknown values. Bytes use only the characters up to U+00FF, so analysis writes what it cannot know as placeholder
 * characters above them, inside ordinary strings: `-I${UNKNOWN}/include` keeps its known parts. Code that needs a
 * whole value never sees a placeholder. It is interrupted by `Undecided`, and analysis takes over.
 */

const PLACEHOLDER = /[^\0-\xff]/;

export function hasUnknown(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** What is certain about an unknown value. */
export interface UnknownShape {
  /** It is one list item: not empty, and without `;`. */
  readonly single?: boolean;
  /** Configuring the project once would settle it. */
  readonly settledByConfiguring?: boolean;
  /** A run would settle it, since analysis recalls what the run's programs, checks and downloads gave. */
  readonly settledByRunning?: boolean;
}

/**
 * Thrown, in analysis only, by whatever cannot go on without a fact that is not known. Analysis undoes the command
 * and runs it again for each possibility, or else makes the outputs that its signature names unknown.
 * It is no `Error`, because a stack trace would be wasted. Never swallow it in a `catch`.
 */
export class Undecided {
  constructor(
    /** Completes "It is unknown because ...". */
    readonly reason: string,
    readonly shape: UnknownShape = {},
  ) {}
}
