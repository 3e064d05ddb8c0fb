/** The thread that summarises one profile. Its data is the profile's path. */
import { parentPort, workerData } from 'node:worker_threads';
import { BadProfile } from './events';
import type { ProfileOutcome } from './load';
import { summariseProfile } from './summary';

function outcomeFor(path: string): ProfileOutcome {
  try {
    return { profile: summariseProfile(path) };
  } catch (error) {
    if (!(error instanceof BadProfile)) throw error;
    return { problem: error.message };
  }
}

parentPort!.postMessage(outcomeFor(workerData as string));
