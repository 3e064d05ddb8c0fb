/** `cmake_pkg_config()`. */
import type { Command } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import { Table } from '../../../interpreter/tables';
import { isOn } from '../../../interpreter/values';
import { Project } from '../../../project/model/project';
import { type Subcommand, withSubcommands } from '../../data/subcommands';
import { addImportedLibrary, appendTargetProperty } from '../imported-target';
import { mangleFlags, parseDependencies } from './file';
import { ENVIRONMENT_MODES, type Keywords, Query, STRICTNESSES } from './query';
import { meetsRequirement } from './version';

/** The directories that are left out of `-I` and `-L` flags. */
function systemDirectories({ options, settings }: Query): { includes: string[]; libraries: string[] } {
  const list = (given: string[] | undefined, usual = '', added = ''): string[] =>
    given ?? expandList(`${usual};${added}`);
  const keepsIncludes = options.ALLOW_SYSTEM_INCLUDES ?? isOn(settings.ALLOW_SYS_INCLUDES);
  const keepsLibraries = options.ALLOW_SYSTEM_LIBS ?? isOn(settings.ALLOW_SYS_LIBS);
  return {
    includes: keepsIncludes
      ? []
      : list(options.SYSTEM_INCLUDE_DIRS, settings.SYS_INCLUDE_DIRS, settings.PKGCONF_INCLUDES),
    libraries: keepsLibraries
      ? []
      : list(options.SYSTEM_LIBRARY_DIRS, settings.SYS_LIB_DIRS, settings.PKGCONF_LIB_DIRS),
  };
}

function select(flags: string, pattern: RegExp): string {
  return (flags.match(/\S+/g) ?? []).filter((flag) => pattern.test(flag)).join(';');
}

function extract(query: Query): void {
  const keywords = query.readMain();
  if (!keywords) return;
  const set = (name: string, value: string): void => query.cmake.set(`CMAKE_PKG_CONFIG_${name}`, value);
  const text = (keyword: string): string => keywords.get(keyword) ?? '';
  const packages = (keyword: string): string =>
    parseDependencies(text(keyword))
      .map(({ name }) => name)
      .join(';');
  set('NAME', text('Name'));
  set('DESCRIPTION', text('Description'));
  set('VERSION', text('Version'));
  set('PROVIDES', packages('Provides'));
  set('CONFLICTS', packages('Conflicts'));

  const system = systemDirectories(query);
  for (const [variant, suffix] of [
    ['', ''],
    ['.private', '_PRIVATE'],
  ]) {
    const compile = mangleFlags(
      ['Cflags', 'CFlags']
        .map((name) => text(name + variant))
        .filter(Boolean)
        .join(' '),
      '-I',
      query.systemRoot ?? '',
      system.includes,
    );
    const link = mangleFlags(text(`Libs${variant}`), '-L', query.systemRoot ?? '', system.libraries);
    set(`REQUIRES${suffix}`, packages(`Requires${variant}`));
    set(`CFLAGS${suffix}`, compile);
    set(`INCLUDES${suffix}`, select(compile, /^-I/));
    set(`COMPILE_OPTIONS${suffix}`, select(compile, /^(?!-I)/));
    set(`LIBS${suffix}`, link);
    set(`LIBDIRS${suffix}`, select(link, /^-L/));
    set(`LIBNAMES${suffix}`, select(link, /^-l/));
    set(`LINK_OPTIONS${suffix}`, select(link, /^(?!-[Ll])/));
  }
}

/** The version of each package that has a pkg-config target, by that target's name. Scripts cannot address those. */
class Populated extends Table {}

function foreignTarget({ options: { PREFIX } }: Query, name: string): string {
  return `@foreign_pkgcfg::${PREFIX ? `${PREFIX}_` : ''}${name}`;
}

function boundPackages({ options }: Query): string[] {
  return (options.BIND_PC_REQUIRES ?? []).map((binding) => {
    if (!binding.includes('=')) throw new CommandError(`No '=' found in BIND_PC_REQUIRES argument '${binding}'`, true);
    return binding.slice(0, binding.indexOf('='));
  });
}

