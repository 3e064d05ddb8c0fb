// Stand-ins for CMake releases whose program we do not have: the reference CMake under another version and root.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { referenceCMake, referenceRoot } from '../../scripts/reference.mjs';
import { product, scratchFolder, writeFiles } from './differential';
import { analyse } from './fixture';

/** A real CMAKE_ROOT of 4.4. Tests that need it are skipped without it. */
export const ROOT_OF_4_4 = process.env.CMAKE_4_4_ROOT;
export const needsRootOf44 = { skip: !ROOT_OF_4_4 };

/** The path of a program that says it is `version`, with `root` as its CMAKE_ROOT. */
export function wrapperFor(version, root) {
  const program = path.join(scratchFolder(), 'cmake');
  writeFileSync(
    program,
    `#!/bin/sh
case "$2" in
  */identify.cmake) printf 'cmake-lens\\n%s\\n%s\\n%s\\n' '${version}' '${root}' '${program}' >&2 ;;
  *) exec '${referenceCMake}' "$@" ;;
esac
`,
  );
  chmodSync(program, 0o755);
  return program;
}

/** A release with the reference's modules, and with its Help if `withHelp`. `files` are added by relative path. */
export function release(version, files = {}, { withHelp = false } = {}) {
  const root = scratchFolder();
  for (const folder of withHelp ? ['Modules', 'Help'] : ['Modules']) {
    cpSync(path.join(referenceRoot, folder), path.join(root, folder), { recursive: true });
  }
  writeFiles(root, files);
  return wrapperFor(version, root);
}

/** The diagnostics of the first file without hints, each as `line: severity code: message`. */
export function problemsIn(input, cmakePath) {
  return analyse(input, { cmakePath })
    .diagnostics()
    .filter(({ severity }) => severity < 4)
    .map(({ range, severity, code, message }) => `${range.start.line + 1}: ${severity} ${code ?? ''}: ${message}`);
}

/** Runs the built product on a script's text, or in a folder of files with `args` alone. */
export function runWith(cmakePath, input, args = []) {
  const isScript = typeof input === 'string';
  const root = scratchFolder(isScript ? { 'script.cmake': input } : input);
  const all = [product, ...args, ...(isScript ? ['-P', 'script.cmake'] : [])];
  const env = { ...process.env, CMAKE_LENS_CMAKE: cmakePath };
  return { ...spawnSync(process.execPath, all, { cwd: root, env, encoding: 'utf8' }), root };
}
