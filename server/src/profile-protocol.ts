/** What the profiler adds to LSP. Times are in milliseconds. */

/** `cmakeLens/readProfile` summarises a file that `--profiling-output` wrote. It fails if the file cannot be used. */
export const READ_PROFILE = 'cmakeLens/readProfile';

export interface ReadProfileParams {
  uri: string;
}

/** Time, including all that was called. What is not spent in checks or programs is spent in the interpreter. */
export interface Cost {
  time: number;
  /** The part spent in compiler checks and compiler detection. */
  checks: number;
  /** The part spent in other programs and in downloads. */
  programs: number;
}

export interface ProfileEntry extends Cost {
  name: string;
  /** How often it ran. */
  count: number;
  /** `file` is an index into `Profile.files`, and `line` counts from one. */
  location?: { file: number; line: number };
}

/** All runs of one command that have the same callers. */
export interface FlameFrame extends ProfileEntry {
  kind: 'interpreter' | 'checks' | 'programs' | 'generating';
  children: FlameFrame[];
}

export interface Ranking {
  /** The most costly first. */
  entries: ProfileEntry[];
  /** How many there are, including those too cheap to be listed. */
  total: number;
}

export interface Profile {
  /** The URIs of the files that ran. */
  files: string[];
  /** The whole run. Its count is the number of commands. */
  root: FlameFrame;
  /** The time of CMake's generate step, which is part of the root's time. */
  generating: number;
  /** The lines that are worth marking. Each is named after its command. */
  lines: ProfileEntry[];
  rankings: Record<'functions' | 'packages' | 'checks' | 'programs', Ranking>;
  /** What a reader has to know about this profile, such as that it is incomplete. */
  notes: string[];
}
