/** Finds the CMake whose modules and identity we use. */
import fs = require('node:fs');
import path from 'node:path';
import { type HelpFiles, readAdditions } from '../interpreter/additions';
import { fromBytes, toBytes } from '../interpreter/bytes';
import type { Installation } from '../interpreter/interpreter';
import { toForwardSlashes } from '../interpreter/paths';
import {
  defaultStorageDirectory,
  inheritedVariable,
  readRecord,
  stampOf,
  writeAtomically,
} from './installation-storage';
import { load, orUndefined } from './system-calls';

/** The release that the build takes the bundled modules from. */
export const BUNDLED_VERSION = '4.3.1';

/** All are native paths in Unicode, not bytes. */
export interface InstallationSearch {
  /** `cmakeLens.cmakePath`: a program, its name, its folder or prefix, or `none`. The default is CMAKE_LENS_CMAKE. */
  readonly setting?: string;
  /** CMAKE_COMMAND of the build folder's cache. It may be run, so leave it out in an untrusted workspace. */
  readonly buildFolderCommand?: string;
  /** The folder that holds our copy of Modules. */
  readonly bundledRoot: string;
  /** CMAKE_COMMAND where no CMake is installed. */
  readonly standIn: string;
  readonly storageDirectory?: string;
}

export interface FoundInstallation extends Installation {
  /** Why the setting was not followed. The installation is then the one that we would use without it. */
  readonly problem?: string;
}

interface Known {
  readonly stamp: string;
  /** A wrapper script stays as it is while the program behind it is replaced. */
  readonly commandStamp: string | undefined;
  readonly installation: Installation;
}

const PROGRAM = process.platform === 'win32' ? 'cmake.exe' : 'cmake';
const QUESTION = 'message("cmake-lens\\n${CMAKE_VERSION}\\n${CMAKE_ROOT}\\n${CMAKE_COMMAND}")\n';
const ANSWER = /^cmake-lens\r?\n(\d+\.\d+\.\d+.*)\r?\n(.+)\r?\n(.+)/m;
const ASK_TIMEOUT_MS = 20_000;

const HELP_FILES: HelpFiles = {
  read: (file) => orUndefined(() => fs.readFileSync(fromBytes(file), 'latin1')),
  readDirectory: (folder) => orUndefined(() => fs.readdirSync(fromBytes(folder))) ?? [],
};

export function findInstallation(search: InstallationSearch): FoundInstallation {
  const setting = search.setting || process.env.CMAKE_LENS_CMAKE;
  if (setting === 'none') return bundled(search);
  const named = setting ? firstInstallation(programsNamedBy(setting), search) : undefined;
  if (named) return named;
  const { buildFolderCommand } = search;
  const ofBuildFolder = buildFolderCommand && buildFolderCommand !== search.standIn ? [buildFolderCommand] : [];
  const found = firstInstallation([...ofBuildFolder, ...onPath(PROGRAM)], search) ?? bundled(search);
  return setting ? { ...found, problem: `"${setting}" is not a CMake program that can be run.` } : found;
}

function bundled({ bundledRoot, standIn }: InstallationSearch): Installation {
  const [root, command] = [bundledRoot, standIn].map((file) => toForwardSlashes(toBytes(file)));
  return { version: BUNDLED_VERSION, root, command, bundled: true };
}

/** Relative entries are left out: they would find a program in whatever folder is open. */
function onPath(name: string): string[] {
  const folders = (inheritedVariable('PATH') ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function programsNamedBy(setting: string): string[] {
  const names = process.platform === 'win32' ? [setting, `${setting}.exe`] : [setting];
  if (!/[/\\]/.test(setting)) return names.flatMap(onPath);
  const inside = ['.', 'bin', 'Contents/bin'].map((folder) => path.resolve(setting, folder, PROGRAM));
  return [...names.map((name) => path.resolve(name)), ...inside];
}

function firstInstallation(programs: readonly string[], search: InstallationSearch): Installation | undefined {
  for (const program of programs) {
    const stamp = stampOf(program);
    // Without a place to write the question, the bundled modules still serve.
    const installation =
      stamp && orUndefined(() => identify(program, stamp, search.storageDirectory ?? defaultStorageDirectory()));
    if (!installation) continue;
    const additions = readAdditions(HELP_FILES, installation.root, installation.version);
    return additions ? { ...installation, additions } : installation;
  }
  return undefined;
}

/** No file of an installation has its full version, so each program is asked once and the answer is kept. */
function identify(program: string, stamp: string, storage: string): Installation | undefined {
  const file = path.join(storage, 'installations.json');
  const known = readRecord<Record<string, Known | undefined>>(file)?.[program];
  if (known?.stamp === stamp && known.commandStamp === stampOf(fromBytes(known.installation.command))) {
    return known.installation;
  }
  const installation = ask(program, storage);
  if (!installation) return undefined;
  const entry: Known = { stamp, commandStamp: stampOf(fromBytes(installation.command)), installation };
  const others = Object.entries(readRecord<Record<string, Known>>(file) ?? {}).filter(([other]) => stampOf(other));
  writeAtomically(file, JSON.stringify({ ...Object.fromEntries(others), [program]: entry }));
  return installation;
}

function ask(program: string, storage: string): Installation | undefined {
  const script = path.join(storage, 'identify.cmake');
  fs.mkdirSync(storage, { recursive: true });
  writeAtomically(script, QUESTION);
  const { stderr } = load.processes().spawnSync(program, ['-P', script], {
    cwd: storage,
    encoding: 'latin1',
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: ASK_TIMEOUT_MS,
    windowsHide: true,
    // Where the program is our own command under CMake's name, it must not ask itself in turn.
    env: { ...process.env, CMAKE_LENS_CMAKE: 'none' },
  });
  const [, version, root, command] = ANSWER.exec(stderr ?? '') ?? [];
  return version && stampOf(fromBytes(`${root}/Modules`)) ? { version, root, command, bundled: false } : undefined;
}
