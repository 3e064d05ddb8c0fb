/** `--run`: runs the projects and scripts that a subcommand is about, so that its analysis has their results. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Configuration } from '../../analysis/configuration';
import { topFileOf } from '../../analysis/evaluation';
import type { Engine } from '../../engine';
import { runToEnd } from '../../engine/run/child';
import { jobFor } from '../../engine/run/plan';
import { analysedTarget } from '../../engine/run/target';
import { fromBytes } from '../../interpreter/bytes';
import { directoryOf, fileNameOf, isInside } from '../../interpreter/paths';
import { printableLines } from '../printable';

/** A folder stands for the outermost projects in it. A script is run only if it is named itself. */
function filesFor(engine: Engine, given: string): string[] {
  const own = engine.pathOf(pathToFileURL(given).href);
  if (engine.disk.kindOf(own) !== 'directory') return [own];
  const lists = engine.files.listFiles().filter((file) => fileNameOf(file) === 'CMakeLists.txt' && isInside(file, own));
  return lists.filter((file) => !lists.some((other) => other !== file && isInside(file, directoryOf(other))));
}

function run(engine: Engine, configuration: Configuration): void {
  const file = path.normalize(fromBytes(topFileOf(configuration)));
  const scratch = mkdtempSync(path.join(tmpdir(), 'cmake-lens-run-'));
  try {
    const target = analysedTarget(configuration, true);
    const job = jobFor(target, configuration.settings, { file, scratch, buffers: [] });
    const { exitCode, entries } = runToEnd(engine.machine.bundles, job);
    if (exitCode === 0) return;
    const errors = entries.filter(({ problem }) => problem?.isError);
    const shown = (errors.length > 0 ? errors : entries.slice(-10)).map(({ text }) => text).join('');
    process.stderr.write(printableLines(`The run of ${file} failed, so some values may stay unknown.\n${shown}`));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}

export function runFirst(engine: Engine, given: readonly string[]): void {
  const configurations = new Map<string, Configuration>();
  for (const file of given.flatMap((each) => filesFor(engine, each))) {
    const evaluation = engine.workspace.evaluationFor(file);
    if (!evaluation?.results) continue;
    // A preset that cannot be used is reported as bad usage, and the project must not run without it.
    const { configuration } = evaluation;
    const lacksPreset = configuration.kind === 'project' && configuration.settings.preset && !configuration.preset;
    if (!configuration.caller && !lacksPreset) configurations.set(configuration.root, configuration);
  }
  for (const configuration of configurations.values()) run(engine, configuration);
  engine.resultsChanged();
}
