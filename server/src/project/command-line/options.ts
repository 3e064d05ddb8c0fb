/** Reads CMake's command line. All text is in bytes. */
import { upperCase } from '../../interpreter/bytes';
import { isCacheType } from '../../interpreter/cache';
import type { Flags } from '../../interpreter/interpreter';
import { LOG_LEVELS } from '../../interpreter/messages';
import type { TraceOptions } from '../../interpreter/trace';
import type { Definition } from '../session';

/** The options that run a script or change the cache. They apply in the order given. */
export type Step =
  | { readonly kind: 'define'; readonly definition: Definition }
  | { readonly kind: 'remove'; readonly pattern: string }
  | { readonly kind: 'load' | 'script'; readonly path: string };

/** What `-L` and its variants list. */
export interface CacheListing {
  readonly withAdvanced: boolean;
  readonly withHelp: boolean;
}

export interface Options {
  hasScript?: boolean;
  source?: string;
  binary?: string;
  /** Arguments that are no options: a source or build folder, or a script's own arguments. */
  readonly paths: string[];
  readonly steps: Step[];
  readonly flags: Flags & { trace: TraceOptions };
  /** For `dev` and `deprecated`. */
  readonly warnings: Map<string, 'ignore' | 'warn' | 'error'>;
  /** The same options as CMake 4.4 takes them: each without its `-W`, in order. */
  readonly diagnosticOptions: string[];
  /** Something in the preset that only a CMake newer than the interpreter knows. */
  unrecognised?: string;
  /** What CMake says on stdout about the options. */
  readonly announcements: string[];
  /** What a preset adds to the environment. */
  readonly environment: Map<string, string>;
  generator?: string;
  platform?: string;
  toolset?: string;
  traceFile?: string;
  profilingFormat?: string;
  profilingOutput?: string;
  preset?: string;
  presetsFile?: string;
  listsPresets?: boolean;
  fresh?: boolean;
  ignoresUnused?: boolean;
  debugOutput?: boolean;
  listing?: CacheListing;
  /** The cache is loaded, and nothing is configured. */
  viewsOnly?: boolean;
  shows?: 'help' | 'version';
}

export class UsageError {
  constructor(
    readonly text: string,
    readonly pointsToHelp = true,
  ) {}
}

interface Option {
  /** What to say when its value is missing. An option without this takes none. */
  readonly missing?: string;
  readonly announcement?: string;
  apply(options: Options, value: string): unknown;
}

const DEFINITION = /^(?:"([^"]*)"|([^=:]*))(?::([^=]*))?=([^]*)$/;

export function parseDefinition(text: string): Definition {
  const [, quoted, name = quoted, type = 'UNINITIALIZED', given] = DEFINITION.exec(text) ?? [];
  if (given === undefined) {
    throw new UsageError(`Parse error in command line argument: ${text}\n Should be: VAR:type=value\n`);
  }
  // Blanks at the end are dropped, unless they are all there is or single quotes protect them.
  const value = given.replace(/(?<=[^\r\t ])[\r\t ]+$/, '').replace(/^'([^]*)'$/, '$1');
  return { name, type: isCacheType(type) ? type : 'STRING', value };
}

function setWarning({ warnings, diagnosticOptions }: Options, flag: string): void {
  const [, no, error, name] = /^(no-)?(error=)?([^]*)$/.exec(flag)!;
  if (name === '') throw new UsageError('No warning name provided.');
  diagnosticOptions.push(flag);
  const current = warnings.get(name);
  if (!no) warnings.set(name, error || current === 'error' ? 'error' : 'warn');
  else if (!error) warnings.set(name, 'ignore');
  else if (current === 'error') warnings.set(name, 'warn');
}

function logLevel(name: string): Option {
  const invalid = `Invalid level specified for ${name}`;
  return {
    missing: invalid,
    apply({ flags }, value) {
      flags.logLevel = LOG_LEVELS.find((level) => level === upperCase(value));
      if (!flags.logLevel) throw new UsageError(invalid);
    },
  };
}

