/** The `target_*()` commands that add to a property and to its INTERFACE_ counterpart. */
import type { Command, Commands } from '../../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { pathStyle } from '../../../interpreter/path-style';
import { toForwardSlashes } from '../../../interpreter/paths';
import type { Target } from '../../../project/model';
import { knownFeatures } from '../../../project/model/compile-features';
import { SYSTEM_INCLUDES } from '../../../project/model/directory-model';
import type { Visibility } from '../../../project/model/file-sets';
import { isNothing } from '../../../project/model/properties';
import { convertEach } from '../../../project/model/unknowns';
import { projectCommand } from '../carrying';
import { targetToChange } from '../lookup';
import { mayHaveAdded } from '../properties/scopes';
import { addFileSets, FILE_SET_FORM, sourcesFor } from './sources';

const VISIBILITIES = ['PRIVATE', 'PUBLIC', 'INTERFACE'];

interface Requirement {
  readonly property: string;
  /** As errors name it. */
  readonly title: string;
  /** What follows the target in the signature, with `%` for the visibility. */
  readonly forms: readonly string[];
  /** The keywords that may come before the first visibility, in their order. */
  readonly options?: ReadonlyArray<readonly string[]>;
  /** The items as they are stored, in the target's own property or in its interface. */
  items?(cmake: Interpreter, args: string[], target: Target, inInterface: boolean): string[];
}

function inSourceFolder(cmake: Interpreter, path: string): string {
  return pathStyle(cmake.host).isAbsolute(path) || path.startsWith('$<') ? path : `${cmake.directory.source}/${path}`;
}

function checkFeatures(cmake: Interpreter, features: string[], target: Target, inInterface: boolean): string[] {
  for (const feature of inInterface ? [] : features) {
    if (cmake.isPartial(feature) || feature.includes('$<')) continue;
    const language = /^(c|cxx|cuda|hip)_/.exec(feature)?.[1].toUpperCase();
    if (language && knownFeatures(cmake, language)?.includes(feature)) continue;
    throw new CommandError(`specified unknown feature "${feature}" for target "${target.name}".`);
  }
  return features;
}

