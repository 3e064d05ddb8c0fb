/** What passes between the profile's panel and its page. */
import type { Profile, ProfileEntry } from '../../../server/src/profile-protocol';

export interface ToPage {
  profile: Profile;
  /** The name of what was run or opened. */
  title: string;
  /** Whether CMake Lens made it just now. Otherwise it was read from a file. */
  isOwnRun: boolean;
}

export type FromPage =
  | { type: 'ready' }
  | { type: 'drawn'; frames: string[] }
  | { type: 'open'; location: NonNullable<ProfileEntry['location']> };
