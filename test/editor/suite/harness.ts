// Tests wait for what they expect by asking again and again, so that a slow machine only takes longer.
import { setTimeout as delay } from 'node:timers/promises';

const PATIENCE_MS = 60_000;
const POLL_MS = 100;

export const tests = [];

export function test(name, body) {
  tests.push({ name, body });
}

/** Repeats `check` until it throws no more, and returns its result. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await delay(POLL_MS);
  }
}
