/** Which release of CMake brought each command. */
import type { Command, Commands } from '../interpreter/command';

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
  cmake_diagnostic: '4.4',
  discover_tests: '4.4',
};

export function withReleases(given: Commands): Commands {
  const commands = { ...given };
  for (const [name, since] of Object.entries(ADDED_IN)) {
    // A copy would work out each signature.
    if (Object.hasOwn(given, name)) commands[name] = Object.assign(Object.create(given[name]) as Command, { since });
  }
  return commands;
}
