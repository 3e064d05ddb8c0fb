/** `set_property()`. */
import { isCacheType } from '../../../interpreter/cache';
import type { Command } from '../../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isOff, isOn } from '../../../interpreter/values';
import { Project } from '../../../project/model';
import { CacheProperties } from '../../../project/model/global-properties';
import type { Properties } from '../../../project/model/properties';
import { carrying } from '../carrying';
import { directoryOption, sourceScopes, targetToChange } from '../lookup';
import {
  directoryScope,
  fileSetScope,
  fileSetTarget,
  forgetProperties,
  invalidArgument,
  isOption,
  noPropertyName,
  notYetCreated,
  type Options,
  parseScope,
} from './scopes';

const SCOPES = ['GLOBAL', 'DIRECTORY', 'TARGET', 'FILE_SET', 'SOURCE', 'TEST', 'CACHE', 'INSTALL'] as const;
type Scope = (typeof SCOPES)[number];

interface Request {
  /** Sorted, and each once. */
  names: string[];
  options: Options;
  property: string;
  values: string[];
  mode: 'SET' | 'APPEND' | 'APPEND_STRING';
}

function parse(cmake: Interpreter, scope: Scope, args: readonly string[]): Request {
  const request: Request = { names: [], options: {}, property: '', values: [], mode: 'SET' };
  let into: string[] | 'property' | undefined = request.names;
  let takesOne = false;
  for (let at = 1; at < args.length; at++) {
    const word = args[at];
    if (word === 'PROPERTY') into = 'property';
    else if (word === 'APPEND' || word === 'APPEND_STRING') [request.mode, into] = [word, undefined];
    else if (into !== 'property' && into !== request.values && isOption(cmake, scope, word)) {
      into = request.options[word] ??= [];
      takesOne = scope !== 'SOURCE';
    } else if (into === 'property') [request.property, into, takesOne] = [cmake.known(word), request.values, false];
    else if (into === undefined) throw invalidArgument(word);
    else {
      into.push(word);
      if (takesOne) into = undefined;
    }
  }
  if (!request.property) throw noPropertyName();
  if (request.names.length > 1) request.names = [...new Set(request.names)].sort();
  return request;
}

function change(cmake: Interpreter, owner: Properties, { property, values, mode }: Request): void {
  if (mode === 'SET') owner.set(property, cmake.joinArguments(values));
  else owner.append(property, values, mode === 'APPEND_STRING');
}

function checkCacheProperty(cmake: Interpreter, { property, values }: Request): void {
  const value = values.join(';');
  if (property === 'TYPE') {
    if (!isCacheType(value)) throw new CommandError(`given invalid CACHE entry TYPE "${value}"`);
  } else if (property === 'ADVANCED') {
    if (isOn(value) || isOff(value) || cmake.isPartial(value)) return;
    throw new CommandError(`given non-boolean value "${value}" for CACHE property "ADVANCED".  `);
  } else if (!['HELPSTRING', 'STRINGS', 'VALUE'].includes(property)) {
    throw new CommandError(
      `given invalid CACHE property ${property}.  Settable CACHE properties are: ADVANCED, HELPSTRING, STRINGS, TYPE, and VALUE.`,
    );
  }
}

/** Each gives the things to change one by one, since CMake changes those before a faulty name. */
const OWNERS: Record<Scope, (project: Project, request: Request) => Iterable<Properties>> = {
  GLOBAL({ global }, { names }) {
    if (names.length > 0) throw new CommandError('given names for GLOBAL scope.');
    return [global];
  },
  DIRECTORY({ cmake }, { names }) {
    if (names.length > 1) throw new CommandError('allows at most one name for DIRECTORY scope.');
    return [directoryScope(cmake, names[0])];
  },
  *TARGET({ cmake }, { names }) {
    for (const name of names) yield targetToChange(cmake, name, (known) => notYetCreated(`TARGET ${known}`));
  },
  *FILE_SET({ cmake }, { names, options }) {
    const target = fileSetTarget(cmake, options);
    for (const name of names) yield fileSetScope(cmake, target, name);
  },
  SOURCE({ cmake }, { names, options }) {
    const { models, files } = sourceScopes(cmake, options, names);
    return models.flatMap(({ sources }) => files.map((file) => sources.add(file)));
  },
  *TEST(project, { names, options }) {
    const { tests } = directoryOption(project.cmake, options.DIRECTORY);
    let missing = '';
    for (const name of names.map((given) => project.cmake.known(given))) {
      const test = tests.get(name) ?? project.missing('test', name);
      if (test) yield test;
      else missing += `  ${name}\n`;
    }
    if (missing) throw new CommandError(`given TEST names that do not exist:\n${missing}`);
  },
  *CACHE(project, request) {
    const { cmake } = project;
    checkCacheProperty(cmake, request);
    for (const name of request.names.map((given) => cmake.known(given))) {
      if (!cmake.cache.has(name)) throw notYetCreated(`CACHE variable ${name}`);
      yield new CacheProperties(project, name);
    }
  },
  INSTALL: (project, { names }) => names.map((name) => project.installedFile(project.cmake.known(name))),
};

function run(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw wrongArgumentCount();
  const scope = parseScope(cmake, args[0], SCOPES);
  const request = parse(cmake, scope, args);
  for (const owner of OWNERS[scope](cmake.state(Project), request)) change(cmake, owner, request);
}

function onUnknown(cmake: Interpreter, args: readonly string[], unknown: string): void {
  const at = args.indexOf('PROPERTY');
  const names = args.slice(1, at < 0 ? undefined : at).filter((word) => !/^APPEND(?:_STRING)?$/.test(word));
  const property = (at < 0 ? undefined : args[at + 1]) ?? unknown;
  const isKnown = (SCOPES as readonly string[]).includes(args[0]);
  for (const scope of isKnown ? [args[0] as Scope] : SCOPES.filter((name) => name !== 'CACHE')) {
    forgetProperties(cmake, scope, isKnown ? names : [unknown], [property], unknown);
  }
}

const CHANGE = '[APPEND|APPEND_STRING] PROPERTY <name:property> [<value>...]';

export const setProperty: Command = carrying({
  signature: [
    `GLOBAL ${CHANGE}`,
    `DIRECTORY [<dir:directory>] ${CHANGE}`,
    `TARGET [<target:target>...] ${CHANGE}`,
    `FILE_SET [<file_set>...] [TARGET <target:target>] ${CHANGE}`,
    `SOURCE [<source:source>...] [DIRECTORY <dir:directory>...] [TARGET_DIRECTORY <target:target>...] ${CHANGE}`,
    `INSTALL [<file>...] ${CHANGE}`,
    `TEST [<test:test>...] [DIRECTORY <dir:directory>] ${CHANGE}`,
    `CACHE [<entry:read>...] ${CHANGE}`,
  ],
  effects: ([scope]) => (scope === 'CACHE' ? ['cache'] : ['project']),
  run,
  onUnknown,
});
