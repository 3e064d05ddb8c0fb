// Starts code-server on loopback with a new profile, and a headless Chromium that reaches nothing else.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { codeServerScript, findProgram } from './install-code-server.mjs';

const HOST = '127.0.0.1';
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'chat.commandCenter.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

// Playwright answers these signals by closing the browser, and leaves the process waiting for a page that is gone.
// Exiting runs the handlers that end code-server and the browser.
for (const signal of ['SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(128 + constants.signals[signal]));

function portOf(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    const read = (chunk) => {
      const port = /agent listening on (\d+)/.exec((printed += chunk))?.[1];
      if (port) resolve(port);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.once('exit', () => reject(new Error(`code-server ended:\n${printed}`)));
  });
}

/** Gives `{ page, authority, profile, close }`. The page is still blank. `extension` is a folder to install as it is. */
export async function startCodeServer({
  vsix,
  extension,
  settings = {},
  trusted = true,
  width = 1280,
  height = 800,
} = {}) {
  const profile = fs.mkdtempSync(path.join(tmpdir(), 'cmake-lens-editor-'));
  const folders = { 'server-data-dir': 'server', 'user-data-dir': 'data', 'extensions-dir': 'extensions' };
  const command = [
    codeServerScript(),
    ...Object.entries(folders).map(([flag, name]) => `--${flag}=${profile}/${name}`),
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}' };

  fs.mkdirSync(`${profile}/data/User`, { recursive: true });
  fs.writeFileSync(`${profile}/data/User/settings.json`, JSON.stringify({ ...SETTINGS, ...settings }));
  if (extension) fs.cpSync(extension, `${profile}/extensions/${path.basename(extension)}`, { recursive: true });
  if (vsix) execFileSync(process.execPath, [...command, '--install-extension', vsix], { env, stdio: 'pipe' });

  command.push(`--host=${HOST}`, '--port=0', '--without-connection-token', '--telemetry-level=off');
  if (trusted) command.push('--disable-workspace-trust');
  // In a group of its own, so that its extension hosts end with it.
  const server = spawn(process.execPath, command, { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(server, 'exit');
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-server.pid, 'SIGKILL');
  const removeProfile = () => fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  process.once('exit', kill).once('exit', removeProfile);
  let browser;
  const close = async () => {
    await browser?.close();
    kill();
    await exited;
    removeProfile();
  };
  try {
    const authority = `${HOST}:${await portOf(server)}`;
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome'),
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}`,
      ],
    });
    // Webviews load through a service worker. `route` does not see its requests, so no other host resolves at all.
    const page = await browser.newPage({ viewport: { width, height } });
    page.setDefaultTimeout(90_000);
    await page.route(
      (url) => url.hostname !== HOST,
      (route) => route.abort(),
    );
    return { page, authority, profile, close };
  } catch (error) {
    await close();
    throw error;
  }
}
