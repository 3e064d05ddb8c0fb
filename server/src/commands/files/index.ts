/** The commands that work with files, programs and the machine. */
import type { Commands } from '../../interpreter/command';
import { withSubcommands } from '../data/subcommands';
import { configureFileCommand, configureSubcommands } from './configure';
import { executeProcessCommand } from './execute-process';
import { globSubcommands } from './glob-command';
import { pathSubcommands } from './paths';
import { readSubcommands } from './read';
import { stringsSubcommands } from './strings';
import { writeSubcommands } from './write';

export const fileCommands: Commands = {
  file: withSubcommands(
    {
      ...readSubcommands,
      ...stringsSubcommands,
      ...writeSubcommands,
      ...configureSubcommands,
      ...globSubcommands,
      ...pathSubcommands,
    },
    2,
    'must be called with at least two arguments.',
  ),
  configure_file: configureFileCommand,
  execute_process: executeProcessCommand,
};
