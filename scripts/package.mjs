// Writes the built extension as a .vsix.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { extensionPage } from './extension-page.mjs';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const vsix = path.resolve(`${name}-${version}.vsix`);

const readmePath = 'dist/extension-page.md';
writeFileSync(readmePath, extensionPage(readFileSync('README.md', 'utf8')));

await createVSIX({
  packagePath: vsix,
  readmePath,
  // All that we use is bundled.
  dependencies: false,
  // The project has no public repository yet.
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
