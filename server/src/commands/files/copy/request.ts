/** The arguments of `file(COPY)` and `file(INSTALL)`. */
import { lowerCase } from '../../../interpreter/bytes';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { toForwardSlashes } from '../../../interpreter/paths';
import { compileRegex } from '../../../interpreter/regex';
import { compileGlob, globSource, ignoresCase } from '../glob';
import { inBinary, inSource } from '../locations';
import { invalidPermissions, modeOf } from '../permissions';

export interface Rule {
  matches(path: string): boolean;
  excludes: boolean;
  mode: number;
}

export class CopyRequest {
  readonly files: string[] = [];
  readonly rules: Rule[] = [];
  readonly flags = new Set<string>();
  destination = '';
  filesFrom: string | undefined;
  fileMode: number | undefined;
  directoryMode: number | undefined;
  usesSourceModes: boolean;
  type = 'FILE';
  rename: string | undefined;

  constructor(readonly subcommand: string) {
    this.usesSourceModes = subcommand === 'COPY';
  }

  error(text: string): CommandError {
    return new CommandError(`${this.subcommand} ${text}`);
  }

  permission(name: string): number {
    if (invalidPermissions([name]).length > 0) throw this.error(`given invalid permission "${name}".`);
    return modeOf([name]);
  }
}

type Taker = (request: CopyRequest, value: string, cmake: Interpreter) => void;

interface Keyword {
  /** Where it may stand, in relation to the first PATTERN or REGEX. */
  readonly place?: 'before' | 'after';
  readonly open?: (request: CopyRequest) => void;
  readonly take?: Taker;
  readonly repeats?: boolean;
}

const takeFile: Taker = (request, value) => request.files.push(value);
const takeFileMode: Taker = (request, value) => (request.fileMode! |= request.permission(value));
const FILE_PERMISSIONS: Keyword = {
  place: 'before',
  open: (request) => (request.fileMode ??= 0),
  take: takeFileMode,
  repeats: true,
};
const DIRECTORY_PERMISSIONS: Keyword = {
  place: 'before',
  open: (request) => (request.directoryMode ??= 0),
  take: (request, value) => (request.directoryMode! |= request.permission(value)),
  repeats: true,
};

const takePattern: Taker = (request, value, cmake) => {
  const pattern = compileGlob(cmake, `/${globSource(value)}$`);
  request.rules.push({ matches: (path) => pattern.test(path), excludes: false, mode: 0 });
};

const takeRegex: Taker = (request, value, cmake) => {
  const regex = compileRegex(value, cmake);
  if (!regex) throw new CommandError(`could not compile REGEX "${value}".`);
  const matches = (path: string): boolean => regex.exec(ignoresCase(cmake) ? lowerCase(path) : path) !== null;
  request.rules.push({ matches, excludes: false, mode: 0 });
};

const COPY_KEYWORDS: Readonly<Record<string, Keyword>> = {
  DESTINATION: {
    place: 'before',
    take: (request, value, cmake) => (request.destination = value && inBinary(cmake, value)),
  },
  FILES_FROM_DIR: {
    place: 'before',
    take: (request, value, cmake) => (request.filesFrom = toForwardSlashes(inSource(cmake, value))),
  },
  PATTERN: { take: takePattern },
  REGEX: { take: takeRegex },
  FOLLOW_SYMLINK_CHAIN: {},
  EXCLUDE: { place: 'after', open: (request) => (request.rules.at(-1)!.excludes = true) },
  PERMISSIONS: {
    place: 'after',
    take: (request, value) => (request.rules.at(-1)!.mode |= request.permission(value)),
    repeats: true,
  },
  FILE_PERMISSIONS,
  DIRECTORY_PERMISSIONS,
  USE_SOURCE_PERMISSIONS: { place: 'before', open: (request) => (request.usesSourceModes = true) },
  NO_SOURCE_PERMISSIONS: { place: 'before', open: (request) => (request.usesSourceModes = false) },
  FILES_MATCHING: { place: 'before' },
};

const TYPES = ['EXECUTABLE', 'FILE', 'PROGRAM', 'STATIC_LIBRARY', 'SHARED_LIBRARY', 'MODULE', 'DIRECTORY'];

const takeType: Taker = (request, value) => {
  if (!TYPES.includes(value)) throw new CommandError(`Option TYPE given unknown value "${value}".`);
  request.type = value;
};

function retired(name: string): Keyword {
  const advice =
    'This script was generated with an older version of CMake.  Re-run this cmake version on your build tree.';
  return {
    open(request) {
      throw request.error(`called with old-style ${name} argument.  ${advice}`);
    },
  };
}

/** These are undocumented: generated installation scripts use them. */
const INSTALL_KEYWORDS: Readonly<Record<string, Keyword>> = {
  TYPE: { place: 'before', take: takeType },
  FILES: { place: 'before', take: takeFile, repeats: true },
  RENAME: { place: 'before', take: (request, value) => (request.rename = value) },
  OPTIONAL: { place: 'before' },
  MESSAGE_ALWAYS: { place: 'before' },
  MESSAGE_LAZY: { place: 'before' },
  MESSAGE_NEVER: { place: 'before' },
  DIR_PERMISSIONS: DIRECTORY_PERMISSIONS,
  COMPONENTS: retired('COMPONENTS'),
  CONFIGURATIONS: retired('CONFIGURATIONS'),
  PROPERTIES: retired('PROPERTIES'),
};

function keywordOf(request: CopyRequest, word: string): Keyword | undefined {
  if (request.subcommand === 'INSTALL') {
    if (word === 'PERMISSIONS' && request.rules.length === 0) return FILE_PERMISSIONS;
    if (Object.hasOwn(INSTALL_KEYWORDS, word)) return INSTALL_KEYWORDS[word];
  }
  return Object.hasOwn(COPY_KEYWORDS, word) ? COPY_KEYWORDS[word] : undefined;
}

export function parseCopyRequest(cmake: Interpreter, [subcommand, ...args]: readonly string[]): CopyRequest {
  const request = new CopyRequest(subcommand);
  let current: Keyword = { take: takeFile, repeats: true };
  for (const word of args) {
    const keyword = keywordOf(request, word);
    if (keyword) {
      const place = request.rules.length > 0 ? 'after' : 'before';
      if ((keyword.place ?? place) !== place)
        throw new CommandError(`option ${word} may not appear ${place} PATTERN or REGEX.`);
      request.flags.add(word);
      (current = keyword).open?.(request);
    } else if (current.take) {
      current.take(request, word, cmake);
      if (!current.repeats) current = {};
    } else throw new CommandError(`called with unknown argument "${word}".`);
  }
  if (request.destination === '') throw request.error('given no DESTINATION');
  return request;
}
