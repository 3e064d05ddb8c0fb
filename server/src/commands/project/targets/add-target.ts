/** `add_library()`, `add_executable()` and `add_dependencies()`. */
import type { Commands } from '../../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isOff, isOn } from '../../../interpreter/values';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Alias, Project, type Target } from '../../../project/model';
import type { TargetType } from '../../../project/model/target';
import { anything, lift, type Raw } from '../../../project/model/unknowns';
import { certain, mayHideKeyword, projectCommand } from '../carrying';
import { forgetProperties } from '../properties/scopes';
import { addAlias, addBuiltTarget, addImportedTarget, checkName, forgetTarget } from './create';

const LIBRARY_TYPES = ['STATIC', 'SHARED', 'MODULE', 'OBJECT', 'UNKNOWN', 'INTERFACE'];

/** The keywords that follow a library's name, and the last type among them. */
function libraryKeywords(cmake: Interpreter, args: readonly string[]): { words: string[]; type: string | undefined } {
  const words: string[] = [];
  let type: string | undefined;
  const conflict = (what: string): CommandError =>
    new CommandError(`INTERFACE library specified with conflicting${what}.`);
  for (const word of args.slice(1)) {
    if (word === 'INTERFACE' && type) throw conflict('/multiple types');
    if (word === 'INTERFACE' && words.includes('ALIAS')) throw conflict(' ALIAS type');
    if (word === 'ALIAS' || LIBRARY_TYPES.includes(word)) {
      if (type === 'INTERFACE') throw conflict(` ${word} type`);
      if (word !== 'ALIAS') type = word;
    } else if (word === 'GLOBAL' && !words.includes('IMPORTED')) {
      if (type === 'INTERFACE') throw new CommandError('GLOBAL option may only be used with IMPORTED libraries.');
      break;
    } else if (word === 'SYMBOLIC' && cmake.isAtLeast('4.2')) {
      if (type !== 'INTERFACE') throw new CommandError('SYMBOLIC option may only be used with INTERFACE libraries');
    } else if (word !== 'EXCLUDE_FROM_ALL' && word !== 'IMPORTED' && word !== 'GLOBAL') break;
    words.push(word);
  }
  return { words, type };
}

function supportedType(cmake: Interpreter, type: TargetType): TargetType {
  if (type !== 'SHARED_LIBRARY' && type !== 'MODULE_LIBRARY') return type;
  const supported = cmake.globalProperties.peek('TARGET_SUPPORTS_SHARED_LIBS');
  if (isOn(supported) || cmake.isPartial(supported)) return type;
  const text = `ADD_LIBRARY called with ${type.split('_')[0]} option but the target platform does not support dynamic linking.`;
  if (cmake.policies.isNew(164)) throw new PlainError(text, true);
  cmake.report('dev-warning', `${text} Building a STATIC library instead. This may lead to problems.`);
  return 'STATIC_LIBRARY';
}

/** The type of a library that names none. `next` is the argument where one could still hide. */
function defaultType(cmake: Interpreter, next: string | undefined): Raw {
  if (mayHideKeyword(cmake, next)) return lift(cmake, () => cmake.known(next));
  return lift(cmake, () => (isOff(cmake.get('BUILD_SHARED_LIBS')) ? 'STATIC_LIBRARY' : 'SHARED_LIBRARY'));
}

function leaveTypeOpen({ project: { cmake }, table }: Target, type: string): void {
  const independent = table.peek('POSITION_INDEPENDENT_CODE');
  table.put('TYPE', type);
  table.put(
    'POSITION_INDEPENDENT_CODE',
    lift(cmake, () => (cmake.known(type) === 'SHARED_LIBRARY' ? 'True' : independent)),
  );
}

function addLibrary(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const name = cmake.known(args[0]);
  const { words, type: named } = libraryKeywords(cmake, args);
  const given = new Set(words);
  const imported = given.has('IMPORTED');
  if (!checkName(cmake, name, imported || given.has('ALIAS'))) return;
  if (given.has('ALIAS')) return addAlias(cmake, args, given, 'a library');
  if (imported && given.has('EXCLUDE_FROM_ALL')) {
    throw new CommandError('excludeFromAll with IMPORTED target makes no sense.');
  }
  const sources = args.slice(words.length + 1);
  const held = named ? `${named}_LIBRARY` : defaultType(cmake, sources[0])!;
  const type = supportedType(cmake, cmake.isPartial(held) ? 'STATIC_LIBRARY' : (held as TargetType));
  if (imported && !named) throw new CommandError('called with IMPORTED argument but no library type.');
  if (type === 'UNKNOWN_LIBRARY' && !imported) {
    throw new PlainError('The UNKNOWN library type may be used only for IMPORTED libraries.');
  }
  if (imported && mayHideKeyword(cmake, sources[0])) cmake.known(sources[0]);
  const target = imported
    ? addImportedTarget(cmake, name, type, given.has('GLOBAL'))
    : addBuiltTarget(cmake, name, type, given.has('EXCLUDE_FROM_ALL'));
  if (cmake.isPartial(held)) leaveTypeOpen(target, held);
  if (given.has('SYMBOLIC')) target.table.put('SYMBOLIC', 'TRUE');
  if (!imported) target.addSources(sources.filter(Boolean));
}

