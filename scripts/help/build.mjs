// Writes the offline reference that server/src/analysis/reference.ts reads: an index for each table, and the
// entries' Markdown in shards.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { readTables } from './tables.mjs';

const BODIES_PER_SHARD = 64;

/** Changes when the converter or the CMake release does. */
function fingerprint(root) {
  const folder = path.dirname(fileURLToPath(import.meta.url));
  const hash = createHash('sha256').update(path.basename(root));
  for (const name of readdirSync(folder)) hash.update(readFileSync(path.join(folder, name)));
  return hash.update(readFileSync(path.join(root, '../../package.json'))).digest('hex');
}

export function buildReference(root, output) {
  const stampFile = path.join(output, 'stamp');
  const stamp = fingerprint(root);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  rmSync(output, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  const write = (name, value, replacer) => writeFileSync(path.join(output, name), JSON.stringify(value, replacer));
  const release = path.basename(root).replace('cmake-', '');
  const site = `https://cmake.org/cmake/help/v${release}/`;
  const shards = [[]];
  const moveBodyToShard = (_key, value) => {
    if (value?.markdown === undefined) return value;
    if (shards.at(-1).length === BODIES_PER_SHARD) shards.push([]);
    const { markdown, url, ...entry } = value;
    return { ...entry, url: site + encodeURI(url), body: [shards.length - 1, shards.at(-1).push(markdown) - 1] };
  };
  for (const [name, entries] of Object.entries(readTables(root, site, release)))
    write(`${name}.json`, entries, moveBodyToShard);
  shards.forEach((bodies, number) => write(`bodies-${number}.json`, bodies));
  // Last, so that an interrupted build is done again.
  writeFileSync(stampFile, stamp);
}
