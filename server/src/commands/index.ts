/** Every built-in command. */
import type { Command, Commands } from '../interpreter/command';
import { dataCommands } from './data';
import { fileCommands } from './files';
import { findCommands } from './find';
import { languageCommands } from './language';
import { projectCommands } from './project';
import { toolchainCommands } from './toolchain';

/** With an older CMake these do not exist, which projects test with `if(COMMAND)`. */
const ADDED_IN: Readonly<Record<string, string>> = {
  target_compile_features: '3.1',
  target_sources: '3.1',
  continue: '3.2',
  include_guard: '3.10',
  add_compile_definitions: '3.12',
  add_link_options: '3.13',
  target_link_directories: '3.13',
  target_link_options: '3.13',
  target_precompile_headers: '3.16',
  cmake_language: '3.18',
  cmake_path: '3.20',
  block: '3.25',
  endblock: '3.25',
  cmake_file_api: '3.27',
  cmake_pkg_config: '3.31',
  cmake_instrumentation: '4.3',
};

const commands: Record<string, Command> = {
  ...languageCommands,
  ...dataCommands,
  ...fileCommands,
  ...findCommands,
  ...projectCommands,
  ...toolchainCommands,
};
for (const [name, since] of Object.entries(ADDED_IN)) commands[name] = { ...commands[name], since };

export const builtInCommands: Commands = commands;
