/** The expressions about source files and file sets. */
import { projectPath } from '../../interpreter/path-spelling';
import type { DirectoryModel } from '../../project/model/directory-model';
import type { FileSet } from '../../project/model/file-sets';
import type { Properties } from '../../project/model/properties';
import type { SourceFile } from '../../project/model/source-files';
import type { Target } from '../../project/model/target';
import { type ExpressionContext, ExpressionError } from './context';
import { bit, type Definitions } from './definition';
import { findTarget } from './lookup';

/** Splits a parameter such as `TARGET:app`. */
function readOption(parameter: string, names: readonly string[]): [name: string, value: string] {
  const name = names.find((each) => parameter.startsWith(`${each}:`));
  if (!name) throw new ExpressionError(`Invalid option. ${names.join(': or ')}: expected.`);
  const value = parameter.slice(name.length + 1);
  if (value === '') throw new ExpressionError(`No value provided for the ${name}: option.`);
  return [name, value];
}

function requireTarget(name: string, context: ExpressionContext): Target {
  const target = findTarget(context, name);
  if (!target) throw new ExpressionError(`Non-existent target: ${name}`);
  return target;
}

function directoryOf(option: string | undefined, context: ExpressionContext): DirectoryModel {
  const { cmake, directory } = context;
  if (option === undefined) return directory;
  const [name, value] = readOption(option, ['DIRECTORY', 'TARGET_DIRECTORY']);
  if (name === 'TARGET_DIRECTORY') return requireTarget(value, context).owner;
  const path = projectPath(cmake, value, directory.directory.source);
  const found = directory.project.findDirectory(path);
  if (!found) throw new ExpressionError(`Directory "${path}" is not known from CMake.`);
  return found;
}

function requireName(name: string, form: string, what: string): void {
  if (name === '') throw new ExpressionError(`$<${form}> expression requires a non-empty ${what} name.`);
}

function findSource(name: string, option: string | undefined, context: ExpressionContext): SourceFile | undefined {
  const { sources } = directoryOf(option, context);
  const file = sources.lookUp(name);
  return sources.isKnown(file) ? file : undefined;
}

function findFileSet(name: string, option: string, context: ExpressionContext): FileSet | undefined {
  return requireTarget(readOption(option, ['TARGET'])[1], context).fileSets.get(name);
}

function valueOf(owner: Properties | undefined, description: string, property: string): string {
  if (!owner) throw new ExpressionError(`${description} is not known from CMake.`);
  return owner.project.cmake.known(owner.get(property)) ?? '';
}

export const sourceExpressions: Definitions = {
  SOURCE_EXISTS: {
    since: '4.3',
    parameters: [1, Infinity],
    evaluate([name, ...options], context) {
      if (options.length > 1)
        throw new ExpressionError('$<SOURCE_EXISTS:...> expression requires at most two parameters.');
      requireName(name, 'SOURCE_EXISTS:src', 'source');
      return bit(findSource(name, options[0], context) !== undefined);
    },
  },
  SOURCE_PROPERTY: {
    since: '4.3',
    parameters: [2, Infinity],
    evaluate([name, ...rest], context) {
      if (rest.length > 2)
        throw new ExpressionError('$<SOURCE_PROPERTY:...> expression requires at most three parameters.');
      const property = rest.pop()!;
      requireName(name, 'SOURCE_PROPERTY:src,prop', 'source');
      requireName(property, 'SOURCE_PROPERTY:src,prop', 'property');
      return valueOf(findSource(name, rest[0], context), `Source file "${name}"`, property);
    },
  },
  FILE_SET_EXISTS: {
    since: '4.3',
    parameters: [2, 2],
    evaluate([name, option], context) {
      requireName(name, 'FILE_SET_EXISTS:fileset,TARGET:tgt', 'FILE_SET');
      return bit(findFileSet(name, option, context) !== undefined);
    },
  },
  FILE_SET_PROPERTY: {
    since: '4.3',
    parameters: [3, 3],
    evaluate([name, option, property], context) {
      requireName(name, 'FILE_SET_PROPERTY:fileset,TARGET:tgt,prop', 'FILE_SET');
      requireName(property, 'FILE_SET_PROPERTY:fileset,TARGET:tgt,prop', 'property');
      return valueOf(findFileSet(name, option, context), `FILE_SET "${name}"`, property);
    },
  },
};
