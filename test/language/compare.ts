// Runs a command line through CMake and, in this process, through the interpreter.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { referenceCMake } from '../../scripts/reference.mjs';
import { run } from '../../server/src/engine/run/command-line';
import { RealHost } from '../../server/src/host/real';
import { formatMessage, streamOf } from '../../server/src/interpreter/messages';
import { product, scratchFolder, writeFiles } from '../support/differential';
import { hasOldCMake, OLD_CMAKE } from '../support/old-cmake';

const CLOSING_LINES =
  /^-- (Configuring done|Generating done|Build files have been written|Configuring incomplete).*\n(See also .*\n)*/gm;
const root = path.join(scratchFolder(), 'work');

/** An installed CMake 3, for what 4.0 removed. */
export const cmake3 = hasOldCMake ? OLD_CMAKE : undefined;

function prepare(files) {
  rmSync(root, { recursive: true, force: true });
  writeFiles(root, files);
}

function describe(status, stdout, stderr) {
  const untimed = stderr.replace(/"time":[\d.]+/g, '"time":0');
  return `${untimed}[stdout]\n${stdout.replace(CLOSING_LINES, '')}[exit ${status}]\n`;
}

function byProgram([program, ...prefix], { files, args, env = {}, cmake = referenceCMake }) {
  prepare(files);
  const environment = { PATH: process.env.PATH, CMAKE_LENS_CMAKE: cmake, ...env };
  const options = { cwd: root, env: environment, encoding: 'latin1', maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(program, [...prefix, ...args], options);
  return describe(status, stdout, stderr);
}

export const byCMake = (input) => byProgram([input.cmake ?? referenceCMake], input);
export const byProduct = (input) => byProgram([process.execPath, product], input);

export function byInterpreter({ files, args, env = {}, cmake = referenceCMake }) {
  prepare(files);
  process.env.CMAKE_LENS_CMAKE = cmake;
  const environment = new Map(Object.entries({ PATH: process.env.PATH, ...env }));
  const host = Object.assign(new RealHost(), { workingDirectory: root, environment });
  const printed = { stdout: '', stderr: '' };
  let top;
  const status = run(args, host, {
    start: (folder) => (top = folder),
    message: (message) => (printed[streamOf(message)] += formatMessage(message, top)),
  });
  return describe(status & 255, printed.stdout, printed.stderr);
}
