/** The project that a probe has CMake configure, and how its output is read. Texts are in bytes. */
import { policySetting } from '../interpreter/policies';
import { parseCacheFile } from '../project/cache-file';
import {
  type ProbeRequest,
  type ProbeStep,
  quoteArgument,
  type Setting,
  type ToolchainFacts,
} from '../project/toolchain';

const BEGIN = 'cmake-lens: begin';
const END = 'cmake-lens: end';
const SEPARATOR = '<cmake-lens>';
/** The language's information module makes these, from variables that the probe does not see. */
const MADE_LATER = /_FLAGS|_STANDARD_LIBRARIES$|_LAUNCHER$|^CMAKE_(?:BUILD_TYPE|CACHE|NUMBER_OF_MAKEFILES)/;
const BINARY_TOOL = /^CMAKE_(?:AR|RANLIB|LINKER|NM|OBJCOPY|OBJDUMP|STRIP|MT)$/;
const OF_GENERATOR = /^(?:CMAKE_VS_|XCODE_VERSION$|CMAKE_XCODE_(?:BUILD_SYSTEM|PLATFORM_TOOLSET)$)/;

const DUMP = `function(_lens_dump _lens_file)
  get_cmake_property(_lens_names VARIABLES)
  foreach(_lens_name IN LISTS _lens_names)
    if(NOT _lens_name MATCHES "^(_lens_|ARG[CNV])")
      string(APPEND _lens_text "\${_lens_name}${SEPARATOR}\${\${_lens_name}}${SEPARATOR}")
    endif()
  endforeach()
  file(WRITE "\${CMAKE_BINARY_DIR}/\${_lens_file}" "\${_lens_text}")
endfunction()`;

function settingCode({ name, value, type }: Setting): string {
  return `set(${quoteArgument(name)} ${quoteArgument(value)}${type ? ` CACHE ${type} ""` : ''})`;
}

function inputCode({ settings, environment }: ProbeStep): string[] {
  const exports = Object.entries(environment).map(([name, value]) =>
    value ? `set(${quoteArgument(`ENV{${name}}`)} ${quoteArgument(value)})` : `unset(${quoteArgument(`ENV{${name}}`)})`,
  );
  return [...exports, ...settings.map(settingCode)];
}

function mark(text: string): string {
  return `message(STATUS "${text}")\nmessage("${text}")`;
}

/** `project()` would replace the project's own variables before it runs the toolchain file, which reads them. */
function systemCode(system: ProbeStep): string[] {
  const needsProject = system.settings.some(({ name }) => name === 'PROJECT_NAME');
  return [
    ...inputCode(system),
    // vcpkg's toolchain file would otherwise download and build the project's dependencies.
    'set(VCPKG_MANIFEST_INSTALL OFF)',
    ...(needsProject ? ['enable_language(NONE)'] : []),
    'project(Probe NONE)',
  ];
}

export function stubProject({ oldPolicies, steps: [system, ...steps] }: ProbeRequest): string {
  const enable = (step: ProbeStep, index: number): string[] => [
    ...(index === steps.length - 1 ? ['_lens_dump(before)', mark(BEGIN)] : []),
    ...inputCode(step),
    `enable_language(${step.languages.map(quoteArgument).join(' ')})`,
  ];
  return [
    'cmake_minimum_required(VERSION ${CMAKE_VERSION})',
    DUMP,
    ...oldPolicies.map((policy) => policySetting(policy, false)),
    ...systemCode(system),
    ...steps.flatMap(enable),
    mark(END),
    '_lens_dump(after)\n',
  ].join('\n');
}

export function parseDump(text: string): Map<string, string> {
  const fields = text.split(SEPARATOR);
  const variables = new Map<string, string>();
  for (let at = 0; at + 1 < fields.length; at += 2) variables.set(fields[at], fields[at + 1]);
  return variables;
}

function betweenMarks(output: string): string[] {
  const lines = output.split(/\r?\n/);
  const indexOf = (text: string): number => lines.findIndex((line) => line.endsWith(text));
  return lines.slice(indexOf(BEGIN) + 1, indexOf(END));
}

export interface StubResults {
  readonly stdout: string;
  readonly stderr: string;
  readonly cache: string;
  /** The variables before and after the last step, and after it on a second configure step. */
  readonly before: ReadonlyMap<string, string>;
  readonly after: ReadonlyMap<string, string>;
  readonly again: ReadonlyMap<string, string>;
}

export function factsOf(request: ProbeRequest, results: StubResults): Omit<ToolchainFacts, 'folder'> {
  const { stdout, stderr, cache, before, after, again } = results;
  const given = new Set(request.steps.flatMap(({ settings }) => settings.map(({ name }) => name)));
  // Detection completes a compiler or a tool that the toolchain file put in the cache.
  const compilers = request.steps.at(-1)!.languages.map((language) => `CMAKE_${language}_COMPILER`);
  const isCompleted = (name: string): boolean => compilers.includes(name) || BINARY_TOOL.test(name);
  const isNew = (name: string): boolean => !before.has(name) || given.has(name) || isCompleted(name);
  const isTool = (name: string): boolean =>
    !given.has(name) || /^CMAKE_\w+_COMPILER$/.test(name) || BINARY_TOOL.test(name);
  const stubFolder = after.get('CMAKE_HOME_DIRECTORY')!;
  const variables = [...after].filter(([, value]) => !value.includes(stubFolder));
  const entries = [...parseCacheFile('', cache).entries.values()];
  return {
    cache: entries.filter(({ name }) => isNew(name) && isTool(name) && !MADE_LATER.test(name)),
    generatorVariables: Object.fromEntries(variables.filter(([name]) => OF_GENERATOR.test(name))),
    leftovers: Object.fromEntries(variables.filter(([name]) => !before.has(name) && !again.has(name))),
    statusMessages: betweenMarks(stdout).map((line) => line.replace(/^-- /, '')),
    hadWarnings: betweenMarks(stderr).length > 0,
  };
}

/** The gist of CMake's first error, on one line. */
export function firstError(stderr: string): string {
  const [, head = '', body = ''] = /^CMake Error(?:: (.*)|.*)\r?\n((?:(?: .*)?\r?\n)*)/m.exec(stderr) ?? [];
  const [gist] = (head || body || stderr)
    .replace(/\s+/g, ' ')
    .trim()
    .split(/ (?:Tell CMake where|It fails with)/);
  return gist.slice(0, 300).replace(/\.$/, '');
}
