/** `get_property()`. */
import type { Command } from '../../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Alias, Project, type Target } from '../../../project/model';
import { CacheProperties } from '../../../project/model/global-properties';
import { lift, type Raw } from '../../../project/model/unknowns';
import { directoryOption, sourceScopes } from '../lookup';
import {
  directoryScope,
  fileSetScope,
  fileSetTarget,
  invalidArgument,
  isOption,
  noPropertyName,
  notYetCreated,
  type Option,
  type Options,
  parseScope,
} from './scopes';

const SCOPES = ['GLOBAL', 'DIRECTORY', 'TARGET', 'FILE_SET', 'SOURCE', 'TEST', 'VARIABLE', 'CACHE', 'INSTALL'] as const;
type Scope = (typeof SCOPES)[number];
const QUESTIONS = ['SET', 'DEFINED', 'BRIEF_DOCS', 'FULL_DOCS'];

interface Request {
  name: string;
  options: Options;
  property: string;
  question: string | undefined;
}

function parse(cmake: Interpreter, scope: Scope, args: readonly string[]): Request {
  const request: Request = { name: '', options: {}, property: '', question: undefined };
  let next: 'name' | 'property' | Option | undefined = 'name';
  for (let at = 2; at < args.length; at++) {
    const word = args[at];
    if (word === 'PROPERTY') next = 'property';
    else if (QUESTIONS.includes(word)) [request.question, next] = [word, undefined];
    else if (next === undefined) {
      if (!isOption(cmake, scope, word)) throw invalidArgument(word);
      request.options[(next = word)] ??= [];
    } else {
      if (next === 'name' || next === 'property') request[next] = word;
      else request.options[next]!.push(word);
      next = undefined;
    }
  }
  if (!request.property) throw noPropertyName();
  return request;
}

/** An alias has two properties of its own, and shows its target's for the rest. */
export function targetProperty(found: Target | Alias, property: string): Raw {
  if (!(found instanceof Alias)) return found.get(property);
  if (property === 'ALIASED_TARGET') return found.target.name;
  if (property === 'ALIAS_GLOBAL') return found.global ? 'TRUE' : 'FALSE';
  return found.target.get(property);
}

function required(scope: Scope, name: string): string {
  if (name === '') throw new CommandError(`not given name for ${scope} scope.`);
  return name;
}

function refuseName(scope: Scope, name: string): void {
  if (name !== '') throw new CommandError(`given name for ${scope} scope.`);
}

const READERS: Record<Scope, (project: Project, request: Request) => Raw> = {
  GLOBAL({ global }, { name, property }) {
    refuseName('GLOBAL', name);
    return global.get(property);
  },
  DIRECTORY: ({ cmake }, { name, property }) => directoryScope(cmake, name).get(property),
  TARGET(project, { name, property }) {
    const found = project.findName(required('TARGET', name));
    if (!found) throw notYetCreated(`TARGET ${name}`);
    return targetProperty(found, property);
  },
  FILE_SET({ cmake }, { name, options, property }) {
    const target = fileSetTarget(cmake, options);
    return fileSetScope(cmake, target, required('FILE_SET', name)).get(property);
  },
  SOURCE({ cmake }, { name, options, property }) {
    const { models, files } = sourceScopes(cmake, options, [name]);
    required('SOURCE', name);
    return models[0].sources.add(files[0]).get(property);
  },
  TEST(project, { name, options, property }) {
    const { tests } = directoryOption(project.cmake, options.DIRECTORY);
    const test = tests.get(required('TEST', name)) ?? project.missing('test', name);
    if (!test) throw new CommandError(`given TEST name that does not exist: ${name}`);
    return test.get(property);
  },
  VARIABLE({ cmake }, { name, property }) {
    refuseName('VARIABLE', name);
    return cmake.getRaw(property);
  },
  CACHE: (project, { name, property }) =>
    project.cmake.cache.has(required('CACHE', name)) ? new CacheProperties(project, name).get(property) : undefined,
  INSTALL: (project, { name, property }) => project.installedFile(required('INSTALL', name)).get(property),
};

function answer(project: Project, scope: Scope, request: Request): Raw {
  const { question, property } = request;
  if (question === undefined) return READERS[scope](project, request);
  if (question === 'SET') {
    const value = READERS[scope](project, request);
    return lift(project.cmake, () => (project.cmake.isDefined(value) ? '1' : '0'));
  }
  const definition = project.definitions.find(scope, property) ?? project.missing('property definition', property);
  if (question === 'DEFINED') return definition ? '1' : '0';
  return (question === 'BRIEF_DOCS' ? definition?.briefDocs : definition?.fullDocs) || 'NOTFOUND';
}

function run(cmake: Interpreter, args: string[]): void {
  if (args.length < 3) throw wrongArgumentCount();
  const scope = parseScope(cmake, args[1], SCOPES);
  cmake.set(args[0], answer(cmake.state(Project), scope, parse(cmake, scope, args)));
}

const QUERY = `PROPERTY <name:property> [${QUESTIONS.join('|')}]`;

export const getProperty: Command = {
  signature: [
    `<variable:write> GLOBAL ${QUERY}`,
    `<variable:write> DIRECTORY [<dir:directory>] ${QUERY}`,
    `<variable:write> TARGET <target:target> ${QUERY}`,
    `<variable:write> FILE_SET <file_set> TARGET <target:target> ${QUERY}`,
    `<variable:write> SOURCE <source:source> [DIRECTORY <dir:directory>] [TARGET_DIRECTORY <target:target>] ${QUERY}`,
    `<variable:write> INSTALL <file> ${QUERY}`,
    `<variable:write> TEST <test:test> [DIRECTORY <dir:directory>] ${QUERY}`,
    `<variable:write> CACHE <entry:read> ${QUERY}`,
    `<variable:write> VARIABLE PROPERTY <name:read> [${QUESTIONS.join('|')}]`,
  ],
  effects: ['project', 'cache'],
  run,
};
