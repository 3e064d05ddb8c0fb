import path from 'node:path';
import { run } from '../command-line';
import { ResultRecorder } from '../../../host/results/recorder';
import { pruneResults, ResultStore } from '../../../host/results/store';
import { toBytes } from '../../../interpreter/bytes';
import type { Host } from '../../../interpreter/host';
import { toForwardSlashes } from '../../../interpreter/paths';
import type { Job } from '../job';
import { BufferHost } from './buffer-host';
import { EntryWriter } from './entry-writer';
import { seedScratchFolder } from './seed';

function recorderFor({ storageDirectory, ...paths }: NonNullable<Job['results']>): ResultRecorder {
  const [root, build] = [paths.root, paths.build].map((each) => toForwardSlashes(toBytes(each)));
  const scratch = paths.scratch && toForwardSlashes(toBytes(paths.scratch));
  const folders = { source: scratch === undefined ? build : root, build };
  return new ResultRecorder(new ResultStore(storageDirectory, root, build), folders, scratch);
}

/** Returns the exit code. */
export function evaluate(
  { args, buffers, seed, results, environment = [] }: Job,
  writerFor = (host: Host): EntryWriter => new EntryWriter(host),
): number {
  // A run takes this for CMAKE_COMMAND where no CMake is installed.
  process.argv[1] = path.join(__dirname, 'cmake-lens.js');
  if (seed) seedScratchFolder(seed.source, seed.build, seed.scratch);
  const host = new BufferHost(buffers);
  const recorder = results && recorderFor(results);
  host.recordStep = recorder?.record.bind(recorder);
  const writer = writerFor(host);
  try {
    return run(
      args.map(toBytes),
      host,
      writer,
      environment.map(([name]) => toBytes(name)),
    );
  } finally {
    writer.end();
    if (results) pruneResults(results.storageDirectory);
  }
}
