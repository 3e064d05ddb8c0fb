/** The commands that work with files, programs and the machine. */
import type { Commands } from '../../interpreter/command';
import { configureFileCommand } from './configure';
import { deprecatedCommands } from './deprecated';
import { executeProcessCommand } from './execute-process';
import { fileCommand } from './file';
import { systemCommands } from './system/information';

export const fileCommands: Commands = {
  file: fileCommand,
  configure_file: configureFileCommand,
  execute_process: executeProcessCommand,
  ...systemCommands,
  ...deprecatedCommands,
};
