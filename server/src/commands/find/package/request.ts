/** The arguments of `find_package()`, and what variables add to them. */
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { listIn } from '../locations';
import { SearchOptions } from '../options';
import { FindState } from '../state';
import { isVersionRequest, parseVersionRequest, type VersionRequest } from './version';

const BASIC_FLAGS = ['EXACT', 'QUIET', 'MODULE', 'GLOBAL', 'NO_POLICY_SCOPE', 'BYPASS_PROVIDER', 'UNWIND_INCLUDE'];
const CONFIG_FLAGS = [
  'CONFIG',
  'NO_MODULE',
  'NO_CMAKE_PACKAGE_REGISTRY',
  'NO_CMAKE_SYSTEM_PACKAGE_REGISTRY',
  'NO_CMAKE_BUILDS_PATH',
];

export class PackageRequest {
  readonly options: SearchOptions;
  /** The keywords that stand alone. */
  readonly flags = new Set<string>();
  version: VersionRequest | undefined = undefined;
  /** In the order given. */
  readonly components: string[] = [];
  readonly requiredComponents: string[] = [];
  readonly optionalComponents: string[] = [];
  /** The components that a `.cps` file needs from this package. */
  readonly requiredTargets: string[] = [];
  names: string[] = [];
  readonly configs: string[] = [];
  /** The keywords that rule out Module mode. */
  readonly configKeywords: string[] = [];
  /** The variable that makes the package required, where no keyword does. */
  requiredBy: string | undefined = undefined;

  constructor(
    cmake: Interpreter,
    readonly name: string,
  ) {
    this.options = new SearchOptions(cmake);
  }

  get required(): boolean {
    return this.flags.has('REQUIRED') || this.requiredBy !== undefined;
  }

  get allowsModule(): boolean {
    return this.configKeywords.length === 0;
  }

  get allowsConfig(): boolean {
    return !this.flags.has('MODULE');
  }

  addComponent(component: string, required: boolean): void {
    this.components.push(component);
    (required ? this.requiredComponents : this.optionalComponents).push(component);
  }
}

type Sink = (request: PackageRequest, word: string) => void;

const addRequired: Sink = (request, word) => request.addComponent(word, true);

function addConfig(request: PackageRequest, word: string): void {
  if (/[:/\\]/.test(word) || !word.endsWith('.cmake')) {
    throw new CommandError(
      `given CONFIGS option followed by invalid file name "${word}".  The names given must be file names without a path and with a ".cmake" extension.`,
    );
  }
  request.configs.push(word);
}

const BASIC_LISTS = new Map<string, Sink>([
  ['REQUIRED', addRequired],
  ['OPTIONAL', addRequired],
  ['COMPONENTS', addRequired],
  ['OPTIONAL_COMPONENTS', (request, word) => request.addComponent(word, false)],
]);

const CONFIG_LISTS = new Map<string, Sink>([
  ['NAMES', (request, word) => request.names.push(word)],
  ['CONFIGS', addConfig],
  ['HINTS', (request, word) => request.options.hints.push(word)],
  ['PATHS', (request, word) => request.options.paths.push(word)],
  ['PATH_SUFFIXES', (request, word) => request.options.addSuffix(word)],
]);

const KEYWORDS_SINCE = new Map([
  ['OPTIONAL', '4.1'],
  ['UNWIND_INCLUDE', '4.2'],
]);

/** Returns the version as it was written. */
function readKeywords(cmake: Interpreter, args: readonly string[], request: PackageRequest): string | undefined {
  let version: string | undefined;
  let sink: Sink | undefined;
  for (let at = 1; at < args.length; at++) {
    const word = args[at];
    const exists = !KEYWORDS_SINCE.has(word) || cmake.isAtLeast(KEYWORDS_SINCE.get(word)!);
    if (exists && (BASIC_FLAGS.includes(word) || BASIC_LISTS.has(word))) {
      request.flags.add(word);
      sink = BASIC_LISTS.get(word);
    } else if (CONFIG_FLAGS.includes(word) || CONFIG_LISTS.has(word) || request.options.takeFlag(word)) {
      request.flags.add(word);
      request.configKeywords.push(word);
      sink = CONFIG_LISTS.get(word);
    } else if (word === 'REGISTRY_VIEW') request.options.takeRegistryView(args[++at]);
    else if (sink) sink(request, word);
    else if (version === undefined && isVersionRequest(word)) version = word;
    else throw new CommandError(`called with invalid argument "${word}"`);
  }
  return version;
}

