/** The commands that work with files, programs and the machine. */
import type { Commands } from '../../interpreter/command';
import { configureFileCommand } from './configure';
import { executeProcessCommand } from './execute-process';
import { fileCommand } from './file';

export const fileCommands: Commands = {
  file: fileCommand,
  configure_file: configureFileCommand,
  execute_process: executeProcessCommand,
};