const EXECUTABLE_OPTIONS = ['WIN32', 'MACOSX_BUNDLE', 'EXCLUDE_FROM_ALL'];

function addExecutable(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const name = cmake.known(args[0]);
  const given = new Set<string>();
  const isKeyword = (word: string): boolean =>
    [...EXECUTABLE_OPTIONS, 'IMPORTED', 'ALIAS'].includes(word) || (word === 'GLOBAL' && given.has('IMPORTED'));
  let at = 1;
  while (isKeyword(args[at])) given.add(args[at++]);
  const imported = given.has('IMPORTED');
  if (!checkName(cmake, name, imported || given.has('ALIAS'))) return;
  const option = EXECUTABLE_OPTIONS.find((word) => given.has(word));
  if (imported && option) throw new CommandError(`may not be given ${option} for an IMPORTED target.`);
  if (given.has('ALIAS')) return addAlias(cmake, args, given, 'an executable');
  if (imported) return void addImportedTarget(cmake, name, 'EXECUTABLE', given.has('GLOBAL'));
  const target = addBuiltTarget(cmake, name, 'EXECUTABLE', given.has('EXCLUDE_FROM_ALL'));
  const hidden = mayHideKeyword(cmake, args[at]) ? anything(cmake, args[at]) : undefined;
  if (given.has('WIN32') || hidden) target.set('WIN32_EXECUTABLE', given.has('WIN32') ? 'ON' : hidden);
  if (given.has('MACOSX_BUNDLE') || hidden) target.set('MACOSX_BUNDLE', given.has('MACOSX_BUNDLE') ? 'ON' : hidden);
  target.addSources(args.slice(at).filter(Boolean));
}

function addDependencies(cmake: Interpreter, args: string[]): void {
  if (args.length < (cmake.isAtLeast('4.1') ? 1 : 2)) throw wrongArgumentCount();
  const target = cmake.state(Project).findName(args[0]);
  const refuse = (text: string): PlainError =>
    certain(new PlainError(`Cannot add target-level dependencies to ${text}`));
  if (!target) {
    throw refuse(
      `non-existent target "${cmake.known(args[0])}".\nThe add_dependencies works for top-level logical targets created by the ` +
        'add_executable, add_library, or add_custom_target commands.  If you want to add file-level dependencies see ' +
        'the DEPENDS option of the add_custom_target and add_custom_command commands.',
    );
  }
  if (target instanceof Alias) cmake.report('error', refuse(`alias target "${target.name}".\n`).text);
  const dependent = target instanceof Alias ? target.target : target;
  const names = args.slice(1);
  for (const name of names) dependent.dependencies.add(name);
  cmake.state(GenerateInputs).add({ kind: 'dependencies', target: dependent, names });
}

export const addTargetCommands: Commands = {
  add_library: projectCommand({
    signature: [
      '<name:new-target> [STATIC|SHARED|MODULE] [EXCLUDE_FROM_ALL] [<source:source>...]',
      '<name:new-target> OBJECT [EXCLUDE_FROM_ALL] [<source:source>...]',
      '<name:new-target> INTERFACE [SYMBOLIC] [EXCLUDE_FROM_ALL] [<source:source>...]',
      '<name:new-target> STATIC|SHARED|MODULE|UNKNOWN|OBJECT|INTERFACE IMPORTED [GLOBAL]',
      '<name:new-target> ALIAS <target:target>',
    ],
    effects: ['project', 'cache'],
    run: addLibrary,
    onUnknown: forgetTarget,
  }),
  add_executable: projectCommand({
    signature: [
      '<name:new-target> [WIN32] [MACOSX_BUNDLE] [EXCLUDE_FROM_ALL] [<source:source>...]',
      '<name:new-target> IMPORTED [GLOBAL]',
      '<name:new-target> ALIAS <target:target>',
    ],
    effects: ['project'],
    run: addExecutable,
    onUnknown: forgetTarget,
  }),
  add_dependencies: projectCommand({
    signature: ['<target:target> <dependency:target>...'],
    effects: ['project', 'own state'],
    run: addDependencies,
    onUnknown: (cmake, args, unknown) =>
      forgetProperties(cmake, 'TARGET', args.slice(0, 1), ['MANUALLY_ADDED_DEPENDENCIES'], unknown),
  }),
};
