/** The events of a profile, as CMake and CMake Lens write them. Times are in microseconds. */

/** What CMake Lens adds to the end of a command that waited for something outside the interpreter. */
export interface Waiting {
  waited: number;
  /** The first program that the command started. Its arguments are left out, since they may hold secrets. */
  program?: string;
}

export interface TraceEvent {
  /** `B` begins a command or a step of CMake, and `E` ends the innermost one. `i` is a single moment. */
  readonly ph: string;
  readonly ts: number;
  readonly name?: string;
  readonly cat?: string;
  readonly args?: Partial<Waiting> & { readonly functionArgs?: string; readonly location?: string };
}

/** The file is no usable profile. The message is a sentence for the user. */
export class BadProfile extends Error {}

/** A larger file is refused, since reading it would take minutes. */
export const MAX_PROFILE_MB = 512;
