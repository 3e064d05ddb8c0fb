/** One `cmake_pkg_config()` call: its options, and the search for package files under them. */
import { CommandError } from '../../../interpreter/errors';
import { attempt } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { collapsePath } from '../../../interpreter/paths';
import { isOn } from '../../../interpreter/values';
import { type Options, parseOptions } from '../../files/options';
import { isFile } from '../locations';
import { readPackageFile, type Strictness } from './file';
import { readSettings, type Settings } from './settings';
import { meetsRequirement, splitRequirement } from './version';

export const STRICTNESSES: readonly string[] = ['STRICT', 'PERMISSIVE', 'BEST_EFFORT'] satisfies Strictness[];
export const ENVIRONMENT_MODES = ['FDO', 'PKGCONF', 'IGNORE'];

/** CMake takes the options that its manual gives a `<bool>` as true whenever they are there. */
const KEYWORDS = {
  REQUIRED: 'flag',
  EXACT: 'flag',
  QUIET: 'flag',
  STRICTNESS: 'value',
  ENV_MODE: 'value',
  PC_LIBDIR: 'list',
  PC_PATH: 'list',
  DISABLE_UNINSTALLED: 'flag',
  PC_SYSROOT_DIR: 'value',
  TOP_BUILD_DIR: 'value',
  SYSTEM_INCLUDE_DIRS: 'list',
  SYSTEM_LIBRARY_DIRS: 'list',
  ALLOW_SYSTEM_INCLUDES: 'flag',
  ALLOW_SYSTEM_LIBS: 'flag',
  NAME: 'value',
  PREFIX: 'value',
  BIND_PC_REQUIRES: 'list',
} as const;

export type Keywords = ReadonlyMap<string, string>;

export class Query {
  readonly name: string;
  readonly options: Options<typeof KEYWORDS>['values'];
  private readonly requirement: string;
  private loadedSettings: Settings | undefined = undefined;

  constructor(
    readonly cmake: Interpreter,
    args: readonly string[],
  ) {
    const firstKeyword = args.findIndex((word) => Object.hasOwn(KEYWORDS, word));
    const [name, requirement = ''] = firstKeyword < 0 ? args : args.slice(0, firstKeyword);
    if (name === undefined) throw new CommandError('A package name or absolute path must be specified');
    this.name = name;
    this.requirement = requirement;
    this.options = parseOptions(args, KEYWORDS).values;
  }

  /** CMake does nothing, and says nothing, where a mode is misspelled. */
  get isValid(): boolean {
    const { STRICTNESS = 'STRICT', ENV_MODE = 'FDO' } = this.options;
    return STRICTNESSES.includes(STRICTNESS) && ENVIRONMENT_MODES.includes(ENV_MODE);
  }

  get settings(): Settings {
    return (this.loadedSettings ??= readSettings(this.cmake, this.options.ENV_MODE ?? 'PKGCONF'));
  }

  get systemRoot(): string | undefined {
    return this.options.PC_SYSROOT_DIR ?? this.settings.SYSROOT_DIR;
  }

  /** Reports why there is no package. */
  fail(text: string): undefined {
    if (this.options.REQUIRED) throw new CommandError(text, true);
    if (!this.options.QUIET) this.cmake.report('warning', text);
    return undefined;
  }

  /** The package that the call names, if its version will do. */
  readMain(): Keywords | undefined {
    const { name, requirement } = this;
    const keywords = this.read(name, '');
    if (!keywords) return undefined;
    const version = keywords.get('Version') ?? '';
    const unmet = `Package '${name}' version '${version}' does not meet`;
    if (this.options.EXACT) {
      const [, wanted] = splitRequirement(requirement);
      return version === wanted ? keywords : this.fail(`${unmet} exact version requirement '${wanted}'`);
    }
    return meetsRequirement(version, requirement)
      ? keywords
      : this.fail(`${unmet} version requirement '${requirement}'`);
  }

  /** `context` ends the message for a missing file. */
  read(name: string, context: string): Keywords | undefined {
    const { host } = this.cmake;
    const { options, settings } = this;
    const path = this.locate(name);
    if (path === undefined) return this.fail(`Could not find pkg-config: '${name}'${context}`);
    const text = attempt(() => host.readFile(collapsePath(path, host.workingDirectory)));
    if (typeof text !== 'string') return this.fail(`Could not open file '${path}'`);
    const builtIn = new Map([['pc_sysrootdir', this.systemRoot ?? '/']]);
    const top = options.TOP_BUILD_DIR ?? settings.TOP_BUILD_DIR;
    if (top !== undefined) builtIn.set('pc_top_builddir', top);
    const file = readPackageFile(text, builtIn, (options.STRICTNESS ?? 'PERMISSIVE') as Strictness);
    return typeof file === 'string' ? this.fail(`${file} failed for file '${path}'`) : file;
  }

  private locate(name: string): string | undefined {
    const { cmake, options, settings } = this;
    const exists = (path: string): boolean => isFile(cmake, collapsePath(path, cmake.host.workingDirectory));
    if (name.endsWith('.pc')) return [name].find(exists);
    const directories = [
      ...(options.PC_PATH ?? expandList(settings.PC_PATH ?? '')),
      ...(options.PC_LIBDIR ?? expandList(settings.PC_LIB_DIRS ?? '')),
    ];
    const installedOnly = options.DISABLE_UNINSTALLED ?? isOn(settings.DISABLE_UNINSTALLED);
    const files = installedOnly ? [`${name}.pc`] : [`${name}-uninstalled.pc`, `${name}.pc`];
    return files.flatMap((file) => directories.map((directory) => `${directory}/${file}`)).find(exists);
  }
}