function indented(words: readonly string[]): string {
  return words.map((word) => `  ${word}\n`).join('');
}

function checkConflicts({ flags, requiredComponents, optionalComponents, configKeywords }: PackageRequest): void {
  if (flags.has('REQUIRED') && flags.has('OPTIONAL')) throw new CommandError('cannot be both REQUIRED and OPTIONAL');
  const both = [...new Set(requiredComponents)].filter((component) => optionalComponents.includes(component)).sort();
  if (both.length > 0) {
    throw new CommandError(`called with components that are both required and optional:\n${indented(both)}`);
  }
  if (flags.has('MODULE') && configKeywords.length > 0) {
    throw new CommandError(
      `given options exclusive to Module mode:\n  MODULE\nand options exclusive to Config mode:\n${indented(configKeywords)}The options are incompatible.`,
    );
  }
}

/** A call inside the package's own find module takes over what it leaves out from the call outside. */
function inheritFromModule(
  cmake: Interpreter,
  request: PackageRequest,
  version: string | undefined,
): string | undefined {
  const { name, flags } = request;
  const inModule = `${name}_FIND_MODULE`;
  // An earlier search whose result is unknown may have set any variable of the package, but it leaves this one unset.
  if (cmake.analyst && cmake.state(FindState).packages.length === 0 && cmake.isPartial(cmake.getRaw(inModule)))
    return version;
  if (!cmake.isOn(inModule)) return version;
  if (request.components.length === 0) {
    for (const component of listIn(cmake, `${name}_FIND_COMPONENTS`)) {
      request.addComponent(component, cmake.isOn(`${name}_FIND_REQUIRED_${component}`));
    }
  }
  if (version !== undefined) return version;
  if (cmake.isOn(`${name}_FIND_VERSION_EXACT`)) flags.add('EXACT');
  return cmake.get(`${name}_FIND_VERSION_COMPLETE`);
}

function applyRequiringVariables(cmake: Interpreter, request: PackageRequest): void {
  const { name, flags } = request;
  const variable = `CMAKE_REQUIRE_FIND_PACKAGE_${name}`;
  if (cmake.isOn(variable)) {
    if (!flags.has('REQUIRED')) request.requiredBy = variable;
    else cmake.report('warning', `for module ${name} already called with REQUIRED, thus ${variable} has no effect.`);
  } else if (!flags.has('REQUIRED') && !flags.has('OPTIONAL')) {
    if (cmake.isOn('CMAKE_FIND_REQUIRED') && cmake.isAtLeast('4.1')) request.requiredBy = 'CMAKE_FIND_REQUIRED';
  }
}

export function parsePackageRequest(cmake: Interpreter, args: readonly string[]): PackageRequest {
  if (args.length === 0) throw wrongArgumentCount();
  const request = new PackageRequest(cmake, args[0]);
  const version = readKeywords(cmake, args, request);
  checkConflicts(request);
  if (version === undefined && request.flags.delete('EXACT')) {
    cmake.report('dev-warning', 'Ignoring EXACT since no version is requested.');
  }
  request.version = parseVersionRequest(inheritFromModule(cmake, request, version) ?? '');
  if (request.version?.maximum !== undefined && request.flags.has('EXACT')) {
    throw new CommandError('EXACT cannot be specified with a version range.');
  }
  if (request.names.length === 0) request.names = [request.name];
  applyRequiringVariables(cmake, request);
  return request;
}
