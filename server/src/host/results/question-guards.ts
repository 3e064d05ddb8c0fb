/**
 * Decides whether a program that analysis meets is one of the read-only questions that it may ask without a click.
 * The project can set every variable that CMake's modules build a command line from, so each part is checked.
 */
import type { ExternalStep } from '../../interpreter/external-step';
import type { Interpreter } from '../../interpreter/interpreter';
import { pathStyle } from '../../interpreter/path-style';
import { collapsePath, directoryOf, fileNameOf, isAbsolute, isInside, toForwardSlashes } from '../../interpreter/paths';
import { isPkgConfig, pkgConfigFolders, pkgConfigPaths } from '../../interpreter/pkg-config-paths';
import { parseTemplate } from '../../syntax/references';
import * as disk from '../disk';

export interface Question {
  readonly commandLine: readonly string[];
  readonly environment: ReadonlyMap<string, string>;
  /** Whether errors are delivered as output. */
  readonly merged: boolean;
  /** The paths that its answer depends on. */
  readonly reads: () => string[];
}

/** What the user, and not the project, has set up. Paths are in bytes. */
export interface Trust {
  /** The editor's environment, with the changes of `cmakeLens.environment`. */
  readonly environment: ReadonlyMap<string, string>;
  /** The values of `cmakeLens.definitions`, which may name a program. */
  readonly definitions: readonly string[];
  /** The folders of the workspace, the project and its build. Nothing in them is started. */
  readonly ownFolders: () => readonly string[];
}

const SYSTEM_FOLDERS = ['/bin', '/usr/bin', '/usr/local/bin', '/opt/homebrew/bin', '/opt/local/bin'];

const PKG_CONFIG_MODULE = /^\/Modules\/FindPkgConfig\.cmake$/;
const PKG_CONFIG_OPTION = new RegExp(
  '^--(?:version|help|exists|modversion|static|print-errors|short-errors|silence-errors|(?:dont-)?define-prefix|' +
    '(?:libs|cflags)(?:-only-(?:[lLI]|other))?|variable=[\\w.-]+|define-variable=[\\w.-]+=.*|' +
    '(?:atleast|exact|max)-version=[\\w.+~-]+)$',
);
/** A package's name, a comparison, a version, or all three. */
const PKG_CONFIG_PACKAGE = /^(?!-)[\w.+~ <>=!-]+$/;
const PKG_CONFIG_VARIABLE = /^PKG_CONFIG_(?:PATH|LIBDIR|SYSROOT_DIR|ALLOW_SYSTEM_(?:LIBS|CFLAGS))$/;

const PYTHON_MODULE = /^\/Modules\/(?:FindPython\/Support|FindPythonInterp)\.cmake$/;
const PYTHON = /^(?:python|pypy)[\d.]*[dmtu]*(?:\.exe)?$/i;
const PYTHON_CONFIG = /^(?:[\w-]+-)?python[\d.]*[dmtu]*-config$/;
const PYTHON_CONFIG_OPTION =
  /^--(?:prefix|exec-prefix|includes|libs|ldflags|embed|abiflags|configdir|extension-suffix|help)$/;

/** They change what these programs load or answer. A project's change to any other variable is left out. */
const INFLUENTIAL_VARIABLE = /^(?:_?PYTHON|PKG_?CONF|LD_|DYLD_|HOME$|VIRTUAL_ENV$|CONDA_|DESTDIR$)/i;
/** Their folders are searched for code to run. */
const SEARCH_VARIABLES = ['PYTHONPATH', 'PYTHONHOME', 'PYTHONUSERBASE', 'LD_LIBRARY_PATH', 'DYLD_LIBRARY_PATH'];

function foldersIn(environment: ReadonlyMap<string, string>, name: string): string[] {
  const value = [...environment].find(([other]) => other.toUpperCase() === name)?.[1] ?? '';
  return value.split(disk.platform === 'win32' ? ';' : ':').flatMap((entry) => toForwardSlashes(entry) || []);
}

function isOwn(path: string, { ownFolders }: Trust): boolean {
  const keyOf = (each: string): string => pathStyle(disk).keyOf(each);
  const spellings = (each: string): string[] => [collapsePath(each, '/'), disk.realPath(each)].map(keyOf);
  const folders = ownFolders().flatMap(spellings);
  return spellings(path).some((each) => folders.some((folder) => isInside(each, folder)));
}