const SOURCES: Requirement = {
  property: 'SOURCES',
  title: 'sources',
  forms: ['% <source:source>...', FILE_SET_FORM],
  items: sourcesFor,
};
const PRECOMPILE_HEADERS: Requirement = {
  property: 'PRECOMPILE_HEADERS',
  title: 'precompile headers',
  forms: ['% <header>...', 'REUSE_FROM <other_target:target>'],
  items: (cmake, args) => convertEach(cmake, args, (name) => (/^["<]/.test(name) ? name : inSourceFolder(cmake, name))),
};

const REQUIREMENTS: Readonly<Record<string, Requirement>> = {
  target_compile_definitions: {
    property: 'COMPILE_DEFINITIONS',
    title: 'compile definitions',
    forms: ['% <definition>...'],
    items: (cmake, args) => convertEach(cmake, args, (item) => (item.startsWith('-D') ? item.slice(2) : item)),
  },
  target_compile_features: {
    property: 'COMPILE_FEATURES',
    title: 'compile features',
    forms: ['% <feature>...'],
    items: checkFeatures,
  },
  target_compile_options: {
    property: 'COMPILE_OPTIONS',
    title: 'compile options',
    forms: ['[BEFORE] % <option>...'],
    options: [['BEFORE']],
  },
  target_include_directories: {
    property: 'INCLUDE_DIRECTORIES',
    title: 'include directories',
    forms: ['[SYSTEM] [AFTER|BEFORE] % <dir:directory>...'],
    options: [['SYSTEM'], ['AFTER', 'BEFORE']],
    items: (cmake, args) => convertEach(cmake, args, (path) => inSourceFolder(cmake, path)),
  },
  target_link_directories: {
    property: 'LINK_DIRECTORIES',
    title: 'link directories',
    forms: ['[BEFORE] % <dir:directory>...'],
    options: [['BEFORE']],
    items: (cmake, args) => convertEach(cmake, args, (path) => inSourceFolder(cmake, toForwardSlashes(path))),
  },
  target_link_options: {
    property: 'LINK_OPTIONS',
    title: 'link options',
    forms: ['[BEFORE] % <option>...'],
    options: [['BEFORE']],
  },
  target_precompile_headers: PRECOMPILE_HEADERS,
  target_sources: SOURCES,
};

function checkVisibility(target: Target, visibility: string, requirement: Requirement): void {
  const refuse = (allowed: string, kind: string): CommandError =>
    new CommandError(`may only set ${allowed} properties on ${kind} targets`);
  if (target.type === 'UTILITY' && visibility !== 'PRIVATE') throw refuse('PRIVATE', 'custom');
  if (visibility === 'INTERFACE') return;
  if (target.type === 'INTERFACE_LIBRARY' && requirement !== SOURCES) throw refuse('INTERFACE', 'INTERFACE');
  if (target.imported) throw refuse('INTERFACE', 'IMPORTED');
}

/** Before 4.2, a target either has precompiled headers or reuses another's. */
function refuseSecondKind({ table, name, project }: Target, other: string): void {
  if (project.cmake.isAtLeast('4.2') || !table.has(other)) return;
  throw new PlainError(`${other} property is already set on target ("${name}")\n`);
}

function reuseHeaders(cmake: Interpreter, target: Target, args: readonly string[]): void {
  if (args.length !== 3) throw wrongArgumentCount();
  refuseSecondKind(target, 'PRECOMPILE_HEADERS');
  target.set('PRECOMPILE_HEADERS_REUSE_FROM', args[2]);
  if (!cmake.isAtLeast('4.2')) target.set('COMPILE_PDB_NAME', args[2]);
}

function addSection(
  target: Target,
  requirement: Requirement,
  [visibility, ...args]: string[],
  options: string[],
): void {
  const { cmake } = target.project;
  const { property } = requirement;
  if (args.length === 0) return;
  checkVisibility(target, visibility, requirement);
  if (requirement === SOURCES && args[0] === 'FILE_SET') return addFileSets(target, visibility as Visibility, args);
  const before = options.includes('BEFORE');
  if (visibility !== 'INTERFACE') {
    const items = requirement.items?.(cmake, args, target, false) ?? args;
    if (requirement === PRECOMPILE_HEADERS) refuseSecondKind(target, 'PRECOMPILE_HEADERS_REUSE_FROM');
    if (before && (property !== 'COMPILE_OPTIONS' || cmake.policies.isNew(101))) target.prepend(property, items);
    else if (requirement === SOURCES) target.addSources(isNothing(items) ? [] : items);
    else if (property.endsWith('_OPTIONS')) target.addEntry(property, items);
    else target.append(property, items);
    if (options.includes('SYSTEM')) target.append(SYSTEM_INCLUDES, items);
  }
  if (visibility === 'PRIVATE') return;
  const items = requirement.items?.(cmake, args, target, true) ?? args;
  if (before) target.prepend(`INTERFACE_${property}`, items);
  else target.append(`INTERFACE_${property}`, items);
  if (options.includes('SYSTEM')) target.append('INTERFACE_SYSTEM_INCLUDE_DIRECTORIES', items);
}

function addRequirement(cmake: Interpreter, requirement: Requirement, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  const missing = (name: string): PlainError =>
    new PlainError(`Cannot specify ${requirement.title} for target "${name}" which is not built by this project.`);
  const target = targetToChange(cmake, args[0], missing);
  if (target.type === 'UTILITY' && requirement !== SOURCES)
    throw new CommandError('called with non-compilable target type');
  if (requirement === PRECOMPILE_HEADERS && args[1] === 'REUSE_FROM') return reuseHeaders(cmake, target, args);
  let at = 1;
  for (const words of requirement.options ?? []) if (words.includes(args[at])) at++;
  if (at === args.length) throw wrongArgumentCount();
  if (!VISIBILITIES.includes(args[at])) throw new CommandError('called with invalid arguments');
  const options = args.slice(1, at);
  while (at < args.length) {
    const start = at++;
    while (at < args.length && !VISIBILITIES.includes(args[at])) at++;
    addSection(target, requirement, args.slice(start, at), options);
  }
}

function commandFor(requirement: Requirement): Command {
  const { property, forms } = requirement;
  return projectCommand({
    signature: forms.map((form) => `<target:target> ${form.replace('%', VISIBILITIES.join('|'))}`),
    effects: ['project', 'files'],
    run: (cmake, args) => addRequirement(cmake, requirement, args),
    onUnknown(cmake, args, unknown) {
      const properties = [property, `INTERFACE_${property}`];
      if (args.includes('SYSTEM')) properties.push('INTERFACE_SYSTEM_INCLUDE_DIRECTORIES');
      if (args.includes('REUSE_FROM')) properties.push('PRECOMPILE_HEADERS_REUSE_FROM');
      if (args.includes('FILE_SET')) {
        properties.push(...['HEADER_', 'CXX_MODULE_', 'INCLUDE_DIRECTORIES'].map((part) => unknown + part + unknown));
      }
      if (args.length > 0) mayHaveAdded(cmake, args[0], properties, unknown);
    },
  });
}

export const usageRequirementCommands: Commands = Object.fromEntries(
  Object.entries(REQUIREMENTS).map(([name, requirement]) => [name, commandFor(requirement)]),
);
