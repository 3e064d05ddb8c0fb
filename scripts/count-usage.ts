// npx tsx scripts/count-usage.ts PROJECT_DIR...: counts which words these projects use where, for ranking completions.
// It replaces server/src/features/completion/common-usage.json. Each project is named after its folder.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { CommonUsage } from '../server/src/analysis/reference';
import { addCount, ANY_COMMAND, type Counts, countsOf } from '../server/src/features/completion/usage';
import { parse } from '../server/src/syntax/parser';

const OUTPUT = 'server/src/features/completion/common-usage.json';
/** A project with more commands is scaled down to this many, so that the largest do not drown the others. */
const MOST_COMMANDS = 600;
/** What fewer projects have at a place is one project's own name or habit. */
const LEAST_PROJECTS = 2;

function countProject(folder: string): Counts {
  const counts: Counts = new Map();
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !/^CMakeLists\.txt$|\.cmake$/.test(entry.name)) continue;
    const tree = parse(readFileSync(path.join(entry.parentPath, entry.name), 'utf8'));
    for (const [description, words] of countsOf(tree))
      for (const [word, count] of words) addCount(counts, description, word, count);
  }
  return counts;
}

const folders = process.argv.slice(2).map((folder) => path.resolve(folder));
if (folders.length < LEAST_PROJECTS || !folders.every((folder) => existsSync(folder))) {
  console.error(`Give the folders of at least ${LEAST_PROJECTS} CMake projects.`);
  process.exit(2);
}

const uses: Counts = new Map();
const users: Counts = new Map();
for (const folder of folders) {
  const counts = countProject(folder);
  const commands = [...(counts.get(ANY_COMMAND)?.values() ?? [])].reduce((sum, count) => sum + count, 0);
  const scale = Math.min(1, MOST_COMMANDS / commands);
  for (const [description, words] of counts) {
    for (const [word, count] of words) {
      addCount(uses, description, word, count * scale);
      addCount(users, description, word, 1);
    }
  }
}

const rows = [...uses.keys()].sort().flatMap((description) => {
  const shared = [...uses.get(description)!]
    .filter(([word, count]) => count >= 1 && users.get(description)!.get(word)! >= LEAST_PROJECTS)
    .sort(([wordA, a], [wordB, b]) => b - a || (wordA < wordB ? -1 : 1))
    .map(([word, count]) => `${word} ${Math.round(count)}`);
  return shared.length > 0 ? [[description, shared.join(' ')]] : [];
});
const file: CommonUsage = {
  projects: folders.map((folder) => path.basename(folder)).sort(),
  counts: Object.fromEntries(rows),
};
writeFileSync(OUTPUT, `${JSON.stringify(file, undefined, 2)}\n`);
console.log(`${OUTPUT}: ${rows.length} places from ${folders.length} projects`);
