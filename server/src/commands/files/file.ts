/** `file()`. */
import { type Command, type Effect, effectsOf } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { type Subcommands, withSubcommands } from '../data/subcommands';
import { configureSubcommands } from './configure';
import { copySubcommands } from './copy';
import { generateSubcommands } from './generate';
import { globSubcommands } from './glob-command';
import { inBinary, inSource, inWorkingDirectory } from './locations';
import { lockSubcommands } from './lock';
import { moveSubcommands } from './move';
import { nativeSubcommands } from './native';
import { pathSubcommands } from './paths';
import { readSubcommands } from './read';
import { stringsSubcommands } from './strings';
import { transferSubcommands } from './transfer';
import { writeSubcommands } from './write';

function having(effects: readonly Effect[], table: Subcommands): Subcommands {
  return Object.fromEntries(Object.entries(table).map(([name, subcommand]) => [name, { ...subcommand, effects }]));
}

const subcommands = {
  ...readSubcommands,
  ...stringsSubcommands,
  ...writeSubcommands,
  ...having(['own state'], generateSubcommands),
  ...configureSubcommands,
  ...globSubcommands,
  ...moveSubcommands,
  ...having(['output'], copySubcommands),
  ...pathSubcommands,
  ...having(['programs', 'output'], transferSubcommands),
  ...having(['programs', 'own state'], lockSubcommands),
  ...having(['programs', 'output'], nativeSubcommands),
};

/** Where a subcommand puts something that may be a whole directory. */
function destinationOf(cmake: Interpreter, args: readonly string[]): string | undefined {
  if (args[0] === 'CREATE_LINK') return inWorkingDirectory(cmake, args[2] ?? '');
  if (args[0] === 'RENAME') return args[2] && inSource(cmake, args[2]);
  if (!['COPY', 'INSTALL', 'ARCHIVE_EXTRACT'].includes(args[0])) return undefined;
  const keyword = args.indexOf('DESTINATION');
  return inBinary(cmake, keyword < 0 ? '.' : (args[keyword + 1] ?? '.'));
}

function onUnknown(cmake: Interpreter, args: readonly string[], unknown: string): void {
  const destination = destinationOf(cmake, args);
  if (destination && !cmake.isPartial(destination)) cmake.host.mayHaveCreated?.(destination, unknown);
}

const general = withSubcommands(subcommands, 1, 'given no arguments, but it requires at least a sub-command.');

export const fileCommand: Command = {
  get signature() {
    return general.signature;
  },
  effects: (args) => ['files', 'project', 'environment', ...effectsOf(general, args)],
  run(cmake, args) {
    if (args.length < 2 && !cmake.isAtLeast('3.30'))
      throw new CommandError('must be called with at least two arguments.');
    general.run(cmake, args);
  },
  specialize: (call) => (call.args.length < 2 ? undefined : general.specialize!(call)),
  carriesUnknowns: general.carriesUnknowns,
  onUnknown,
};
