// code-server holds VS Code's workbench and extension host, and comes from npm, so it needs no other download.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

/** The last release that runs on Node 20. It is VS Code 1.100. */
const VERSION = '4.100.3';
const VSCODE = 'node_modules/code-server/lib/vscode';

export function findProgram(...names) {
  const folders = process.env.PATH.split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH. docs/development.md lists what the editor tests need.`);
  return found;
}

function install(root) {
  const npm = (folder, ...args) =>
    execFileSync('npm', ['--loglevel=error', ...args], { cwd: path.join(root, folder), stdio: 'inherit' });
  // Their install scripts would download ripgrep.
  const options = ['--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  const ripgrep = findProgram('rg');
  fs.writeFileSync(path.join(root, 'package.json'), '{}');
  npm('.', 'install', `code-server@${VERSION}`, ...options);
  npm(VSCODE, 'install', ...options);
  npm(`${VSCODE}/extensions`, 'install', ...options);
  npm(VSCODE, 'rebuild', '@vscode/spdlog', 'native-watchdog');
  const link = path.join(root, VSCODE, 'node_modules/@vscode/ripgrep/bin/rg');
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(ripgrep, link);
}

/** Installs it in the user's cache folder, once. Returns the script that starts it. */
export function codeServerScript() {
  const cache = path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'cmake-lens');
  const root = path.join(cache, `code-server-${VERSION}`);
  if (!fs.existsSync(root)) {
    console.log(`Installing code-server ${VERSION} in ${root}`);
    fs.mkdirSync(cache, { recursive: true });
    const unfinished = fs.mkdtempSync(`${root}-`);
    try {
      install(unfinished);
      // Another checkout may have been quicker.
      if (!fs.existsSync(root)) fs.renameSync(unfinished, root);
    } finally {
      fs.rmSync(unfinished, { recursive: true, force: true });
    }
  }
  return path.join(root, VSCODE, 'out/server-main.js');
}
