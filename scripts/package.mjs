// Writes the built extension as a .vsix.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const vsix = path.resolve(`${name}-${version}.vsix`);

await createVSIX({
  packagePath: vsix,
  // All that we use is bundled.
  dependencies: false,
  // The project has no public repository yet.
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
