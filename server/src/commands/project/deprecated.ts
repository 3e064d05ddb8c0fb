/** Deprecated project commands that CMake still runs. */
import { afterUnreadCode, type Command, type Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, fileNameOf } from '../../interpreter/paths';
import { isOn } from '../../interpreter/values';
import { Project } from '../../project/model';
import { reportBareError } from '../../project/modules';
import { addSubdirectory, refuseWhileDeferred } from '../language/subdirectory';
import { projectCommand } from './carrying';
import { includeDirectories } from './directory';
import { addInstallRule } from './install/common';
import { withoutExtension } from './source-lists';
import { addBuiltTarget, forgetTarget } from './targets/create';
import { markGenerated } from './targets/custom';

function subdirs(cmake: Interpreter, args: string[]): void {
  const { current } = cmake.state(Project);
  const properties: string[] = [];
  let missing: string | undefined;
  for (const name of args) {
    if (name === 'EXCLUDE_FROM_ALL') properties.push(name);
    if (name === 'EXCLUDE_FROM_ALL' || name === 'PREORDER') continue;
    const source = collapsePath(name, cmake.directory.source);
    const binary = collapsePath(source === name ? fileNameOf(name) : name, cmake.directory.binary);
    if (cmake.host.kindOf(source) !== 'directory') {
      missing = name;
      continue;
    }
    refuseWhileDeferred(cmake);
    const given = [...properties];
    current.subdirectories.add(source, binary);
    current.postponed.put(binary, () => addSubdirectory(cmake, source, binary, given));
  }
  if (missing !== undefined) throw new CommandError(`Incorrect SUBDIRS command. Directory: ${missing} does not exist.`);
}

function installTargets(cmake: Interpreter, args: string[]): void {
  const project = cmake.state(Project);
  for (let at = 1; at < args.length; at++) {
    if (args[at] === 'RUNTIME_DIRECTORY') {
      if (++at === args.length) throw new CommandError('called with RUNTIME_DIRECTORY but no actual directory');
    } else if (project.findTarget(args[at])?.owner !== project.current) {
      throw new CommandError(`Cannot find target: "${args[at]}" to install.`);
    }
  }
  addInstallRule(cmake, undefined);
}

function requireVariable(cmake: Interpreter, name: string): void {
  if (cmake.getRaw(name) !== undefined) return;
  const text = `Error required internal CMake variable not set, cmake may not be built correctly.\nMissing variable is:\n${name}`;
  reportBareError(cmake, text);
}

/** The files that a tool makes of each input, by patterns in which `*` is the input's name. */
function wrap(cmake: Interpreter, inputs: readonly string[], patterns: readonly string[]): string[] {
  const { sources, directory } = cmake.state(Project).current;
  const outputs = inputs
    .filter((input) => !isOn(sources.lookUp(input).table.get('WRAP_EXCLUDE')))
    .map((input) => withoutExtension(fileNameOf(input)))
    .flatMap((name) => patterns.map((pattern) => `${directory.binary}/${pattern.replace('*', () => name)}`));
  markGenerated(cmake, outputs);
  return outputs;
}

function appendTo(cmake: Interpreter, variable: string, items: readonly string[]): void {
  cmake.set(variable, cmake.appendArguments(cmake.getRaw(variable), items) ?? '');
}

function qtWrapCpp(cmake: Interpreter, [, list, ...headers]: string[]): void {
  requireVariable(cmake, 'QT_MOC_EXECUTABLE');
  appendTo(cmake, list, wrap(cmake, headers, ['moc_*.cxx']));
}

function qtWrapUi(cmake: Interpreter, [, headerList, sourceList, ...forms]: string[]): void {
  requireVariable(cmake, 'QT_UIC_EXECUTABLE');
  requireVariable(cmake, 'QT_MOC_EXECUTABLE');
  appendTo(cmake, sourceList, wrap(cmake, forms, ['*.cxx', 'moc_*.cxx']));
  appendTo(cmake, headerList, wrap(cmake, forms, ['*.h']));
}

function fltkWrapUi(cmake: Interpreter, [target, ...forms]: string[]): void {
  requireVariable(cmake, 'FLTK_FLUID_EXECUTABLE');
  includeDirectories(cmake, ['AFTER', cmake.directory.binary]);
  wrap(cmake, forms, ['*.h']);
  cmake.set(`${target}_FLTK_UI_SRCS`, wrap(cmake, forms, ['*.cxx']).join(';'));
}

/** Only CMake on Windows makes a target of it. */
function includeExternalProject(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw new CommandError('INCLUDE_EXTERNAL_MSPROJECT called with incorrect number of arguments');
  if (cmake.host.platform !== 'win32' || !cmake.isOn('WIN32')) return;
  addBuiltTarget(cmake, cmake.known(args[0]), 'UTILITY', false).set('EXTERNAL_MSPROJECT', args[1]);
}

function withAtLeast(fewest: number, signature: string[], run: Command['run']): Command {
  return {
    signature,
    effects: ['project', 'own state'],
    projectOnly: true,
    run(cmake, args) {
      if (args.length < fewest) throw wrongArgumentCount();
      run(cmake, args);
    },
  };
}

const installsFiles: Command['run'] = (cmake) => addInstallRule(cmake, undefined);

export const deprecatedCommands: Commands = {
  subdirs: {
    ...withAtLeast(1, ['[<dir:subdirectory>...] [EXCLUDE_FROM_ALL] [PREORDER]'], subdirs),
    effects: ['subdirectory', 'project', 'files'],
    onUnknown: afterUnreadCode,
  },
  install_files: withAtLeast(2, ['<dir> <extension> [<file>...]', '<dir> FILES <file:file>...'], installsFiles),
  install_programs: withAtLeast(2, ['<dir> [FILES] [<file>...]'], installsFiles),
  install_targets: withAtLeast(2, ['<dir> [RUNTIME_DIRECTORY <dir>] [<target:target>...]'], installTargets),
  qt_wrap_cpp: withAtLeast(3, ['<library> <sources:update> <header:source>...'], qtWrapCpp),
  qt_wrap_ui: withAtLeast(4, ['<library> <headers:update> <sources:update> <form:source>...'], qtWrapUi),
  fltk_wrap_ui: withAtLeast(2, ['<library> <form:source>... -> <library>_FLTK_UI_SRCS'], fltkWrapUi),
  include_external_msproject: projectCommand({
    signature: [
      '<name:new-target> <location:file> [TYPE <guid>] [GUID <guid>] [PLATFORM <platform>] [<dependency:target>...]',
    ],
    effects: ['project'],
    run: includeExternalProject,
    onUnknown: forgetTarget,
  }),
};
