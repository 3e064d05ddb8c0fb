/** The subcommands of `file()` for archives and binaries, which the installed CMake carries out. */
import type { Interpreter } from '../../interpreter/interpreter';
import type { Handler, Subcommands } from '../data/subcommands';
import { delegate } from './delegate';
import { inBinary } from './locations';

const handOver: Handler = (cmake, args) => delegate(cmake, 'file', args);
const handOverArchive: Handler = (cmake, args) => delegate(cmake, 'file', args, { policies: [213], isFatal: true });

/** The installed CMake runs a script, whose current binary directory is not ours. */
function extractArchive(cmake: Interpreter, args: readonly string[]): void {
  const placed = args.map((word, at) => (args[at - 1] === 'DESTINATION' ? inBinary(cmake, word) : word));
  handOverArchive(
    cmake,
    args.includes('DESTINATION') ? placed : placed.toSpliced(1, 0, 'DESTINATION', cmake.directory.binary),
  );
}

function getRuntimeDependencies(cmake: Interpreter, args: readonly string[]): void {
  if (cmake.mode === 'project') {
    cmake.report(
      'dev-warning',
      'You have used file(GET_RUNTIME_DEPENDENCIES) in project mode. This is probably not what you intended to do. ' +
        'Instead, please consider using it in an install(CODE) or install(SCRIPT) command. For example:\n' +
        '  install(CODE [[\n    file(GET_RUNTIME_DEPENDENCIES\n      # ...\n      )\n    ]])',
    );
  }
  const settings = ['PLATFORM', 'TOOL', 'COMMAND'].map((name) => `CMAKE_GET_RUNTIME_DEPENDENCIES_${name}`);
  delegate(cmake, 'file', args, { variables: ['CMAKE_OBJDUMP', ...settings], policies: [207], isFatal: true });
}

const FILTERS = ['PRE_INCLUDE', 'PRE_EXCLUDE', 'POST_INCLUDE', 'POST_EXCLUDE'].map(
  (name) => `[${name}_REGEXES <regex>...]`,
);

export const nativeSubcommands: Subcommands = {
  ARCHIVE_CREATE: {
    forms: [
      '[OUTPUT <archive:output>] [PATHS <path>...] [FORMAT {7zip|gnutar|pax|paxr|raw|zip}] ' +
        '[COMPRESSION {None|BZip2|Deflate|GZip|LZMA|LZMA2|PPMd|XZ|Zstd}] [COMPRESSION_LEVEL <level>] [MTIME <mtime>] ' +
        '[ENCODING <encoding>] [THREADS <number>] [WORKING_DIRECTORY <dir:directory>] [VERBOSE]',
    ],
    run: handOverArchive,
  },
  ARCHIVE_EXTRACT: {
    forms: [
      '[INPUT <archive:file>] [DESTINATION <dir:directory>] [ENCODING <encoding>] [PATTERNS <pattern>...] [LIST_ONLY] [VERBOSE] [TOUCH]',
    ],
    run: extractArchive,
  },
  GET_RUNTIME_DEPENDENCIES: {
    forms: [
      '[RESOLVED_DEPENDENCIES_VAR <deps-var:write>] [UNRESOLVED_DEPENDENCIES_VAR <unresolved-var:write>] ' +
        '[CONFLICTING_DEPENDENCIES_PREFIX <prefix>] [EXECUTABLES <file:file>...] [LIBRARIES <file:file>...] ' +
        '[MODULES <file:file>...] [DIRECTORIES <dir:directory>...] [BUNDLE_EXECUTABLE <file:file>] ' +
        `${FILTERS.join(' ')} [POST_INCLUDE_FILES <file>...] [POST_EXCLUDE_FILES <file>...] -> <prefix>_*`,
    ],
    run: getRuntimeDependencies,
  },
  // These are undocumented: CMake's modules and generated installation scripts use them.
  READ_ELF: {
    forms: ['<file:file> [RPATH <variable:write>] [RUNPATH <variable:write>] [CAPTURE_ERROR <variable:write>]'],
    run: handOver,
  },
  READ_MACHO: {
    forms: ['<file:file> [ARCHITECTURES <variable:write>] [CAPTURE_ERROR <variable:write>]'],
    run: handOver,
  },
  RPATH_CHANGE: {
    forms: ['[FILE <file:file>] [OLD_RPATH <rpath>] [NEW_RPATH <rpath>] [INSTALL_REMOVE_ENVIRONMENT_RPATH]'],
    run: handOver,
  },
  RPATH_CHECK: { forms: ['[FILE <file:file>] [RPATH <rpath>]'], run: handOver },
  RPATH_REMOVE: { forms: ['[FILE <file:file>]'], run: handOver },
  RPATH_SET: { forms: ['[FILE <file:file>] [NEW_RPATH <rpath>]'], run: handOver },
};
