// Runs the extension suite in code-server, or with --desktop in VS Code, which is then downloaded.
// Any other argument selects the tests whose names contain it.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { startCodeServer } from './code-server.mjs';

const LIMIT_MS = 20 * 60_000;

const { values, positionals } = parseArgs({ options: { desktop: { type: 'boolean' } }, allowPositionals: true });
const extension = path.resolve('.');
const cmakeTools = path.resolve('test/editor/cmake-tools');
const suite = path.resolve('.cache/editor-suite.js');
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'cmake-lens-suite-')));
// A space and a letter outside ASCII, as in many people's paths.
const folder = path.join(scratch, 'my wörk');

function inDesktop() {
  const launchArgs = [folder, '--disable-extensions', `--user-data-dir=${path.join(scratch, 'profile')}`];
  return runTests({ extensionDevelopmentPath: [extension, cmakeTools], extensionTestsPath: suite, launchArgs });
}

async function inCodeServer() {
  const { page, authority, close } = await startCodeServer({ extension: cmakeTools });
  try {
    let finish;
    const finished = new Promise((resolve, reject) => {
      finish = resolve;
      page.once('crash', () => reject(new Error('The browser crashed.')));
      setTimeout(() => reject(new Error('The suite did not end.')), LIMIT_MS).unref();
    });
    // The workbench logs its own doings too.
    await page.exposeFunction('codeAutomationLog', (type, args) => {
      if (type === 'error' || /^(?:ok|FAILED):/.test(args[0])) console.log(...args);
    });
    await page.exposeFunction('codeAutomationExit', finish);
    const remote = (file) => `vscode-remote://${authority}${encodeURI(file)}`;
    const payload = JSON.stringify([
      ['extensionDevelopmentPath', remote(extension)],
      ['extensionTestsPath', remote(suite)],
    ]);
    await page.goto(`http://${authority}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(payload)}`);
    return await finished;
  } finally {
    await close();
  }
}

process.once('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
fs.cpSync('test/editor/workspace', folder, { recursive: true });
await build({
  entryPoints: ['test/editor/suite/index.ts'],
  outfile: suite,
  bundle: true,
  platform: 'node',
  external: ['vscode'],
  define: { SELECTED: JSON.stringify(positionals) },
});
process.exitCode = await (values.desktop ? inDesktop() : inCodeServer());
