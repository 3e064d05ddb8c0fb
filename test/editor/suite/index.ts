// The extension suite. It runs inside VS Code's extension host; ../run.mjs starts it.
import './values';
import './problems';
import './configurations';
import './cmake-tools';
import './running';
import './debugging';
import './editing';
import './targets';
import './what-if';
import { reset, shown } from './editor';
import { tests } from './harness';

declare const SELECTED: string[];

export async function run() {
  const selected = tests.filter(({ name }) => SELECTED.length === 0 || SELECTED.some((part) => name.includes(part)));
  if (selected.length === 0) throw new Error(`No test's name contains ${SELECTED.join(' or ')}.`);
  await shown();
  let failures = 0;
  for (const { name, body } of selected) {
    try {
      await body();
      console.log(`ok: ${name}`);
    } catch (error) {
      failures++;
      console.log(`FAILED: ${name}\n${error.stack.slice(0, 3000)}`);
    }
    await reset();
  }
  if (failures > 0) throw new Error(`${failures} of ${selected.length} tests failed.`);
  console.log(`ok: all ${selected.length} tests`);
}
