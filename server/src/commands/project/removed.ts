/** The commands that CMake 4.0 removed. CMake 3.x runs them under the old behaviour of their policies. */
import { afterUnreadCode, type Command, type Commands } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { fileNameOf } from '../../interpreter/paths';
import { policyName } from '../../interpreter/policies';
import { warnAbout } from '../../project/model/policies';
import { reportBareError } from '../../project/modules';

function buildName(cmake: Interpreter, [variable]: string[]): void {
  const compiler = fileNameOf(cmake.get('CMAKE_CXX_COMPILER') ?? '');
  const system = cmake.isOn('UNIX') ? (cmake.get('CMAKE_HOST_SYSTEM') ?? '') : 'WinNT';
  const name = cmake.get(variable) ?? `${system}-${compiler}`;
  cmake.cache.put(variable, name.replace(/[/()]/g, '_'), 'STRING', 'Name of build.');
}

function utilitySource(cmake: Interpreter, [entry, program, folder, ...files]: string[]): void {
  const { source, binary } = cmake.directory;
  const paths = ['', ...files].map((file) => `${source}/${folder}/${file}`);
  if (cmake.get(entry) !== undefined || paths.some((path) => cmake.host.kindOf(path) === undefined)) return;
  const output = cmake.get('EXECUTABLE_OUTPUT_PATH') || `${binary}/${folder}`;
  const path = `${output}/${cmake.get('CMAKE_CFG_INTDIR') ?? '.'}/${program}${cmake.get('CMAKE_EXECUTABLE_SUFFIX') ?? ''}`;
  cmake.cache.put(entry, path.replaceAll('/./', '/'), 'FILEPATH', 'Path to an internal program.');
}

function variableRequires(cmake: Interpreter, [test, result, ...required]: string[]): void {
  if (!cmake.isOn(test)) return;
  const missing = required.filter((name) => !cmake.isOn(name));
  if (cmake.get(result) === undefined || missing.length > 0) cmake.set(result, missing.length > 0 ? 'OFF' : 'ON');
  if (missing.length === 0) return;
  reportBareError(
    cmake,
    `Variable assertion failed:\n${test} Requires that the following unset variables are set:\n${missing.join('\n')}\n\n` +
      `Please set them, or set ${test} to false, and re-configure.\n`,
  );
}

/** Its work is done when the build system is generated. */
function onlyGenerates(): void {}

function unsupported(cmake: Interpreter): void {
  cmake.requireRun(`${cmake.call!.node.name}() is not supported`);
  throw new CommandError('is not supported by CMake Lens.');
}

function removed(policy: number, fewest: number, signature: string, run: Command['run']): Command {
  return {
    signature: [signature],
    effects: ['project', 'cache', 'files'],
    projectOnly: policy !== 36,
    run(cmake, args) {
      const fate = cmake.isAtLeast('4.0') ? 'has been removed' : 'should not be called';
      const text = `The ${cmake.call!.node.lowerName} command ${fate}; see ${policyName(policy)}.`;
      if (cmake.policies.isNew(policy)) throw new PlainError(text);
      warnAbout(cmake, policy);
      if (args.length < fewest) throw wrongArgumentCount();
      run(cmake, args);
    },
  };
}

export const removedCommands: Commands = {
  build_name: removed(36, 1, '<variable:cache>', buildName),
  export_library_dependencies: removed(33, 1, '<file:output> [APPEND]', onlyGenerates),
  load_command: {
    ...removed(31, 0, '<name:command> <location:directory>...', unsupported),
    effects: ['code'],
    onUnknown: afterUnreadCode,
  },
  output_required_files: removed(32, 2, '<source:source> <output:output>', unsupported),
  subdir_depends: removed(29, 0, '<subdir> <dependency>...', onlyGenerates),

  utility_source: removed(34, 3, '<entry:cache> <executable> <source:directory> [<file>...]', utilitySource),
  variable_requires: removed(35, 3, '<test:read> <result:write> <required:read>...', variableRequires),
};
