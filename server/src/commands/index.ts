/** Every built-in command. */
import type { Commands } from '../interpreter/command';
import { dataCommands } from './data';
import { fileCommands } from './files';
import { findCommands } from './find';
import { languageCommands } from './language';
import { projectCommands } from './project';
import { toolchainCommands } from './toolchain';

export const builtInCommands: Commands = {
  ...languageCommands,
  ...dataCommands,
  ...fileCommands,
  ...findCommands,
  ...projectCommands,
  ...toolchainCommands,
};
