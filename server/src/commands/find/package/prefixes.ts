/** The installation prefixes under which Config mode searches, in CMake's order. */
import { attempt } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { collapsePath, directoryOf, isAbsolute, toForwardSlashes } from '../../../interpreter/paths';
import { isNotFound, isOn } from '../../../interpreter/values';
import { BuildFolder } from '../../../project/build-folder';
import { firstOf } from '../first';
import { givenPaths, listIn, pathsInEnvironment, pathsInVariable, prefixesInPath, systemPrefixes } from '../locations';
import type { Source } from '../options';
import { ignoredPaths, ignoredPrefixes, rerooting, ROOT_VARIABLES } from '../roots';
import { FindState } from '../state';
import { readRegistry } from '../windows-registry';
import type { PackageRequest } from './request';

interface Step {
  /** Its heading in the debug log. */
  readonly title: string | ((name: string) => string);
  readonly source?: Source;
  readonly applies?: (cmake: Interpreter, request: PackageRequest) => boolean;
  readonly read: (cmake: Interpreter, request: PackageRequest) => string[];
}

function bundlePaths(cmake: Interpreter, read: typeof pathsInVariable, prefix = 'CMAKE'): string[] {
  return [...read(cmake, `${prefix}_FRAMEWORK_PATH`), ...read(cmake, `${prefix}_APPBUNDLE_PATH`)];
}

/** `registry` is PACKAGE_REGISTRY or SYSTEM_PACKAGE_REGISTRY. */
function usesRegistry(registry: string): Step['applies'] {
  return (cmake, { options, flags }) => {
    if (!options.usesDefaults || flags.has(`NO_CMAKE_${registry}`)) return false;
    const setting = cmake.get(`CMAKE_FIND_USE_${registry}`);
    return setting === undefined ? !cmake.isOn(`CMAKE_FIND_PACKAGE_NO_${registry}`) : isOn(setting);
  };
}

/** A registry's entry names a directory, or a file in one. */
function registeredDirectories(cmake: Interpreter, entries: readonly string[]): string[] {
  return entries.map(toForwardSlashes).flatMap((path) => {
    const kind = isAbsolute(path) ? cmake.host.kindOf(path) : undefined;
    return kind === undefined ? [] : [kind === 'directory' ? path : directoryOf(path)];
  });
}

function windowsRegistry(cmake: Interpreter, rootKey: string, name: string, wordSizes: readonly string[]): string[] {
  if (cmake.host.platform !== 'win32') return [];
  // Analysis cannot read the registry, but a search that failed in the build folder found nothing there.
  const earlier = cmake.analyst && cmake.state(BuildFolder).loaded.value?.entries.get(`${name}_DIR`)?.value;
  if (earlier && isNotFound(earlier)) return [];
  const key = `${rootKey}/Software/Kitware/CMake/Packages/${name}`;
  return registeredDirectories(
    cmake,
    wordSizes.flatMap((wordSize) => readRegistry(cmake, key, wordSize)),
  );
}

function userRegistry(cmake: Interpreter, { name }: PackageRequest): string[] {
  const { host } = cmake;
  if (host.platform === 'win32') return windowsRegistry(cmake, 'HKCU', name, ['64']);
  const home = cmake.environment.get('HOME');
  if (!home) return [];
  const directory = collapsePath(`${home}/.cmake/packages/${name}`, host.workingDirectory);
  const firstLine = (entry: string): string => {
    const content = attempt(() => host.readFile(`${directory}/${entry}`));
    return typeof content === 'string' ? content.split(/\r?\n/, 1)[0] : '';
  };
  return registeredDirectories(cmake, host.readDirectory(directory).map(firstLine));
}

const CMAKE_PATH = 'CMAKE_FIND_USE_CMAKE_PATH';
const ENVIRONMENT_PATH = 'CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH';

