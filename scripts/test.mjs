// Runs the test files under test/ whose paths contain one of the arguments; all of them without arguments.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { missingPackagesNote } from './system-packages.mjs';

const filters = process.argv.slice(2);
const files = readdirSync('test', { recursive: true })
  .map((name) => path.join('test', name))
  .filter((name) => name.endsWith('.test.ts') && (filters.length === 0 || filters.some((part) => name.includes(part))));
if (files.length === 0) {
  console.error(`no test file matches ${filters.join(' or ')}`);
  process.exit(1);
}
const note = missingPackagesNote();
if (note) console.error(`${note}\n`);
// Node would leave one core idle, and these tests often wait for other processes.
const concurrency = `--test-concurrency=${availableParallelism()}`;
const { status } = spawnSync(
  process.execPath,
  ['--import', 'tsx', '--test', concurrency, '--test-timeout=900000', '--test-reporter=spec', ...files],
  {
    stdio: 'inherit',
  },
);
if (note && status !== 0) console.error(`\n${note}`);
process.exit(status ?? 1);
