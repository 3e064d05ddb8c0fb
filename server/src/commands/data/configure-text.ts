/** Fills in a template, for `configure_file()`, `file(CONFIGURE)` and `string(CONFIGURE)`. */
import type { Interpreter } from '../../interpreter/interpreter';
import { isOff } from '../../interpreter/values';

export interface ConfigureOptions {
  readonly atOnly?: boolean;
  readonly escapeQuotes?: boolean;
}

/** In analysis the result has placeholders for the lines and references that are not known. */
export function configureText(cmake: Interpreter, text: string, { atOnly, escapeQuotes }: ConfigureOptions): string {
  const value = (name: string): string => {
    const found = cmake.get(name) ?? '';
    return escapeQuotes ? found.replaceAll('"', '\\"') : found;
  };
  return text
    .replace(/^(.*)#([ \t]*)cmakedefine(01)?([ \t]+)(\w*)(.*)$/gm, (_, before, indent, binary, gap, name, rest) => {
      const off = isOff(cmake.get(name));
      const line = `${before}#${indent}define${gap}${name}${rest}`;
      return binary ? `${line} ${off ? 0 : 1}` : off ? `/* #undef ${name} */` : line;
    })
    .replace(/@([\w/.+-]+)@|\$\{([\w/.+-]*)\}/g, (all, at, braced) => (at ? value(at) : atOnly ? all : value(braced)));
}
