/** Runs the modules that CMake itself reads while it enables languages. */
import { Flow } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { collapsePath } from '../interpreter/paths';
import { includeFile } from '../interpreter/run-file';

/** A fatal error has ended the evaluation, or this path of it. */
export function hasStopped(cmake: Interpreter): boolean {
  return cmake.flow === Flow.Stop;
}

/** An error that CMake prints without a place. The command goes on, and does not count as failed. */
export function reportBareError(cmake: Interpreter, text: string): void {
  cmake.emit({ type: 'problem', kind: 'error', text, backtrace: cmake.backtrace(), bare: true });
}

export function standardModule(cmake: Interpreter, name: string): string {
  return `${cmake.installation.root}/Modules/${name}.cmake`;
}

/** A project may replace any module through CMAKE_MODULE_PATH. Entries that analysis does not know are passed over. */
export function locateModule(cmake: Interpreter, name: string): string | undefined {
  const folders = expandList(cmake.getRaw('CMAKE_MODULE_PATH') ?? '').filter((folder) => !cmake.isPartial(folder));
  const replacements = folders.map((folder) => collapsePath(`${folder}/${name}.cmake`, cmake.directory.source));
  const { host } = cmake;
  const isFile = (path: string): boolean =>
    (host.kindOfModule ? host.kindOfModule(path) : host.kindOf(path)) === 'file';
  return [...replacements, standardModule(cmake, name)].find(isFile);
}

/** The value of CMAKE_PROJECT_INCLUDE or one of its kin. If analysis does not know it, unknown code runs instead. */
export function injectedFiles(cmake: Interpreter, variable: string): string {
  const { analyst } = cmake;
  const value = cmake.getRaw(variable);
  if (!analyst || !cmake.isPartial(value)) return value ?? '';
  analyst.ranUnknownCode(analyst.unknown(`${variable} is not known`));
  return '';
}

/** Whether CMake's own modules detect the language's compiler. */
export function isStandardLanguage(cmake: Interpreter, language: string): boolean {
  const module = `CMakeDetermine${language}Compiler`;
  return /^[\w-]+$/.test(language) && locateModule(cmake, module) === standardModule(cmake, module);
}

/** Runs a file in the current scope, with the current policies. */
export function runFile(cmake: Interpreter, path: string): boolean {
  return hasStopped(cmake) || includeFile(cmake, path, { policyScope: false });
}

export function runModule(cmake: Interpreter, name: string, { optional = false } = {}): void {
  const path = locateModule(cmake, name);
  if (path !== undefined) runFile(cmake, path);
  else if (!optional) reportBareError(cmake, `Could not find cmake module file: ${name}.cmake`);
}
