// Converts the Help of a CMake installation into the files that `Reference` reads. The build does it for the bundled
// CMake, and the server for an installation that is newer.
import type { HelpFolder } from './tables';
import { readTables } from './tables';

export type { HelpFolder };

const BODIES_PER_SHARD = 64;

/** By file name: an index for each table, and the entries' Markdown in shards. `release` is such as `4.3`. */
export function convertHelp(help: HelpFolder, release: string): Map<string, string> {
  const site = `https://cmake.org/cmake/help/v${release}/`;
  const shards: string[][] = [[]];
  const moveBodyToShard = (_key: string, value: { markdown?: string; url: string } | undefined): unknown => {
    if (value?.markdown === undefined) return value;
    if (shards.at(-1)!.length === BODIES_PER_SHARD) shards.push([]);
    const { markdown, url, ...entry } = value;
    return { ...entry, url: site + encodeURI(url), body: [shards.length - 1, shards.at(-1)!.push(markdown) - 1] };
  };
  const files = new Map<string, string>();
  for (const [name, entries] of Object.entries(readTables(help, site, release))) {
    files.set(`${name}.json`, JSON.stringify(entries, moveBodyToShard));
  }
  shards.forEach((bodies, number) => files.set(`bodies-${number}.json`, JSON.stringify(bodies)));
  return files;
}