/** Reads all that the package requires. Nothing is populated unless all is there. */
function resolve(query: Query): boolean {
  const populated = query.cmake.state(Populated);
  if (populated.has(foreignTarget(query, query.name))) return true;
  const bound = boundPackages(query);
  const main = query.readMain();
  if (!main) return false;
  const files = new Map<string, Keywords>([[query.name, main]]);
  for (const [parent, keywords] of files) {
    for (const { name, requirement } of parseDependencies(keywords.get('Requires') ?? '')) {
      if (bound.includes(name)) continue;
      let version = populated.get(foreignTarget(query, name));
      if (version === undefined) {
        const file = files.get(name) ?? query.read(name, ` required by: '${parent}'`);
        if (!file) return false;
        files.set(name, file);
        version = file.get('Version') ?? '';
      }
      if (!meetsRequirement(version, requirement)) {
        query.fail(
          `Package '${name}' version '${version}' does not meet version requirement '${requirement}' of '${parent}'`,
        );
        return false;
      }
    }
  }
  for (const [name, keywords] of files) populated.put(foreignTarget(query, name), keywords.get('Version') ?? '');
  return true;
}

function populate(query: Query): boolean {
  const found = resolve(query);
  query.cmake.set(`PKGCONFIG_${query.name}_FOUND`, found ? 'TRUE' : 'FALSE');
  return found;
}

function importPackage(query: Query): void {
  const { cmake, name, options } = query;
  const target = `PkgConfig::${options.NAME ?? name}`;
  if (!populate(query) || cmake.exists('target', target)) return;
  addImportedLibrary(cmake, target, 'INTERFACE');
  appendTargetProperty(cmake, target, 'INTERFACE_LINK_LIBRARIES', foreignTarget(query, name));
}

function subcommand(ownOptions: string, writes: string, action: (query: Query) => unknown): Subcommand {
  const form = [
    `<package> [<version>] [REQUIRED] [EXACT] [QUIET] ${ownOptions}`,
    `[STRICTNESS {${STRICTNESSES.join('|')}}] [ENV_MODE {${ENVIRONMENT_MODES.join('|')}}]`,
    '[PC_LIBDIR <path:directory>...] [PC_PATH <path:directory>...] [DISABLE_UNINSTALLED <bool>]',
    `[PC_SYSROOT_DIR <path:directory>] [TOP_BUILD_DIR <path:directory>] -> CMAKE_PKG_CONFIG_* ${writes}`,
  ];
  const run = (cmake: Interpreter, args: readonly string[]): void => {
    const query = new Query(cmake, args.slice(1));
    if (query.isValid) action(query);
  };
  return {
    forms: [form.join(' ')],
    effects: ['project', 'cache', 'files', 'environment', 'programs', 'own state'],
    run,
  };
}

const FILTER_OPTIONS =
  '[SYSTEM_INCLUDE_DIRS <path:directory>...] [SYSTEM_LIBRARY_DIRS <path:directory>...] [ALLOW_SYSTEM_INCLUDES <bool>] [ALLOW_SYSTEM_LIBS <bool>]';
const TARGET_OPTIONS = '[PREFIX <prefix>] [BIND_PC_REQUIRES <binding>...]';
const FOUND = 'PKGCONFIG_<package>_FOUND';

export const pkgConfigCommand: Command = Object.assign(
  withSubcommands(
    {
      EXTRACT: subcommand(FILTER_OPTIONS, '', extract),
      POPULATE: subcommand(TARGET_OPTIONS, FOUND, populate),
      IMPORT: subcommand(`[NAME <name>] ${TARGET_OPTIONS}`, FOUND, importPackage),
    },
    2,
    'must be called with at least two arguments.',
  ),
  {
    onUnknown(cmake: Interpreter, [mode]: readonly string[], unknown: string): void {
      if (mode !== 'EXTRACT' && mode !== 'POPULATE')
        cmake.state(Project).uncertainNames.target.add(`PkgConfig::${unknown}`, unknown);
    },
  },
);
