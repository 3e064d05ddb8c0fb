// Writes dist/: the extension, the server and the command line, beside CMake's standard modules and documentation.
//   --development   readable code with source maps
//   --watch         the same, and again after each change to a source file
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildForDevelopment, buildRelease } from './bundles.mjs';
import { buildReference } from './help.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { referenceRoot } from './reference.mjs';

const { development, watch } = parseArgs({
  options: { development: { type: 'boolean' }, watch: { type: 'boolean' } },
}).values;

function copyModules() {
  // It is copied last, so it shows that the rest is there.
  if (existsSync('dist/cmake/LICENSE.rst')) return;
  for (const folder of ['Modules', 'Templates']) {
    cpSync(path.join(referenceRoot, folder), path.join('dist/cmake', folder), { recursive: true });
  }
  cpSync(path.join(referenceRoot, '../../doc', path.basename(referenceRoot), 'LICENSE.rst'), 'dist/cmake/LICENSE.rst');
}

copyModules();
await buildReference(referenceRoot, 'dist/reference');
// A file of its own, which the first completion reads, so that the server starts without it.
cpSync('server/src/features/completion/common-usage.json', 'dist/reference/common-usage.json');
if (development || watch) {
  await buildForDevelopment({ watch });
} else {
  const sources = await buildRelease();
  const cmakeLicense = readFileSync('dist/cmake/LICENSE.rst', 'utf8');
  writeFileSync('dist/ThirdPartyNotices.txt', thirdPartyNotices(sources, cmakeLicense));
}
