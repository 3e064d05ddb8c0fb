/** What we need to know of the arguments of `try_compile()` and `try_run()`. CMake itself checks them. */
import type { Interpreter } from '../../interpreter/interpreter';
import { matchSignature } from '../../interpreter/signature-match';

export type CheckCommand = 'try_compile' | 'try_run';

export interface Check {
  readonly command: CheckCommand;
  readonly args: readonly string[];
  /** The variables for the results. The last says whether it compiled. */
  readonly results: readonly string[];
  readonly isCached: boolean;
  /** The other variables that it writes, and those that it reads. */
  readonly outputs: readonly string[];
  readonly inputs: readonly string[];
  /** Those of `outputs` that get the log of building. */
  readonly logs: readonly string[];
  readonly libraries: readonly string[];
  readonly copiedFile: string | undefined;
  /** The folder that a whole project is built in, and the one that holds its sources. */
  readonly projectFolder: string | undefined;
  readonly projectSource: string | undefined;
  /** What the test program is started with. */
  readonly programArguments: readonly string[];
  readonly workingDirectory: string | undefined;
}

const STANDARDS = ['C', 'CXX', 'OBJC', 'OBJCXX', 'CUDA', 'HIP']
  .map((lang) => `[${lang}_STANDARD <std>] [${lang}_STANDARD_REQUIRED <bool>] [${lang}_EXTENSIONS <bool>]`)
  .join(' ');
const LOGGING = '[LOG_DESCRIPTION <text>] [NO_CACHE] [NO_LOG] [CMAKE_FLAGS <flags>...]';
const BUILDING = `${LOGGING} [COMPILE_DEFINITIONS <defs>...] [LINK_OPTIONS <options>...] [LINK_LIBRARIES <libs:link>...] [LINKER_LANGUAGE <lang>] [COPY_FILE <fileName:output>] [COPY_FILE_ERROR <var:write>] ${STANDARDS}`;
const SOURCES =
  '[SOURCES_TYPE {NORMAL|CXX_MODULE}] [SOURCES <srcfile:file>...] [SOURCE_FROM_CONTENT <name> <content>] [SOURCE_FROM_VAR <name> <var:read>] [SOURCE_FROM_FILE <name> <path:file>]';
const OLD_SOURCES = `<bindir:output> [<srcfile:file>] ${SOURCES}`;
const OUTPUT = '[OUTPUT_VARIABLE <var:write>]';
const RUNNING =
  '[COMPILE_OUTPUT_VARIABLE <var:write>] [RUN_OUTPUT_VARIABLE <var:write>] [RUN_OUTPUT_STDOUT_VARIABLE <var:write>] [RUN_OUTPUT_STDERR_VARIABLE <var:write>] [WORKING_DIRECTORY <dir:output>] [ARGS <args>...]';
const COMPILED = '<compileResultVar:result>';

export const SIGNATURES: Readonly<Record<CheckCommand, readonly string[]>> = {
  try_compile: [
    `${COMPILED} ${SOURCES} ${BUILDING} ${OUTPUT}`,
    `${COMPILED} PROJECT <projectName> SOURCE_DIR <srcdir:directory> [BINARY_DIR <bindir:output>] [TARGET <targetName>] ${LOGGING} ${OUTPUT}`,
    `${COMPILED} ${OLD_SOURCES} ${BUILDING} ${OUTPUT}`,
    `${COMPILED} <bindir:output> <srcdir:directory> <projectName> [<targetName>] ${LOGGING} ${OUTPUT}`,
  ],
  try_run: [
    `<runResultVar:result> ${COMPILED} ${SOURCES} ${BUILDING} ${RUNNING}`,
    `<runResultVar:result> ${COMPILED} ${OLD_SOURCES} ${BUILDING} ${RUNNING} ${OUTPUT}`,
  ],
};

/** Only the names of variables have to be known. */
export function parseCheck(cmake: Interpreter, command: CheckCommand, args: readonly string[]): Check {
  const matched = matchSignature(SIGNATURES[command], args)!.args;
  const withRole = (role: string): string[] => args.filter((_, at) => matched[at].parameter?.role === role);
  const after = (keyword: string): string[] =>
    args.filter((_, at) => !matched[at].isKeyword && matched[at].group?.keywords.includes(keyword));
  const names = (role: string): string[] => withRole(role).map((name) => cmake.known(name));
  return {
    command,
    args,
    results: names('result'),
    isCached: !args.some((argument, at) => argument === 'NO_CACHE' && matched[at].isKeyword),
    outputs: names('write'),
    inputs: withRole('read'),
    logs: [...after('OUTPUT_VARIABLE'), ...after('COMPILE_OUTPUT_VARIABLE')],
    libraries: after('LINK_LIBRARIES'),
    copiedFile: after('COPY_FILE')[0],
    projectFolder: withRole('directory').length > 0 ? withRole('output')[0] : undefined,
    projectSource: withRole('directory')[0],
    programArguments: after('ARGS'),
    workingDirectory: after('WORKING_DIRECTORY')[0],
  };
}
