/** The commands that read a property of one scope. */
import type { Commands } from '../../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { collapsePath } from '../../../interpreter/paths';
import { Project } from '../../../project/model';
import { variableIn } from '../../../project/model/directory-model';
import { tolerated, warnAbout } from '../../../project/model/policies';
import { orElse, type Raw } from '../../../project/model/unknowns';
import { directoryOption, sourceScopes } from '../lookup';
import { targetProperty } from './get-property';
import { NOT_PROCESSED } from './scopes';

function cmakeProperty(project: Project, property: string): Raw {
  if (property === 'VARIABLES') return project.current.get(property);
  if (property === 'MACROS') return orElse(project.cmake, project.current.get(property), '');
  return property === 'COMPONENTS' ? project.installComponents.sorted() : project.global.get(property);
}

function getCMakeProperty(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  cmake.set(args[0], orElse(cmake, cmakeProperty(cmake.state(Project), args[1]), 'NOTFOUND'));
}

function getDirectoryProperty(cmake: Interpreter, [variable, ...rest]: string[]): void {
  const project = cmake.state(Project);
  if (rest.length === 0) throw wrongArgumentCount();
  const elsewhere = rest[0] === 'DIRECTORY';
  if (elsewhere && rest.length === 1)
    throw new CommandError('DIRECTORY argument provided without subsequent arguments');
  const model = elsewhere ? project.findDirectory(rest[1]) : project.current;
  if (!model) throw new CommandError(`DIRECTORY argument provided but requested directory not found. ${NOT_PROCESSED}`);
  const [property, name] = rest.slice(elsewhere ? 2 : 0);
  if (property === undefined) throw wrongArgumentCount();
  if (property === '') throw new CommandError('given empty string for the property name to get');
  if (property === 'DEFINITIONS') warnAbout(cmake, 59);
  if (property !== 'DEFINITION') return cmake.set(variable, orElse(cmake, model.get(property), ''));
  if (name === undefined) {
    throw new CommandError(
      'A request for a variable definition was made without providing the name of the variable to get.',
    );
  }
  const value = orElse(cmake, variableIn(cmake, model.directory, name), cmake.cache.rawValue(name));
  cmake.set(variable, orElse(cmake, model === project.current ? cmake.getRaw(name) : value, ''));
}

function getTargetProperty(cmake: Interpreter, args: string[]): void {
  if (args.length !== 3) throw wrongArgumentCount();
  const [variable, name, property] = args;
  const found = cmake.state(Project).findName(name);
  if (!found && !tolerated(cmake, 45, `get_target_property() called with non-existent target "${name}".`)) return;
  const value = found && property ? targetProperty(found, property) : undefined;
  cmake.set(variable, orElse(cmake, value, `${variable}-NOTFOUND`));
}

function getSourceFileProperty(cmake: Interpreter, args: string[]): void {
  if (args.length !== 3 && args.length !== 5) throw wrongArgumentCount();
  const [variable, name, option, where] = args;
  const scoped = args.length === 5 && (option === 'DIRECTORY' || option === 'TARGET_DIRECTORY');
  const { models, files } = sourceScopes(cmake, scoped ? { [option]: [where] } : {}, [name]);
  const property = args[scoped ? 4 : 2];
  const { sources, directory, project } = models[0];
  if (property === 'GENERATED' && cmake.policies.isNew(163)) {
    const isGenerated = (base: string): boolean => project.isGeneratedEverywhere(collapsePath(files[0], base));
    return cmake.set(variable, isGenerated(directory.binary) || isGenerated(directory.source) ? '1' : '0');
  }
  const file = property === 'LOCATION' ? sources.add(files[0]) : sources.lookUp(files[0]);
  const value = property ? file.get(property) : undefined;
  const counts = value !== undefined && (cmake.isPartial(value) || sources.isKnown(file));
  cmake.set(variable, orElse(cmake, counts ? value : undefined, 'NOTFOUND'));
}

function getTestProperty(cmake: Interpreter, args: string[]): void {
  const [name, property, option, where] = args;
  const takesDirectory = cmake.isAtLeast('3.28');
  const scoped = takesDirectory && args.length === 5 && option === 'DIRECTORY';
  if (args.length < 3 || (takesDirectory && args.length > 3 && !scoped)) throw wrongArgumentCount();
  const { tests, project } = directoryOption(cmake, scoped ? [where] : undefined);
  const test = tests.get(name) ?? project.missing('test', name);
  cmake.set(args[scoped ? 4 : 2], orElse(cmake, property ? test?.get(property) : undefined, 'NOTFOUND'));
}

export const getterCommands: Commands = {
  get_cmake_property: {
    signature: ['<variable:write> <property:property>'],
    effects: ['project', 'cache'],
    run: getCMakeProperty,
  },
  get_directory_property: {
    signature: [
      '<variable:write> [DIRECTORY <dir:directory>] [<property:property>]',
      '<variable:write> [DIRECTORY <dir:directory>] DEFINITION <name>',
    ],
    effects: ['project'],
    run: getDirectoryProperty,
  },
  get_target_property: {
    signature: ['<variable:write> <target:target> <property:property>'],
    effects: ['project'],
    projectOnly: true,
    run: getTargetProperty,
  },
  get_source_file_property: {
    signature: [
      '<variable:write> <file:source> [DIRECTORY <dir:directory>] [TARGET_DIRECTORY <target:target>] [<property:property>]',
    ],
    effects: ['project'],
    projectOnly: true,
    run: getSourceFileProperty,
  },
  get_test_property: {
    signature: ['<test:test> <property:property> [DIRECTORY <dir:directory>] [<variable:write>]'],
    effects: ['project'],
    projectOnly: true,
    run: getTestProperty,
  },
};
