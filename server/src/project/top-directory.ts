/** What CMake demands of a project's first file: calls to `cmake_minimum_required()` and `project()`. */
import { Call } from '../interpreter/call';
import type { Statement } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import type { ListFile } from '../interpreter/list-file';
import { Policy } from '../interpreter/policies';
import { runDirectory } from '../interpreter/run-file';
import { parse } from '../syntax/parser';
import type { CommandNode } from '../syntax/tree';

/** A short file with only these commands needs no minimum version. */
const SIMPLE_COMMANDS = new Set(
  'project set if endif else elseif add_executable add_library target_link_libraries option message'.split(' '),
);
const LONGEST_SIMPLE_FILE = 29;

/** The argument by which `project()` knows that CMake made the call up. CMake 4 does without it. */
export const INJECTED_PROJECT = '__CMAKE_INJECTED_PROJECT_COMMAND__';

const NO_PROJECT =
  'No project() command is present.  The top-level CMakeLists.txt file must contain a literal, direct call to the ' +
  'project() command.  Add a line of code such as\n  project(ProjectName)\nnear the top of the file, but after ' +
  'cmake_minimum_required().\nCMake is pretending there is a "project(Project)" command on the first line.';

function injectedProject(cmake: Interpreter, file: ListFile, isMarked: boolean): Statement {
  const node = parse(`project(Project ${isMarked ? INJECTED_PROJECT : ''})`).nodes[0] as CommandNode;
  const call = cmake.log.keep(new Call({ ...node, line: 0, length: 0 }, file, cmake));
  return {
    run() {
      if (cmake.isAtLeast('3.14')) cmake.report('dev-warning', NO_PROJECT);
      call.run(cmake);
    },
  };
}

function reportNoMinimum(cmake: Interpreter, path: string): void {
  const policy = cmake.policies.get(0);
  if (policy === Policy.Old) return;
  const [release] = /^\d+\.\d+/.exec(cmake.installation.version)!;
  const text =
    'No cmake_minimum_required command is present.  A line of code such as\n' +
    `  cmake_minimum_required(VERSION ${release})\nshould be added at the top of the file.  The version specified ` +
    'may be lower if you wish to support older CMake versions for this project.  ' +
    'For more information run "cmake --help-policy CMP0000".';
  cmake.emit({ type: 'problem', kind: policy === Policy.New ? 'error' : 'dev-warning', text, backtrace: [{ path }] });
}

function commandNamesIn({ tree }: ListFile): string[] {
  return tree.nodes.flatMap((node) => (node.kind === 'command' ? [node.lowerName] : []));
}

function lacksMinimum(file: ListFile): boolean {
  const names = commandNamesIn(file);
  const isSimple = names.length <= LONGEST_SIMPLE_FILE && names.every((name) => SIMPLE_COMMANDS.has(name));
  return file.tree.errorIndexes.length === 0 && !isSimple && !names.includes('cmake_minimum_required');
}

export function runTopDirectory(cmake: Interpreter): void {
  let top: ListFile | undefined;
  runDirectory(cmake, (file) =>
    commandNamesIn((top = file)).includes('project')
      ? undefined
      : injectedProject(cmake, file, !cmake.isAtLeast('4.0')),
  );
  if (top && lacksMinimum(top) && cmake.exitCode === undefined) reportNoMinimum(cmake, top.path);
}