/** Whether the program is where the user's own commands are found, or is one that the user's settings name. */
function isInstalled(program: string, trust: Trust): boolean {
  const { environment, definitions } = trust;
  const keyOf = (each: string): string => pathStyle(disk).keyOf(each);
  const activated = ['VIRTUAL_ENV', 'CONDA_PREFIX'].flatMap((name) => foldersIn(environment, name));
  const folders = [...foldersIn(environment, 'PATH'), ...SYSTEM_FOLDERS, ...activated.map((each) => `${each}/bin`)];
  const folder = directoryOf(program);
  const isFound = folders.some((each) => isAbsolute(each) && keyOf(collapsePath(each, '/')) === keyOf(folder));
  // The shim of a version manager chooses a program by files of the project.
  const isShim = fileNameOf(folder) === 'shims';
  return (isFound || definitions.includes(program)) && !isShim && !isOwn(program, trust) && !isOwn(folder, trust);
}

/** Whether the code is written in the module's own command, with at most a plain word put in for each reference. */
function isCodeOfModule({ call }: Interpreter, code: string): boolean {
  return call!.node.args.some(({ text, delimiter }, at, args) => {
    if (args[at - 1]?.text !== '-c') return false;
    if (delimiter === 'bracket') return text === code;
    const literal = (part: string): string => part.replace(/[^\w\s]/g, '\\$&');
    const parts = parseTemplate(text).parts.map((part) => (typeof part === 'string' ? literal(part) : '\\w*'));
    return new RegExp(`^${parts.join('')}$`).test(code);
  });
}

function isReadOnly(cmake: Interpreter, module: string, [program, ...args]: readonly string[]): boolean {
  const name = fileNameOf(program);
  if (PKG_CONFIG_MODULE.test(module)) {
    const isHarmless = (word: string): boolean =>
      PKG_CONFIG_OPTION.test(word) || (PKG_CONFIG_PACKAGE.test(word) && !word.endsWith('.pc'));
    return isPkgConfig(program) && args.every(isHarmless);
  }
  if (PYTHON_CONFIG.test(name)) return args.every((word) => PYTHON_CONFIG_OPTION.test(word));
  if (!PYTHON.test(name)) return false;
  return args.length === 1 ? args[0] === '-V' : args.length === 2 && args[0] === '-c' && isCodeOfModule(cmake, args[1]);
}

/** The user's environment, with the project's search paths for pkg-config. Undefined if more than that would matter. */
function environmentFor(given: ReadonlyMap<string, string>, trust: Trust): Map<string, string> | undefined {
  const environment = new Map(trust.environment);
  for (const name of new Set([...given.keys(), ...environment.keys()])) {
    const value = given.get(name);
    if (value === environment.get(name) || !INFLUENTIAL_VARIABLE.test(name)) continue;
    if (!PKG_CONFIG_VARIABLE.test(name)) return undefined;
    if (value === undefined) environment.delete(name);
    else environment.set(name, value);
  }
  const searched = SEARCH_VARIABLES.flatMap((name) => foldersIn(environment, name));
  if (searched.some((folder) => isAbsolute(folder) && isOwn(folder, trust))) return undefined;
  // python-config is a shell script, which finds its tools on the PATH.
  const path = foldersIn(environment, 'PATH').filter((folder) => isAbsolute(folder) && !isOwn(folder, trust));
  if (disk.platform !== 'win32') environment.set('PATH', path.join(':'));
  return environment.set('PYTHONDONTWRITEBYTECODE', '1');
}

/** Undefined unless the step is a question that may be asked. */
export function questionIn(cmake: Interpreter, step: ExternalStep, trust: Trust): Question | undefined {
  const { commandLine, merged = false } = step;
  const { host, installation, call } = cmake;
  const module = call && isInside(call.file.path, installation.root) && call.file.path.slice(installation.root.length);
  if (!commandLine || !module || !(PKG_CONFIG_MODULE.test(module) || PYTHON_MODULE.test(module))) return undefined;
  const [program] = commandLine;
  if (call.file.tree.isCode || !isAbsolute(program) || !isReadOnly(cmake, module, commandLine)) return undefined;
  // A module that the project has written over is the project's code.
  if (host.readFile(call.file.path) !== disk.readFile(call.file.path)) return undefined;
  if (!isInstalled(program, trust) || (!installation.bundled && isOwn(installation.root, trust))) return undefined;
  const environment = environmentFor(step.environment(), trust);
  if (!environment || !pkgConfigFolders(host, environment).every(isAbsolute)) return undefined;
  const reads = (): string[] => [program, ...(isPkgConfig(program) ? pkgConfigPaths(host, program, environment) : [])];
  return { commandLine, environment, merged, reads };
}
