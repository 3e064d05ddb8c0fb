import { directoryOf, fileNameOf } from '../../interpreter/paths';
import type { PresetContext } from './types';

/** Expansion cannot go on. A `$vendor{}` macro makes a preset unusable without being a mistake. */
export class MacroError extends Error {
  constructor(readonly isVendor = false) {
    super('Invalid macro expansion');
  }
}

/** Gives a macro's value, or undefined if there is no such macro here. */
export type Macros = (namespace: string, name: string) => string | undefined;

/** Variables that double each other would otherwise use up the memory. */
const LONGEST_EXPANSION = 1 << 20;

// CMake reads on while the text could still be a namespace, and the character that ends the hope is taken literally:
// in `$$env{X}` and `$e${dollar}` nothing is expanded.
const MACRO = /\$(?:(env|penv|vendor|)\{([^}]*)(\}?)|(?:env?|e|penv?|pe?|vendor?|vend?|ve?)?[^]?)/g;

export function expandMacros(text: string, macros: Macros): string {
  let length = text.length;
  return text.replace(MACRO, (literal, namespace: string | undefined, name: string, close: string) => {
    if (namespace === undefined) return literal;
    const value = close && name ? macros(namespace, name) : undefined;
    if (value === undefined) throw new MacroError(namespace === 'vendor' && close !== '');
    if ((length += value.length) > LONGEST_EXPANSION) throw new MacroError();
    return value;
  });
}

/** Expands only `${fileDir}`, and leaves a text in which the other macros can still be expanded. */
export function withFileDirectory(text: string, directory: string): string {
  return text.replace(MACRO, (macro) => (macro === '${fileDir}' ? directory.split('$').join('${dollar}') : macro));
}

export function parentEnvironment({ environment, hostSystemName }: PresetContext, name: string): string {
  const fold = (key: string): string => (hostSystemName === 'Windows' ? key.toUpperCase() : key);
  const key = Object.keys(environment).find((each) => fold(each) === fold(name));
  return (key && environment[key]) ?? '';
}

/** The macros that do not depend on a preset, as a file of this format version has them. */
export function fileMacros(context: PresetContext, file: string, version: number): Macros {
  const { sourceDirectory, hostSystemName } = context;
  const values = new Map<string, [since: number, value: string]>([
    ['sourceDir', [1, sourceDirectory]],
    ['sourceParentDir', [1, directoryOf(sourceDirectory)]],
    ['sourceDirName', [1, fileNameOf(sourceDirectory)]],
    ['dollar', [1, '$']],
    ['hostSystemName', [3, hostSystemName]],
    ['fileDir', [4, directoryOf(file)]],
    ['pathListSep', [5, hostSystemName === 'Windows' ? ';' : ':']],
  ]);
  return (namespace, name) => {
    if (namespace === 'penv') return parentEnvironment(context, name);
    const macro = namespace === '' ? values.get(name) : undefined;
    return macro && version >= macro[0] ? macro[1] : undefined;
  };
}
