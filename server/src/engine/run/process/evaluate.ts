import path from 'node:path';
import { run } from '../command-line';
import { toBytes } from '../../../interpreter/bytes';
import type { Job } from '../job';
import { BufferHost } from './buffer-host';
import { EntryWriter } from './entry-writer';
import { seedScratchFolder } from './seed';

/** Returns the exit code. */
export function evaluate({ args, buffers, seed, environment = [] }: Job): number {
  // A run takes this for CMAKE_COMMAND where no CMake is installed.
  process.argv[1] = path.join(__dirname, 'cmake-lens.js');
  if (seed) seedScratchFolder(seed.source, seed.build, seed.scratch);
  const host = new BufferHost(buffers);
  const writer = new EntryWriter(host);
  try {
    return run(
      args.map(toBytes),
      host,
      writer,
      environment.map(([name]) => toBytes(name)),
    );
  } finally {
    writer.end();
  }
}
