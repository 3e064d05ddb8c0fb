import type { Commands } from '../../interpreter/command';
import type { Interpreter } from '../../interpreter/interpreter';
import { Project, Target } from '../../project/model';
import { CacheProperties } from '../../project/model/global-properties';
import type { Properties } from '../../project/model/properties';
import { CommandError } from '../../interpreter/errors';
import { variableList } from '../../project/model/directory-model';

function owner(cmake: Interpreter, scope: string, name: string | undefined): Properties | undefined {
  const project = cmake.state(Project);
  if (scope === 'GLOBAL') return project.global;
  if (scope === 'DIRECTORY') return name ? project.findDirectory(name) : project.current;
  if (scope === 'CACHE') return cmake.cache.has(name!) ? new CacheProperties(cmake, name!) : undefined;
  if (scope === 'TARGET') return project.findTarget(name!);
  throw new CommandError(`does not support the scope ${scope} yet.`);
}

function setPairs(properties: Properties | undefined, pairs: string[]): void {
  for (let at = 0; at < pairs.length; at += 2) properties?.set(pairs[at], pairs[at + 1]);
}

export const projectCommands: Commands = {
  set_property: {
    signature: ['<scope> <name>... PROPERTY <name:property> <value>...'],
    run(cmake, args) {
      const at = args.indexOf('PROPERTY');
      const head = args.slice(1, at);
      const names = head.filter((word) => !word.startsWith('APPEND'));
      for (const name of names.length > 0 ? names : [undefined]) {
        const properties = owner(cmake, args[0], name);
        if (names.length < head.length)
          properties?.append(args[at + 1], args.slice(at + 2), head.includes('APPEND_STRING'));
        else properties?.set(args[at + 1], cmake.joinArguments(args.slice(at + 2)));
      }
    },
  },
  get_property: {
    signature: ['<variable:write> <scope> <name> PROPERTY <name:property> [SET|DEFINED]'],
    run(cmake, args) {
      const at = args.indexOf('PROPERTY');
      const name = args[at + 1];
      if (args[at + 2] === 'DEFINED') return cmake.set(args[0], '0');
      const value =
        args[1] === 'VARIABLE' ? cmake.get(name) : owner(cmake, args[1], at > 2 ? args[2] : undefined)?.get(name);
      cmake.set(args[0], args[at + 2] === 'SET' ? String(Number(value !== undefined)) : value);
    },
  },
  get_cmake_property: {
    signature: ['<variable:write> <name:property>'],
    run: (cmake, [variable, name]) =>
      cmake.set(
        variable,
        name === 'VARIABLES'
          ? variableList(cmake, cmake.directory)
          : (cmake.state(Project).global.get(name) ?? 'NOTFOUND'),
      ),
  },
  get_directory_property: {
    signature: ['<variable:write> [DIRECTORY <directory:directory>] <name:property>'],
    run(cmake, args) {
      const model = cmake.state(Project).findDirectory(args[1] === 'DIRECTORY' ? args[2] : '.')!;
      const name = args.at(-1)!;
      cmake.set(
        args[0],
        (args.at(-2) === 'DEFINITION' ? model.directory.rawVariable(cmake.variableId(name)) : model.get(name)) ?? '',
      );
    },
  },
  set_directory_properties: {
    signature: ['PROPERTIES (<name:property> <value>)...'],
    run: (cmake, args) => setPairs(cmake.state(Project).current, args.slice(1)),
  },
  set_target_properties: {
    signature: ['<target:target>... PROPERTIES (<name:property> <value>)...'],
    run(cmake, args) {
      const at = args.indexOf('PROPERTIES');
      for (const name of args.slice(0, at)) setPairs(owner(cmake, 'TARGET', name), args.slice(at + 1));
    },
  },
  add_library: {
    signature: ['<name:new-target> [STATIC|SHARED|INTERFACE] [IMPORTED] <source:source>...'],
    run(cmake, args) {
      const project = cmake.state(Project);
      const type = args[1] === 'INTERFACE' || args[1] === 'SHARED' || args[1] === 'UNKNOWN' ? args[1] : 'STATIC';
      const imported = args.includes('IMPORTED');
      project.add(new Target(project.current, args[0], `${type}_LIBRARY`, imported), !imported);
    },
  },
};
