// Installs the command outside the checkout, from `npm pack` and from a git URL, and uses it. Also checks the .vsix.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { listFiles, PackageManager } from '@vscode/vsce';

// It needs the bundled modules, the host's worker, and the command itself as CMAKE_COMMAND.
const SCRIPT = `
include(CMakePrintHelpers)
execute_process(COMMAND \${CMAKE_COMMAND} -E echo piped COMMAND_ERROR_IS_FATAL ANY)
math(EXPR answer "6 * 7")
cmake_print_variables(answer)
`;

const scratch = mkdtempSync(path.join(tmpdir(), 'cmake-lens-package-'));

function run(program, args, options) {
  return execFileSync(program, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], ...options });
}

function npm(args, cwd) {
  return run(process.execPath, [process.env.npm_execpath, '--loglevel=error', ...args], { cwd });
}

function checkInstalled(name, source) {
  const cwd = path.join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(path.join(cwd, 'package.json'), '{}');
  writeFileSync(path.join(cwd, 'try.cmake'), SCRIPT);
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', source], cwd);
  assert.match(readFileSync(path.join(cwd, 'node_modules/cmake-lens/LICENSE'), 'utf8'), /^MIT License/);
  const options = { cwd, env: { ...process.env, CMAKE_LENS_CMAKE: 'none' } };
  const command = path.join(cwd, 'node_modules/.bin/cmake-lens');
  for (const start of ['first', 'cached']) {
    assert.equal(run(command, ['-P', 'try.cmake'], options), 'piped\n-- answer="42"\n', `${start} start`);
  }
  assert.match(run(command, ['explain', 'answer', '--at', 'try.cmake:5'], options), /42/);
  console.log(`ok: installed from ${name}`);
}

function checkTarball() {
  npm(['pack', '--pack-destination', scratch], '.');
  checkInstalled(
    'tarball',
    path.join(
      scratch,
      readdirSync(scratch).find((file) => file.endsWith('.tgz')),
    ),
  );
}

/** The repository is made from the working tree, so that what is not committed yet is checked too. */
function checkGitUrl() {
  const cwd = path.join(scratch, 'repository');
  const list = (...flags) => run('git', ['ls-files', '-z', ...flags]).split('\0');
  const deleted = new Set(list('--deleted'));
  for (const file of list('--cached', '--others', '--exclude-standard')) {
    if (file && !deleted.has(file)) cpSync(file, path.join(cwd, file));
  }
  run('git', ['init', '--quiet'], { cwd });
  run('git', ['add', '.'], { cwd });
  run('git', ['-c', 'user.name=check', '-c', 'user.email=check@invalid', 'commit', '--quiet', '-m', 'Check'], { cwd });
  checkInstalled('git', `git+${pathToFileURL(cwd)}`);
}

async function checkVsix() {
  const packed = new Set(await listFiles({ packageManager: PackageManager.None }));
  const named = readFileSync('package.json', 'utf8').match(/(?:dist|media|syntaxes)\/[\w./-]+/g);
  const built = readdirSync('dist', { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/\.js\..*\.cache/.test(entry.name))
    .map((entry) => path.join(entry.parentPath, entry.name).replaceAll(path.sep, '/'));
  assert.deepEqual(
    ['LICENSE', ...named, ...built].filter((file) => !packed.has(file)),
    [],
    'files missing from the .vsix',
  );
  assert.deepEqual(
    [...packed].filter((file) => /^(?:node_modules|server|client|test)\/|\.cache$/.test(file)),
    [],
  );
  await import('./package.mjs');
  console.log('ok: the .vsix is complete');
}

try {
  checkTarball();
  checkGitUrl();
  await checkVsix();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
