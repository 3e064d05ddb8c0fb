/** Imported targets that come from a package's description, not from its CMake code. */
import type { Interpreter } from '../../interpreter/interpreter';

/** `type` is a keyword of `add_library()`. */
export function addImportedLibrary(cmake: Interpreter, name: string, type: string): void {
  cmake.commands.builtIn.add_library.run(cmake, [name, type, 'IMPORTED']);
}

export function setTargetProperty(cmake: Interpreter, target: string, property: string, value: string): void {
  cmake.commands.builtIn.set_property.run(cmake, ['TARGET', target, 'PROPERTY', property, value]);
}

export function appendTargetProperty(cmake: Interpreter, target: string, property: string, value: string): void {
  cmake.commands.builtIn.set_property.run(cmake, ['TARGET', target, 'APPEND', 'PROPERTY', property, value]);
}
