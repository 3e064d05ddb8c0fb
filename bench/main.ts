/** npm run bench -- [PART...] [PROJECT_DIR...] [SCRIPT.cmake...]: measures the built product, and fails if it misses a target. */
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { formatFigure, isMet, type Part } from './figure';
import { debuggerCost } from './parts/debugger';
import { growth } from './parts/growth';
import { largeProject } from './parts/large-project';
import { realProjects } from './parts/projects';
import { reparse } from './parts/reparse';
import { scripts } from './parts/scripts';
import { start } from './parts/start';

const PARTS: Record<string, Part> = {
  start,
  scripts,
  reparse,
  growth,
  large: largeProject,
  projects: realProjects,
  debugger: debuggerCost,
};

async function main(args: readonly string[]): Promise<number> {
  const named = args.filter((argument) => Object.hasOwn(PARTS, argument));
  const paths = args.filter((argument) => !named.includes(argument)).map((given) => path.resolve(given));
  const moreScripts = paths.filter((given) => given.endsWith('.cmake') && existsSync(given));
  const projects = paths.filter((given) => !moreScripts.includes(given));
  const stray = projects.find((folder) => !existsSync(path.join(folder, 'CMakeLists.txt')));
  if (stray) {
    console.error(`${stray} is no CMake project or script, nor one of the parts: ${Object.keys(PARTS).join(', ')}`);
    return 2;
  }
  if (named.includes('projects') && projects.length === 0) {
    console.error('The part "projects" needs the folder of at least one CMake project.');
    return 2;
  }
  console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} x ${cpus()[0]?.model}\n`);
  let missed = 0;
  for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
    for await (const figure of PARTS[name](projects, moreScripts)) {
      console.log(formatFigure(figure));
      if (!isMet(figure)) missed++;
    }
  }
  console.log(`\nTargets missed: ${missed}`);
  return missed === 0 ? 0 : 1;
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
