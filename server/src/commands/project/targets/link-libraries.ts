/** `target_link_libraries()`. */
import type { Command } from '../../../interpreter/command';
import { PlainError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';

import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { isOn } from '../../../interpreter/values';
import { Alias, Project, type Target } from '../../../project/model';
import { tolerated, warnAbout } from '../../../project/model/policies';
import { certainly, convertEach, itemsOf, lift, textOf } from '../../../project/model/unknowns';
import { certain, mayHideKeyword, projectCommand } from '../carrying';
import { targetToChange } from '../lookup';
import { mayHaveAdded } from '../properties/scopes';

const LINK_TYPES = ['debug', 'optimized', 'general'];
const KEYWORDS = ['PUBLIC', 'PRIVATE', 'INTERFACE'];
const OLD_KEYWORDS = ['LINK_PUBLIC', 'LINK_PRIVATE'];
const OLD_INTERFACE = 'LINK_INTERFACE_LIBRARIES';

/** A call is compared only with the one before it. No script can spell this name. */
const LAST_SIGNATURE = '\0signature';

interface Link {
  /** The keyword that it follows. Empty in the plain signature. */
  readonly mode: string;
  readonly type: string;
  readonly library: string;
}

function debugConfigurations(cmake: Interpreter): string[] {
  const names = expandList(cmake.globalProperties.get('DEBUG_CONFIGURATIONS')?.toUpperCase() ?? '');
  return names.length > 0 ? names : ['DEBUG'];
}

/** The library as items of a property: for `debug` and `optimized`, inside a condition. */
function itemsFor(cmake: Interpreter, { type, library }: Link): string[] {
  if (type === 'general') return [library];
  const tests = debugConfigurations(cmake).map((name) => `$<CONFIG:${name}>`);
  const isDebug = tests.length > 1 ? `$<OR:${tests.join(',')}>` : tests[0];
  return convertEach(cmake, [library], (name) => `$<${type === 'debug' ? isDebug : `$<NOT:${isDebug}>`}:${name}>`);
}

/** The target that a library certainly is. */
function targetNamed(project: Project, library: string): Target | undefined {
  if (project.cmake.isPartial(library)) return undefined;
  if (project.cmake.analyst && !certainly(project.cmake, () => project.peekName(library) !== undefined))
    return undefined;
  const found = project.peekName(library);
  return found instanceof Alias ? found.target : found;
}

function recordsDependencies({ type, policies }: Target): boolean {
  return policies[73] !== Policy.New && ['STATIC_LIBRARY', 'SHARED_LIBRARY', 'MODULE_LIBRARY'].includes(type);
}

/** Before CMP0073, the cache has an entry for what each library links. */
function recordDependency(target: Target, { type, library }: Link): void {
  const { project, name } = target;
  const { cmake } = project;
  const isRecorded = (item: string): boolean => {
    const linked = project.peekName(item);
    const linkedType = (linked instanceof Alias ? linked.target : linked)?.type;
    return (
      !/\$<.*>/s.test(item) && item !== name && linkedType !== 'INTERFACE_LIBRARY' && linkedType !== 'OBJECT_LIBRARY'
    );
  };
  const added = lift(cmake, () => {
    const items = cmake.isPartial(library) ? expandList(cmake.known(library) ?? '') : [library];
    return items.map((item) => (isRecorded(item) ? `${type};${item};` : '')).join('');
  });
  if (added === '') return;
  const entry = `${name}_LIB_DEPENDS`;
  const value = textOf(cmake, cmake.getRaw(entry)) + textOf(cmake, added);
  cmake.cache.put(entry, value, 'STATIC', 'Dependencies for the target');
}

/** A new target links what `link_libraries()` has named. */
export function linkDirectoryLibraries(target: Target): void {
  const { cmake } = target.project;
  if (recordsDependencies(target)) cmake.cache.remove(`${target.name}_LIB_DEPENDS`);
  if (target.type === 'UTILITY' || target.type === 'INTERFACE_LIBRARY') return;
  const libraries = itemsOf(cmake, target.owner.held('LINK_LIBRARIES'));
  for (let at = 0; at < libraries.length; at++) {
    const type = libraries[at] === 'debug' || libraries[at] === 'optimized' ? libraries[at++] : 'general';
    const link = { mode: '', type, library: libraries[at] ?? '' };
    for (const property of ['LINK_LIBRARIES', 'INTERFACE_LINK_LIBRARIES'])
      appendItems(target, property, itemsFor(cmake, link));
    if (recordsDependencies(target)) recordDependency(target, link);
  }
}

function appendItems(target: Target, property: string, items: readonly string[]): void {
  target.addEntry(property, items.filter(Boolean));
}

function checkSignature(cmake: Interpreter, target: Target, keyword: boolean): void {
  const [own, other] = keyword ? (['keyword', 'plain'] as const) : (['plain', 'keyword'] as const);
  const { file, node, line } = cmake.call!;
  target.linkCalls[own].add(` * ${file.path}:${line} (${node.name})\n`);
  const last = target.table.peek(LAST_SIGNATURE);
  if (last !== own) target.table.put(LAST_SIGNATURE, own);
  if (last !== other) return;
  const uses = target.linkCalls[other].list();
  if (cmake.isPartial(uses)) return;
  const text = (verb: string): string =>
    `The ${other} signature for target_link_libraries has already been used with the target "${target.name}".  ` +
    `All uses of target_link_libraries with a target ${verb} be either all-keyword or all-plain.\n` +
    `The uses of the ${other} signature are here:\n${uses.replaceAll('\n;', '\n').replaceAll(` * ${cmake.topDirectory.source}/`, ' * ')}`;
  if (cmake.policies.isNew(23)) throw new PlainError(text('must'));
  warnAbout(cmake, 23, text('should'));
}

function checkLinkable(cmake: Interpreter, linked: Target | undefined): void {
  if (!linked || linked.imported || !['UTILITY', 'MODULE_LIBRARY', 'EXECUTABLE'].includes(linked.type)) return;
  if (linked.type === 'EXECUTABLE' && !certainly(cmake, () => !isOn(cmake.known(linked.get('ENABLE_EXPORTS'))))) return;
  cmake.report(
    'error',
    `Target "${linked.name}" of type ${linked.type} may not be linked into another target.  One may link only to ` +
      'INTERFACE, OBJECT, STATIC or SHARED libraries, or to executables with the ENABLE_EXPORTS property set.',
  );
}

/** What a static library links privately is still needed to link the library itself. */
function linkOnlyItems(cmake: Interpreter, target: Target, items: string[]): string[] {
  const type = target.table.peek('TYPE');
  const needsThem = (): boolean => ['STATIC_LIBRARY', 'OBJECT_LIBRARY'].includes(cmake.known(type)!);
  if (!cmake.isPartial(type) && !needsThem()) return [];
  const wrapped = convertEach(cmake, items, (item) =>
    /^[\w.:+-]+$|\$<.*>/s.test(item) ? `$<LINK_ONLY:${item}>` : item,
  );
  if (!cmake.isPartial(type)) return wrapped;
  return itemsOf(
    cmake,
    lift(cmake, () => (needsThem() ? cmake.joinArguments(wrapped) : '')),
  );
}

/** Before CMP0022, the link interface has properties of its own. */
function addToOldInterface(cmake: Interpreter, target: Target, { type, library }: Link): void {
  const debugProperties = debugConfigurations(cmake).map((name) => `${OLD_INTERFACE}_${name}`);
  if (type !== 'optimized') for (const property of debugProperties) target.append(property, [library]);
  if (type === 'debug') return;
  target.append(OLD_INTERFACE, [library]);
  for (const property of debugProperties) if (!target.table.has(property)) target.set(property, '');
}

/** One call of the command, for one target. */
class Linker {
  /** The properties in which a library from another directory has been added. */
  private readonly foreign = new Set<string>();
  private readonly elsewhere: boolean;

  constructor(
    private readonly cmake: Interpreter,
    private readonly target: Target,
  ) {
    this.elsewhere = target.owner !== target.project.current;
  }

  add(link: Link): void {
    const { cmake, target } = this;
    const { mode, library } = link;
    const isInterface = mode === 'INTERFACE' || mode === OLD_INTERFACE;
    if (mode !== 'INTERFACE' && (target.type === 'INTERFACE_LIBRARY' || target.imported)) {
      const kind = target.type === 'INTERFACE_LIBRARY' ? 'INTERFACE' : 'IMPORTED';
      throw new PlainError(`${kind} library can only be used with the INTERFACE keyword of target_link_libraries`);
    }
    checkSignature(cmake, target, mode !== '' && mode !== OLD_INTERFACE);
    if (this.elsewhere && !cmake.policies.isNew(79)) this.objectToDirectory(library, isInterface);
    const items = itemsFor(cmake, link);
    if (!isInterface) {
      checkLinkable(cmake, targetNamed(target.project, library));
      this.append('LINK_LIBRARIES', items);
      if (recordsDependencies(target)) recordDependency(target, link);
    }
    const isPrivate = mode.endsWith('PRIVATE');
    this.append('INTERFACE_LINK_LIBRARIES', isPrivate ? linkOnlyItems(cmake, target, items) : items);
    if (target.policies[22] === Policy.New || target.type === 'INTERFACE_LIBRARY' || mode === '') return;
    if (!isPrivate) addToOldInterface(cmake, target, link);
    else if (!target.table.has(OLD_INTERFACE)) target.set(OLD_INTERFACE, '');
  }

  finish(): void {
    for (const property of this.foreign) appendItems(this.target, property, ['::@']);
  }

  /** CMake marks the libraries that are to be looked up in the calling directory, by that directory's address. */
  private append(property: string, items: readonly string[]): void {
    const { cmake, target } = this;
    if (this.elsewhere && cmake.policies.isNew(79) && !this.foreign.has(property)) {
      this.foreign.add(property);
      const address = cmake.analyst?.unknown('it is the address of a directory in the memory of CMake', {
        single: true,
      });
      appendItems(target, property, [`::@(${address ?? `0x${target.project.current.number.toString(16)}`})`]);
    }
    appendItems(target, property, items);
  }

  private objectToDirectory(library: string, isInterface: boolean): void {
    const { cmake, target } = this;
    if (!isInterface) {
      throw new PlainError(
        `Attempt to add link library "${library}" to target "${target.name}" which is not built in this directory.\n` +
          'This is allowed only when policy CMP0079 is set to NEW.',
      );
    }
    if (cmake.isPartial(library)) return;
    const text =
      `Target\n  ${target.name}\nis not created in this directory.  For compatibility with older versions of CMake, ` +
      `link library\n  ${library}\nwill be looked up in the directory in which the target was created rather than in ` +
      'this calling directory.';
    warnAbout(cmake, 79, text);
  }
}

/** Checks that a keyword may stand where it does. `mode` is the keyword in force. */
function checkPlace(word: string, at: number, mode: string): void {
  const [family, names] = KEYWORDS.includes(word)
    ? [KEYWORDS, 'INTERFACE, PUBLIC or PRIVATE']
    : OLD_KEYWORDS.includes(word)
      ? [OLD_KEYWORDS, 'LINK_PUBLIC or LINK_PRIVATE']
      : [[] as string[], word];
  if (at === 1 || family.includes(mode)) return;
  throw new PlainError(`The ${names} option must appear as the second argument, just after the target name.`);
}

const notBuilt = (name: string): string =>
  `Cannot specify link libraries for target "${name}" which is not built by this project.`;

/** Before CMP0016, a call without libraries may name anything. */
function toleratesMissing(cmake: Interpreter, args: readonly string[]): boolean {
  if (args.length > 1 || cmake.policies.isNew(16) || cmake.state(Project).findName(args[0])) return false;
  if (cmake.policies.get(16) === Policy.Old) return true;
  const excuse = 'CMake does not support this but it used to work accidentally and is being allowed for compatibility.';
  cmake.report('dev-warning', `${notBuilt(args[0])}\n${excuse}\n${policyWarning(16)}`);
  return true;
}

function run(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  if (toleratesMissing(cmake, args)) return;
  const target = targetToChange(cmake, args[0], (name) => certain(new PlainError(notBuilt(name), true)));
  const misuse = (verb: string): string =>
    `Utility target "${target.name}" ${verb} not be used as the target of a target_link_libraries call.`;
  if (target.type === 'UTILITY' && !tolerated(cmake, 39, misuse('must'), misuse('should'))) return;
  // Whether it is a keyword decides where all the others go.
  if (mayHideKeyword(cmake, args[1])) cmake.known(args[1]);

  const linker = new Linker(cmake, target);
  let mode = '';
  let type: string | undefined;
  for (let at = 1; at < args.length; at++) {
    const word = args[at];
    if (word === OLD_INTERFACE || KEYWORDS.includes(word) || OLD_KEYWORDS.includes(word)) {
      checkPlace(word, at, mode);
      mode = word;
    } else if (LINK_TYPES.includes(word)) {
      const text = `Link library type specifier "${type}" is followed by specifier "${word}" instead of a library name.  The first specifier will be ignored.`;
      if (type) cmake.report('dev-warning', text);
      type = word;
    } else {
      // A type applies to one library, so it matters how many an unknown argument holds.
      if (type && cmake.analyst?.isLoose(word)) cmake.known(word);
      linker.add({ mode, type: type ?? legacyType(cmake, word), library: word });
      type = undefined;
    }
  }
  linker.finish();
  if (type) throw new PlainError(`The "${type}" argument must be followed by a library.`, true);
}

/** Old `export_library_dependencies()` files give a library's type in a variable. */
function legacyType(cmake: Interpreter, library: string): string {
  const variable = cmake.policies.isNew(3) || cmake.isPartial(library) ? undefined : `${library}_LINK_TYPE`;
  const type = variable && cmake.variables.normal(cmake.variable(variable))?.value;
  return type === 'debug' || type === 'optimized' ? type : 'general';
}

const ITEMS = '<item:link>...';

export const targetLinkLibraries: Command = projectCommand(
  {
    signature: [
      `<target:target> ${KEYWORDS.join('|')} ${ITEMS}`,
      `<target:target> [${ITEMS}]`,
      `<target:target> ${OLD_KEYWORDS.join('|')} ${ITEMS}`,
      `<target:target> ${OLD_INTERFACE} ${ITEMS}`,
    ],
    effects: ['project', 'cache'],
    run,
    onUnknown(cmake, [name = ''], unknown) {
      const properties = ['LINK_LIBRARIES', 'INTERFACE_LINK_LIBRARIES', `${OLD_INTERFACE}${unknown}`];
      mayHaveAdded(cmake, name, properties.slice(0, cmake.policies.isNew(22) ? 2 : 3), unknown);
      if (!cmake.policies.isNew(73))
        cmake.analyst!.mayHaveWritten('cache', `${name.replace(/[^\0-\xff]+/g, '*')}_LIB_DEPENDS`, unknown);
    },
  },
  LINK_TYPES,
);
