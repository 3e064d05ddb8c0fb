/** The options that all the find commands share: where to search, and what to leave out. */
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { toForwardSlashes } from '../../interpreter/paths';
import { isOn } from '../../interpreter/values';

/** Each source of paths, by the variable that switches it, with the keyword that leaves it out. */
const SOURCES = {
  CMAKE_FIND_USE_PACKAGE_ROOT_PATH: 'NO_PACKAGE_ROOT_PATH',
  CMAKE_FIND_USE_CMAKE_PATH: 'NO_CMAKE_PATH',
  CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH: 'NO_CMAKE_ENVIRONMENT_PATH',
  CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH: 'NO_SYSTEM_ENVIRONMENT_PATH',
  CMAKE_FIND_USE_CMAKE_SYSTEM_PATH: 'NO_CMAKE_SYSTEM_PATH',
  CMAKE_FIND_USE_INSTALL_PREFIX: 'NO_CMAKE_INSTALL_PREFIX',
} as const;
export type Source = keyof typeof SOURCES;

const EXCLUSIONS = ['NO_DEFAULT_PATH', ...Object.values(SOURCES)];

export type RootMode = 'NEVER' | 'ONLY' | 'BOTH';
const ROOT_MODES = new Map<string, RootMode>([
  ['CMAKE_FIND_ROOT_PATH_BOTH', 'BOTH'],
  ['ONLY_CMAKE_FIND_ROOT_PATH', 'ONLY'],
  ['NO_CMAKE_FIND_ROOT_PATH', 'NEVER'],
]);

const REGISTRY_VIEWS = ['64', '32', '64_32', '32_64', 'HOST', 'TARGET', 'BOTH'];

export const REGISTRY_VIEW_NOTATION = `[REGISTRY_VIEW {${REGISTRY_VIEWS.join('|')}}]`;
export const SEARCH_NOTATION = [...EXCLUSIONS, [...ROOT_MODES.keys()].join('|')].map((word) => `[${word}]`).join(' ');

export class SearchOptions {
  readonly hints: string[] = [];
  readonly paths: string[] = [];
  readonly suffixes: string[] = [];
  /** The `NO_...` keywords that were given. */
  readonly exclusions: string[] = [];
  rootMode: RootMode | undefined = undefined;
  registryView: string | undefined = undefined;

  constructor(private readonly cmake: Interpreter) {}

  /** Takes a keyword that stands alone. False if it is none of the shared ones. */
  takeFlag(word: string): boolean {
    if (EXCLUSIONS.includes(word)) this.exclusions.push(word);
    else if (ROOT_MODES.has(word)) this.rootMode = ROOT_MODES.get(word);
    else return false;
    return true;
  }

  takeRegistryView(view: string | undefined): void {
    if (view === undefined)
      throw new CommandError(`missing required argument for ${quoted(this.cmake, 'REGISTRY_VIEW')}`);
    if (!REGISTRY_VIEWS.includes(view)) {
      throw new CommandError(`given invalid value for ${quoted(this.cmake, 'REGISTRY_VIEW')}: ${view}`);
    }
    this.registryView = view;
  }

  addSuffix(text: string): void {
    const suffix = toForwardSlashes(text).replace(/^\/|\/$/g, '');
    if (suffix !== '') this.suffixes.push(suffix);
  }

  get usesDefaults(): boolean {
    return !this.exclusions.includes('NO_DEFAULT_PATH');
  }

  uses(source: Source): boolean {
    if (!this.usesDefaults || this.exclusions.includes(SOURCES[source])) return false;
    const setting = this.cmake.get(source);
    return setting === undefined || isOn(setting);
  }
}

/** A keyword as error messages write it. */
export function quoted(cmake: Interpreter, keyword: string): string {
  return cmake.isAtLeast('4.2') ? keyword : `"${keyword}"`;
}

export type BundleOrder = 'FIRST' | 'LAST' | 'ONLY' | 'NEVER';

/** When Apple's frameworks or application bundles are searched. */
export function bundleOrder(cmake: Interpreter, kind: 'FRAMEWORK' | 'APPBUNDLE'): BundleOrder {
  const order = cmake.get(`CMAKE_FIND_${kind}`);
  if (order === 'FIRST' || order === 'LAST' || order === 'ONLY' || order === 'NEVER') return order;
  return cmake.host.platform === 'darwin' ? 'FIRST' : 'NEVER';
}

/** The first result of the two searches, in that order. */
export function inBundleOrder<Result>(
  order: BundleOrder,
  inBundles: () => Result | undefined,
  normally: () => Result | undefined,
): Result | undefined {
  if (order === 'NEVER') return normally();
  if (order === 'ONLY') return inBundles();
  return order === 'FIRST' ? (inBundles() ?? normally()) : (normally() ?? inBundles());
}
