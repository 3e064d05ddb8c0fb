// Writes the documentation of the bundled CMake in the form that server/src/analysis/reference.ts reads.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const CONVERTER = `
export { convertHelp } from './server/src/analysis/help';
export { openHelpFolder } from './server/src/host/help-folder';`;

export async function buildReference(root, output) {
  const { outputFiles } = await build({
    stdin: { contents: CONVERTER, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
  });
  const [{ text: code }] = outputFiles;
  // It changes when the converter or the CMake release does.
  const stamp = createHash('sha256')
    .update(code)
    .update(readFileSync(path.join(root, '../../package.json')))
    .digest('hex');
  const stampFile = path.join(output, 'stamp');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  const { convertHelp, openHelpFolder } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const files = convertHelp(openHelpFolder(root), path.basename(root).replace('cmake-', ''));
  rmSync(output, { recursive: true, force: true });
  mkdirSync(output, { recursive: true });
  for (const [name, text] of files) writeFileSync(path.join(output, name), text);
  // Last, so that an interrupted build is done again.
  writeFileSync(stampFile, stamp);
}
