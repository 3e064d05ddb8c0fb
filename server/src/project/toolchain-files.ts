/** The project's own files that CMake runs while it detects a compiler, and the variables that they may read. */
import { attempt } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { collapsePath, isAbsolute } from '../interpreter/paths';
import { Table } from '../interpreter/tables';
import { locateModule, standardModule } from './modules';

/** The toolchain file and what it includes, by path. CMake runs them again in the project of each compiler check. */
export class ToolchainFiles extends Table {}

export function runsInCompilerChecks(cmake: Interpreter, path: string): boolean {
  return cmake.state(ToolchainFiles).peek(path) !== undefined;
}

/** They describe the stub project of a probe, which must keep its own. */
const STUBS_OWN =
  /^CMAKE_(?:CURRENT_(?:LIST|FUNCTION)|PARENT_LIST_FILE$|HOME_DIRECTORY$|CACHE|MATCH_|PLATFORM_INFO_|PROJECT_|FIND_PACKAGE_REDIRECTS_DIR$|TOOLCHAIN_FILE$|COMMAND$|ROOT$|GENERATOR$)|_BINARY_DIR$|^ARG(?:[CN]|V\d*)$/;
/** A file that names no other variable of CMake's changes nothing that detection finds out. */
const INERT_VARIABLE =
  /_FLAGS_(?:DEBUG|RELEASE|MINSIZEREL|RELWITHDEBINFO)(?:_INIT)?$|_COMPILER_ID$|^CMAKE_COMPILER_IS_/;
const HOST_COMPILER_MODULE = /^(?:GNU|Clang|AppleClang|MSVC)-/;

export function textOf(cmake: Interpreter, path: string): string {
  const text = cmake.isPartial(path) ? '' : attempt(() => cmake.host.readFile(path));
  return typeof text === 'string' ? text : '';
}

export function bearsOnDetection(text: string): boolean {
  const variables = text.match(/\bCMAKE_[\w${}]+/g) ?? [];
  return /\binclude\s*\(|ENV\{/i.test(text) || variables.some((name) => !INERT_VARIABLE.test(name.replace(/\}+$/, '')));
}

/** Every word of a text is taken for the name of a variable. */
export function variablesNamedIn(text: string): string[] {
  return [...new Set(text.match(/\w+/g))].filter((name) => !STUBS_OWN.test(name));
}

export function environmentNamedIn(text: string): string[] {
  return [...text.matchAll(/\bENV(?:\{|\s+)(\w+)/g)].map(([, name]) => name);
}

/** CMAKE_TOOLCHAIN_FILE as a full path. */
export function toolchainFileOf(cmake: Interpreter): string | undefined {
  const file = cmake.getRaw('CMAKE_TOOLCHAIN_FILE');
  if (!file || cmake.isPartial(file)) return file || undefined;
  const inBuildFolder = collapsePath(file, cmake.topDirectory.binary);
  return cmake.host.kindOf(inBuildFolder) ? inBuildFolder : collapsePath(file, cmake.topDirectory.source);
}

/** The file that a variable such as CMAKE_USER_MAKE_RULES_OVERRIDE names, as `include()` would find it. */
export function rulesFileOf(cmake: Interpreter, variable: string): string | undefined {
  const name = cmake.getRaw(variable);
  if (!name || cmake.isPartial(name)) return name || undefined;
  return (isAbsolute(name) ? undefined : locateModule(cmake, name)) ?? collapsePath(name, cmake.directory.source);
}

/** The entries of CMAKE_MODULE_PATH that are known, as full paths. */
export function moduleFolders(cmake: Interpreter): string[] {
  return expandList(cmake.getRaw('CMAKE_MODULE_PATH') ?? '')
    .filter((folder) => !cmake.isPartial(folder))
    .map((folder) => collapsePath(folder, cmake.directory.source));
}

/** The files in CMAKE_MODULE_PATH that describe the target system or a compiler, where CMake has none of that name. */
export function platformModules(cmake: Interpreter, isCross: boolean): string[] {
  const { host } = cmake;
  const system = cmake.getRaw('CMAKE_SYSTEM_NAME') ?? '';
  const applies = {
    Platform: (name: string): boolean => name === `${system}.cmake` || name.startsWith(`${system}-`),
    Compiler: (name: string): boolean => name.endsWith('.cmake') && (isCross || HOST_COMPILER_MODULE.test(name)),
  };
  return moduleFolders(cmake).flatMap((folder) =>
    Object.entries(applies).flatMap(([kind, isWanted]) =>
      (host.isDirectory(`${folder}/${kind}`) ? host.readDirectory(`${folder}/${kind}`) : [])
        .filter(
          (name) => isWanted(name) && !host.kindOf(standardModule(cmake, `${kind}/${name.slice(0, -'.cmake'.length)}`)),
        )
        .map((name) => `${folder}/${kind}/${name}`),
    ),
  );
}