function tracing(missing: string | undefined, announcement: string, apply: Option['apply']): Option {
  return {
    missing,
    announcement: `Put cmake in trace mode${announcement}.`,
    apply(options, value) {
      options.flags.trace.mode ??= 'plain';
      apply(options, value);
    },
  };
}

function setTraceFormat({ flags }: Options, format: string): void {
  if (format !== 'human' && format !== 'json-v1') {
    throw new UsageError('Invalid format specified for --trace-format. Valid formats are human, json-v1.');
  }
  flags.trace.json = format === 'json-v1';
}

function stored(
  key: 'source' | 'binary' | 'generator' | 'platform' | 'toolset' | 'preset' | 'presetsFile',
  missing: string,
): Option {
  return { missing, apply: (options, value) => (options[key] = value) };
}

function profiling(key: 'profilingFormat' | 'profilingOutput', missing: string): Option {
  return {
    missing,
    apply(options, value) {
      if (value === '') throw new UsageError(missing);
      options[key] = value;
    },
  };
}

function step(missing: string, make: (value: string) => Step): Option {
  return { missing, apply: ({ steps }, value) => steps.push(make(value)) };
}

function defining(missing: string, prefix: string): Option {
  return step(missing, (value) => ({ kind: 'define', definition: parseDefinition(prefix + value) }));
}

function debugFind(key: 'debugFindPackages' | 'debugFindVariables', missing: string, what: string): Option {
  return {
    missing,
    apply({ flags, announcements }, value) {
      const names = value.split(',').filter(Boolean);
      (flags[key] ??= []).push(...names);
      announcements.push(`Running with debug output on for the ${what} ${names.join(' ')}.`);
    },
  };
}

function listing(withAdvanced: boolean, withHelp: boolean): Option {
  return { apply: (options) => (options.listing = { withAdvanced, withHelp }) };
}

const help: Option = { apply: (options) => (options.shows = 'help') };
/** For options that matter only to generation, or that CMake itself ignores. */
const ignored: Option = { apply: () => undefined };

