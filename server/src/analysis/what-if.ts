/** Reads a what-if as a client sends it. */
import { isPlatformName } from '../platforms';
import { readSettings } from '../settings';
import type { WhatIf } from '../what-if-protocol';
import type { Choice } from './configuration';

/** It has only the fields that were given. A value of the wrong type clears its field. */
export function choiceOf({ platform, definitions }: WhatIf): Choice {
  return {
    ...(platform !== undefined && { platform: isPlatformName(platform) ? platform : undefined }),
    ...(definitions !== undefined && { definitions: readSettings({ definitions }).definitions }),
  };
}
