/** `file(GENERATE)`, as far as configuring goes: its arguments are checked, and left for the generate step. */
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { RecordedList, RecordedSet } from '../../interpreter/recorded';
import { GenerateInputs } from '../../project/generate-inputs';
import type { Subcommands } from '../data/subcommands';
import { NEWLINE_STYLE, newlineOf } from './configure';
import { type Options, parseOptions, requireValues } from './options';
import { invalidPermissions, modeOf, PERMISSIONS } from './permissions';

const KEYWORDS = {
  OUTPUT: 'value',
  INPUT: 'value',
  CONTENT: 'value',
  CONDITION: 'value',
  TARGET: 'value',
  NO_SOURCE_PERMISSIONS: 'flag',
  USE_SOURCE_PERMISSIONS: 'flag',
  FILE_PERMISSIONS: 'items',
  NEWLINE_STYLE: 'value',
} as const;

/** Outputs of any path count, since this only ever excuses a missing file. */
class GeneratedFiles {
  readonly paths: RecordedSet<string>;
  /** The known start and end of each output that has generator expressions or unknown parts. */
  readonly patterns: RecordedList<readonly [start: string, end: string]>;

  constructor(cmake: Interpreter) {
    this.paths = new RecordedSet(cmake);
    this.patterns = new RecordedList(cmake);
  }
}

function noteOutput(cmake: Interpreter, output: string): void {
  const { paths, patterns } = cmake.state(GeneratedFiles);
  const open = output.search(/\$<|[^\0-\xff]/);
  const path = open === 0 ? output : collapsePath(output, cmake.directory.binary);
  if (open < 0) paths.add(path);
  else patterns.push([path.split(/\$<|[^\0-\xff]/, 1)[0], path.split(/>|[^\0-\xff]/).at(-1)!]);
}

/** Whether a `file(GENERATE)` so far may produce the file. `path` is absolute and collapsed. */
export function isGeneratedFile(cmake: Interpreter, path: string): boolean {
  const { paths, patterns } = cmake.state(GeneratedFiles);
  return paths.has(path) || patterns.all().some(([start, end]) => path.startsWith(start) && path.endsWith(end));
}

function checkPermissions(values: Options<typeof KEYWORDS>['values']): void {
  const { NO_SOURCE_PERMISSIONS, USE_SOURCE_PERMISSIONS, FILE_PERMISSIONS, INPUT } = values;
  const both = (first: string, second: string): CommandError =>
    new CommandError(`given both ${first} and ${second}. Only one option allowed.`);
  if (NO_SOURCE_PERMISSIONS && USE_SOURCE_PERMISSIONS) throw both('NO_SOURCE_PERMISSIONS', 'USE_SOURCE_PERMISSIONS');
  if (FILE_PERMISSIONS && NO_SOURCE_PERMISSIONS) throw both('NO_SOURCE_PERMISSIONS', 'FILE_PERMISSIONS');
  if (FILE_PERMISSIONS && USE_SOURCE_PERMISSIONS) throw both('USE_SOURCE_PERMISSIONS', 'FILE_PERMISSIONS');
  if (USE_SOURCE_PERMISSIONS && INPUT === undefined)
    throw new CommandError('given USE_SOURCE_PERMISSIONS without a file INPUT.');
  const invalid = invalidPermissions(FILE_PERMISSIONS ?? []);
  if (invalid.length > 0)
    throw new CommandError(`given invalid permission ${invalid.map((name) => `"${name}"`).join(',')}.`);
}

function generate(cmake: Interpreter, args: readonly string[]): void {
  const options = parseOptions(args.slice(1), KEYWORDS);
  const { OUTPUT, INPUT, CONTENT, CONDITION, TARGET } = options.values;
  if (OUTPUT !== undefined) noteOutput(cmake, OUTPUT);
  if (args.some((word) => cmake.isPartial(word))) return;

  if (args.length < 5) throw new CommandError('Incorrect arguments to GENERATE subcommand.');
  requireValues(options);
  if (options.unknown.length > 0) throw new CommandError('Unknown argument to GENERATE subcommand.');
  const [first, second] = Object.keys(options.values);
  if (first !== 'OUTPUT') throw new CommandError('GENERATE requires OUTPUT as first option.');
  if (INPUT === undefined && CONTENT === undefined)
    throw new CommandError('GENERATE requires INPUT or CONTENT option.');
  if (second !== 'INPUT' && second !== 'CONTENT') throw new CommandError('Unknown argument to GENERATE subcommand.');
  if (CONDITION === '') throw new CommandError('CONDITION of sub-command GENERATE must not be empty if specified.');
  if (TARGET === '') throw new CommandError('TARGET of sub-command GENERATE must not be empty if specified.');
  const newline = newlineOf(args, 'GENERATE ');
  checkPermissions(options.values);
  const { FILE_PERMISSIONS, NO_SOURCE_PERMISSIONS } = options.values;
  cmake.state(GenerateInputs).add({
    kind: 'generated file',
    output: OUTPUT!,
    input: second === 'INPUT' ? INPUT : undefined,
    content: CONTENT ?? '',
    condition: CONDITION,
    target: TARGET,
    mode: FILE_PERMISSIONS ? modeOf(FILE_PERMISSIONS) : NO_SOURCE_PERMISSIONS ? 0o644 : undefined,
    newline,
    policies: cmake.policies.top.states,
  });
}

const OPTIONS = `[CONDITION <expression>] [TARGET <target:target>] [NO_SOURCE_PERMISSIONS|USE_SOURCE_PERMISSIONS] [FILE_PERMISSIONS ${PERMISSIONS}] ${NEWLINE_STYLE}`;

export const generateSubcommands: Subcommands = {
  GENERATE: {
    forms: [
      `OUTPUT <output-file> INPUT <input-file:file> ${OPTIONS}`,
      `OUTPUT <output-file> CONTENT <content> ${OPTIONS}`,
    ],
    run: generate,
    carriesUnknowns: true,
  },
};