const OPTIONS: Readonly<Record<string, Option>> = {
  '-P': {
    missing: 'No script specified for argument -P',
    apply(options, path) {
      options.hasScript = true;
      options.steps.push({ kind: 'script', path });
    },
  },
  '-S': stored('source', 'No source directory specified for -S'),
  '-B': stored('binary', 'No build directory specified for -B'),
  '-G': stored('generator', 'No generator specified for -G'),
  '-A': stored('platform', 'No platform specified for -A'),
  '-T': stored('toolset', 'No toolset specified for -T'),
  '-D': defining('-D must be followed with VAR=VALUE.', ''),
  '-U': step('-U must be followed with VAR.', (pattern) => ({ kind: 'remove', pattern })),
  '-C': step('-C must be followed by a file name.', (path) => ({ kind: 'load', path })),
  '-W': { missing: '-W must be followed with [no-]<name>.', apply: setWarning },
  '-N': { apply: (options) => (options.viewsOnly = true) },
  '-L': listing(false, false),
  '-LA': listing(true, false),
  '-LH': listing(false, true),
  '-LAH': listing(true, true),
  '--toolchain': defining('No file specified for --toolchain', 'CMAKE_TOOLCHAIN_FILE:FILEPATH='),
  '--install-prefix': defining('No install directory specified for --install-prefix', 'CMAKE_INSTALL_PREFIX:PATH='),
  '--preset': stored('preset', 'No preset specified for --preset'),
  '--presets-file': stored('presetsFile', 'No file specified for --presets-file'),
  '--list-presets': { apply: (options) => (options.listsPresets = true) },
  '--fresh': { apply: (options) => (options.fresh = true) },
  '--log-level': logLevel('--log-level'),
  '--loglevel': logLevel('--loglevel'),
  '--log-context': { apply: ({ flags }) => (flags.logContext = true) },
  '--warn-uninitialized': {
    announcement: 'Warn about uninitialized values.',
    apply({ flags, diagnosticOptions }) {
      flags.warnUninitialized = true;
      diagnosticOptions.push('uninitialized');
    },
  },
  '--check-system-vars': {
    announcement: 'Also check system files when warning about unused and uninitialized variables.',
    apply: ({ flags }) => (flags.checkSystemVariables = true),
  },
  '--no-warn-unused-cli': {
    announcement: 'Not searching for unused variables given on the command line.',
    apply(options) {
      options.ignoresUnused = true;
      options.diagnosticOptions.push('no-unused-cli');
    },
  },
  '--trace': tracing(undefined, '', ({ flags }) => (flags.trace.mode = 'plain')),
  '--trace-expand': tracing(undefined, ', but with variables expanded', ({ flags }) => (flags.trace.mode = 'expand')),
  '--trace-format': tracing(
    'Invalid format specified for --trace-format',
    ' and sets the trace output format',
    setTraceFormat,
  ),
  '--trace-source': tracing(
    'No file specified for --trace-source',
    ', but output only lines of a specified file. Multiple options are allowed',
    ({ flags }, file) => (flags.trace.sources ??= []).push(file.replaceAll('\\', '/')),
  ),
  '--trace-redirect': tracing(
    'No file specified for --trace-redirect',
    ' and redirect trace output to a file instead of stderr',
    (options, file) => {
      options.traceFile = file;
      options.announcements.push(`Trace will be written to ${file}`);
    },
  ),
  '--profiling-format': profiling('profilingFormat', 'No format specified for --profiling-format'),
  '--profiling-output': profiling('profilingOutput', 'No path specified for --profiling-output'),
  '--debug-output': { announcement: 'Running with debug output on.', apply: (options) => (options.debugOutput = true) },
  '--debug-find': {
    announcement: 'Running with debug output on for the `find` commands.',
    apply: ({ flags }) => (flags.debugFind = true),
  },
  '--debug-find-pkg': debugFind(
    'debugFindPackages',
    'Provide a package argument for --debug-find-pkg',
    "'find' commands for package(s)",
  ),
  '--debug-find-var': debugFind(
    'debugFindVariables',
    'Provide a variable argument for --debug-find-var',
    'variable(s)',
  ),
  '--warn-unused-vars': ignored,
  '--compile-no-warning-as-error': ignored,
  '--link-no-warning-as-error': ignored,
  '--version': { apply: (options) => (options.shows = 'version') },
  '--help': help,
  '-h': help,
};

/** An option's name, and the value that is joined to it. */
function divide(argument: string): [name: string, value: string | undefined] {
  if (argument.startsWith('-L')) return [argument, undefined];
  const end = argument.startsWith('--') ? argument.indexOf('=') : 2;
  if (end < 0 || end >= argument.length) return [argument, undefined];
  return [argument.slice(0, end), argument.slice(argument[end] === '=' ? end + 1 : end)];
}

export function emptyOptions(): Options {
  return {
    paths: [],
    steps: [],
    flags: { trace: {} },
    warnings: new Map(),
    diagnosticOptions: [],
    announcements: [],
    environment: new Map(),
  };
}

/** Adds what the arguments say to `options`. Throws `UsageError`. */
export function parseOptions(args: readonly string[], options: Options): void {
  for (let at = 0; at < args.length; at++) {
    const argument = args[at];
    if (argument === '--' && options.hasScript) return;
    if (!argument.startsWith('-')) {
      options.paths.push(argument);
      continue;
    }
    const [name, joined] = divide(argument);
    const option = Object.hasOwn(OPTIONS, name) ? OPTIONS[name] : undefined;
    if (!option || (option.missing === undefined && joined !== undefined)) {
      // What follows a script may be meant for it.
      if (options.hasScript) continue;
      throw new UsageError(`Unknown argument ${argument}`);
    }
    let value = joined;
    if (option.missing !== undefined) {
      if (value === undefined && !args[at + 1]?.startsWith('-')) value = args[++at];
      if (value === undefined) throw new UsageError(option.missing, name !== '-P');
    }
    if (option.announcement) options.announcements.push(option.announcement);
    option.apply(options, value ?? '');
  }
}