const STEPS: readonly Step[] = [
  {
    title: 'The internally managed CMAKE_FIND_PACKAGE_REDIRECTS_DIR',
    read: (cmake) => listIn(cmake, 'CMAKE_FIND_PACKAGE_REDIRECTS_DIR'),
  },
  {
    title: '<PackageName>_ROOT CMake variable',
    source: 'CMAKE_FIND_USE_PACKAGE_ROOT_PATH',
    read: (cmake) => cmake.state(FindState).packageRoots(),
  },
  {
    title: 'CMAKE_PREFIX_PATH variable',
    source: CMAKE_PATH,
    read: (cmake) => pathsInVariable(cmake, 'CMAKE_PREFIX_PATH'),
  },
  {
    title: 'CMAKE_FRAMEWORK_PATH and CMAKE_APPBUNDLE_PATH variables',
    source: CMAKE_PATH,
    read: (cmake) => bundlePaths(cmake, pathsInVariable),
  },
  {
    title: (name) => `Env variable ${name}_DIR`,
    source: ENVIRONMENT_PATH,
    read: (cmake, { name }) => pathsInEnvironment(cmake, `${name}_DIR`),
  },
  {
    title: 'CMAKE_PREFIX_PATH env variable',
    source: ENVIRONMENT_PATH,
    read: (cmake) => pathsInEnvironment(cmake, 'CMAKE_PREFIX_PATH'),
  },
  {
    title: 'CMAKE_FRAMEWORK_PATH and CMAKE_APPBUNDLE_PATH env variables',
    source: ENVIRONMENT_PATH,
    read: (cmake) => bundlePaths(cmake, pathsInEnvironment),
  },
  {
    title: 'Paths specified by the find_package HINTS option',
    read: (cmake, { options }) => givenPaths(cmake, options.hints, options.registryView ?? 'TARGET'),
  },
  {
    title: 'Standard system environment variables',
    source: 'CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH',
    read: prefixesInPath,
  },
  {
    title: 'CMake User Package Registry [CMAKE_FIND_USE_PACKAGE_REGISTRY]',
    applies: usesRegistry('PACKAGE_REGISTRY'),
    read: userRegistry,
  },
  {
    title: 'CMake variables defined in the Platform file',
    source: 'CMAKE_FIND_USE_CMAKE_SYSTEM_PATH',
    read: (cmake, { options }) => [
      ...systemPrefixes(cmake, options),
      ...bundlePaths(cmake, pathsInVariable, 'CMAKE_SYSTEM'),
    ],
  },
  {
    title: 'CMake System Package Registry [CMAKE_FIND_PACKAGE_NO_SYSTEM_PACKAGE_REGISTRY]',
    applies: usesRegistry('SYSTEM_PACKAGE_REGISTRY'),
    read: (cmake, { name }) => windowsRegistry(cmake, 'HKLM', name, ['64', '32']),
  },
  {
    title: 'Paths specified by the find_package PATHS option',
    read: (cmake, { options }) => givenPaths(cmake, options.paths, options.registryView ?? 'TARGET'),
  },
];

function listed(paths: readonly string[]): string {
  return paths.length === 0 ? '  none\n' : paths.map((path) => `  ${path}\n`).join('');
}

/** Grows a step at a time, so that a search that ends early never reads the variables of the later steps. */
export class PrefixList {
  /** What the debug log says of the steps. */
  description = '';
  /** The prefixes that are not searched, and not moved under a root either. */
  readonly ignored: readonly string[];
  private prefixes: string[] = [];
  private nextStep = 0;
  /** How many prefixes the steps for the same source have added so far. */
  private fromSource = 0;

  constructor(
    private readonly cmake: Interpreter,
    private readonly request: PackageRequest,
    private readonly debug: boolean,
  ) {
    this.ignored = [...ignoredPaths(cmake), ...ignoredPrefixes(cmake)];
    const reroot = rerooting(cmake, 'PACKAGE', request.options.rootMode);
    if (reroot || debug) while (this.grow());
    if (!reroot) return;
    this.prefixes = reroot(this.prefixes.filter((prefix) => !this.ignored.includes(prefix)));
    if (debug && cmake.isAtLeast('3.29')) {
      const roots = ROOT_VARIABLES.map((variable) => `${variable}\n${listed(listIn(cmake, variable))}`);
      this.description += `Prepending the following roots to each prefix:\n${roots.join('')}`;
    }
  }

  /** The prefixes so far, without the ignored ones. */
  get searched(): string[] {
    return this.prefixes.filter((prefix) => !this.ignored.includes(prefix));
  }

  first<Result>(probe: (prefix: string) => Result | undefined): Result | undefined {
    let searched = 0;
    do {
      const found = firstOf(this.prefixes.slice(searched), probe);
      if (found !== undefined) return found;
      searched = this.prefixes.length;
    } while (this.grow());
    return undefined;
  }

  private grow(): boolean {
    if (this.nextStep === STEPS.length) return false;
    const { cmake, request, prefixes } = this;
    const step = STEPS[this.nextStep++];
    if (step.source ? !request.options.uses(step.source) : step.applies?.(cmake, request) === false) return true;
    const start = prefixes.length;
    for (const prefix of step.read(cmake, request)) if (!prefixes.includes(prefix)) prefixes.push(prefix);
    if (this.debug) this.describe(step, prefixes.slice(start));
    return true;
  }

  /** CMake says "none" only while the whole source has given nothing. */
  private describe({ title, source }: Step, added: readonly string[]): void {
    if (source === undefined || source !== STEPS[this.nextStep - 2].source) this.fromSource = 0;
    this.fromSource += added.length;
    const heading = typeof title === 'string' ? title : title(this.request.name);
    const body = added.length === 0 && this.fromSource > 0 ? '' : listed(added);
    this.description += `${heading}${source ? ` [${source}]` : ''}.\n${body}`;
  }
}
