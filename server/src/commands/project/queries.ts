/** The commands that ask for data about the build: `cmake_file_api()` and `cmake_instrumentation()`. */
import type { Command, Commands } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { joinPath } from '../../interpreter/paths';
import { Table } from '../../interpreter/tables';

import { JsonSyntaxFault, readJson } from '../data/json/read';
import { parseOptions, requireOptions, requireValues } from '../files/options';

/** The latest version of each kind of object. */
const OBJECT_VERSIONS = { CODEMODEL: [2, 10], CACHE: [2, 0], CMAKEFILES: [1, 1], TOOLCHAINS: [1, 1] } as const;

function versionFault(cmake: Interpreter, kind: keyof typeof OBJECT_VERSIONS, versions: readonly string[]): string {
  const [major, minor] = kind === 'CODEMODEL' && cmake.isAtLeast('4.4') ? [2, 11] : OBJECT_VERSIONS[kind];
  for (const version of versions) {
    const [wantedMajor, wantedMinor = 0] = version.split('.').map((part) => Number.parseInt(part, 10) || 0);
    if (wantedMajor < 1 || wantedMinor < 0) return `\n  Given a malformed version "${version}" for ${kind}.`;
    if (wantedMajor === major && wantedMinor <= minor) return '';
    if (cmake.newer && wantedMajor >= major) {
      cmake.newer.unrecognised(`version ${version} of ${kind}`);
      return '';
    }
  }
  return `\n  None of the specified ${kind} versions is supported by this version of CMake.`;
}

/** The replies are written at generation, so this only checks the query. */
function fileApi(cmake: Interpreter, [mode, ...rest]: string[]): void {
  if (mode !== 'QUERY') throw new CommandError(`does not recognize sub-command ${mode}`);
  const options = parseOptions(rest, {
    API_VERSION: 'value',
    CODEMODEL: 'items',
    CACHE: 'items',
    CMAKEFILES: 'items',
    TOOLCHAINS: 'items',
  });
  requireValues(options);
  const { values, unknown } = options;
  if (unknown.length > 0) throw new CommandError(`QUERY given unknown argument "${unknown[0]}".`);
  checkVersion('API_VERSION', values.API_VERSION, 'QUERY given', 'QUERY given');
  const kinds = Object.keys(OBJECT_VERSIONS) as Array<keyof typeof OBJECT_VERSIONS>;
  const faults = kinds.map((kind) => (values[kind] ? versionFault(cmake, kind, values[kind]) : '')).join('');
  if (faults) throw new CommandError(`QUERY given invalid arguments:${faults}`);
}

function checkVersion(
  keyword: string,
  given: string | undefined,
  beforeMalformed: string,
  beforeUnsupported: string,
): void {
  const version = given ?? '';
  if (/\D/.test(version)) throw new CommandError(`${beforeMalformed} non-integer ${keyword}.`);
  if (Number(version) === 1) return;
  throw new CommandError(
    `${beforeUnsupported} unsupported ${keyword} "${version}" (the only currently supported version is 1).`,
  );
}

const CHOICES = {
  OPTIONS: 'staticSystemInformation|dynamicSystemInformation|cdashSubmit|cdashVerbose|trace',
  HOOKS: 'postGenerate|preBuild|postBuild|preCMakeBuild|postCMakeBuild|postCMakeInstall|postCMakeWorkflow|postCTest',
};

/** The query files that were written. */
class InstrumentationQueries extends Table {}

function checkContent(content: readonly string[]): void {
  if (content.length !== 3) throw new CommandError('CUSTOM_CONTENT expected 3 arguments');
  const [, type, text] = content;
  if (!['STRING', 'BOOL', 'LIST', 'JSON'].includes(type)) {
    throw new CommandError(`got an invalid type for CUSTOM_CONTENT: ${type}`);
  }
  try {
    if (type === 'JSON') readJson(text);
  } catch (error) {
    throw error instanceof JsonSyntaxFault
      ? new CommandError(`failed to parse custom content as JSON: ${text}`)
      : error;
  }
}

const OPTIONS_SINCE_4_4 = ['captureOutput', 'compileTrace'];

/** An array in a query file, laid out as CMake does. */
function member(name: string, items: readonly string[]): string {
  const lines = items.map((item) => `\t\t${JSON.stringify(item)}`).join(',\n');
  return `\t"${name}" : ${items.length > 0 ? `\n\t[\n${lines}\n\t]` : '[]'},\n`;
}

function instrumentation(cmake: Interpreter, args: string[]): void {
  const values = requireOptions(args, {
    API_VERSION: 'value',
    DATA_VERSION: 'value',
    HOOKS: 'items',
    OPTIONS: 'items',
    CALLBACK: 'lists',
    CUSTOM_CONTENT: 'lists',
  });
  for (const keyword of ['API_VERSION', 'DATA_VERSION'] as const) {
    if (keyword === 'DATA_VERSION' && cmake.isAtLeast('4.4') && /^1\.[01]$/.test(values[keyword] ?? '')) continue;
    checkVersion(keyword, values[keyword], 'given a', 'given an');
  }
  const chosen = (keyword: keyof typeof CHOICES): string[] => {
    const choices = CHOICES[keyword].split('|');
    if (keyword === 'OPTIONS' && cmake.isAtLeast('4.4')) choices.push(...OPTIONS_SINCE_4_4);
    const wrong = values[keyword]?.find((word) => !choices.includes(word));
    if (wrong !== undefined) throw new CommandError(`given invalid argument to ${keyword} "${wrong}"`);
    return choices.filter((word) => values[keyword]?.includes(word));
  };
  const [chosenOptions, hooks] = [chosen('OPTIONS'), chosen('HOOKS')];
  const callbacks = (values.CALLBACK ?? []).map((command) => command.join(' '));
  const members = [member('callbacks', callbacks), member('hooks', hooks), member('options', chosenOptions)];
  values.CUSTOM_CONTENT?.forEach(checkContent);
  const written = cmake.state(InstrumentationQueries);
  const name = `query-${written.keys().length}.json`;
  const folder = joinPath(cmake.topDirectory.binary, '.cmake/instrumentation/v1/query/generated');
  written.put(name, '');
  cmake.host.makeDirectory(folder);
  cmake.host.writeFile(joinPath(folder, name), `{\n${members.join('')}\t"version" : 1\n}\n`);
}

function queryCommand(signature: string, run: Command['run']): Command {
  return {
    signature: [signature],
    effects: ['project', 'files', 'own state'],
    projectOnly: true,
    run(cmake, args) {
      if (args.length === 0) throw new CommandError('must be called with arguments.');
      run(cmake, args);
    },
  };
}

export const queryCommands: Commands = {
  cmake_file_api: queryCommand(
    'QUERY API_VERSION <version> [CODEMODEL <version>...] [CACHE <version>...] [CMAKEFILES <version>...] [TOOLCHAINS <version>...]',
    fileApi,
  ),
  cmake_instrumentation: queryCommand(
    `API_VERSION <version> DATA_VERSION <version> [HOOKS {${CHOICES.HOOKS}}...] [OPTIONS {${CHOICES.OPTIONS}|${OPTIONS_SINCE_4_4.join('|')}}...] [CALLBACK <callback>...] [CUSTOM_CONTENT <name> {STRING|BOOL|LIST|JSON} <content>]`,
    instrumentation,
  ),
};
