/** Summarises a profile on a thread of its own, so that a large one neither blocks the server nor fills its heap. */
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Profile } from '../../../profile-protocol';

const HEAP_MB = 1024;

export type ProfileOutcome = { profile: Profile; problem?: undefined } | { profile?: undefined; problem: string };

export interface ProfileSource {
  /** The folder of the built product. */
  readonly bundles: string;
  readonly file: string;
  /** Gives the URI for a path that the profile names. */
  readonly uriOf: (file: string) => string;
}

/** Reading ends when `stopping` settles. */
export function loadProfile(
  { bundles, file, uriOf }: ProfileSource,
  stopping: Promise<unknown>,
): Promise<ProfileOutcome> {
  const options = { workerData: file, resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } };
  const worker = new Worker(path.join(bundles, 'profile-worker.js'), options);
  void stopping.then(() => worker.terminate());
  return new Promise((resolve) => {
    worker
      .on('message', (outcome: ProfileOutcome) => {
        if (outcome.profile) outcome.profile.files = outcome.profile.files.map(uriOf);
        resolve(outcome);
      })
      .on('error', ({ code, message }: NodeJS.ErrnoException) => {
        const isFull = code === 'ERR_WORKER_OUT_OF_MEMORY';
        resolve({ problem: isFull ? `Reading it needs more than ${HEAP_MB} MB of memory.` : message });
      })
      .on('exit', () => resolve({ problem: 'Reading it was stopped.' }));
  });
}
