/**
 * The built-in commands for a run. Half of their code is of no use to most scripts, and loading it would take longer
 * than they run, so it is loaded when one of its commands is first called. The build makes a bundle of each `require`.
 */
import type { Command, Commands } from '../interpreter/command';
import type { Interpreter } from '../interpreter/interpreter';
import { dataCommands } from './data';
import { languageCommands } from './language';
import { getProperty } from './project/properties/get-property';
import { setProperty } from './project/properties/set-property';
import { withReleases } from './releases';

const FILE_COMMANDS = `
  cmake_host_system_information configure_file exec_program execute_process file make_directory remove site_name
  use_mangled_mesa write_file`;

const BUILD_COMMANDS = `
  add_compile_definitions add_compile_options add_custom_command add_custom_target add_definitions add_dependencies
  add_executable add_library add_link_options add_test aux_source_directory build_command build_name cmake_file_api
  cmake_instrumentation cmake_pkg_config create_test_sourcelist define_property discover_tests enable_language
  enable_testing export export_library_dependencies find_file find_library find_package find_path find_program fltk_wrap_ui
  get_cmake_property get_directory_property get_source_file_property get_target_property get_test_property
  include_directories include_external_msproject include_regular_expression install install_files install_programs
  install_targets link_directories link_libraries load_cache load_command output_required_files project qt_wrap_cpp
  qt_wrap_ui remove_definitions set_directory_properties set_source_files_properties set_target_properties
  set_tests_properties source_group subdir_depends subdirs target_compile_definitions target_compile_features
  target_compile_options target_include_directories target_link_directories target_link_libraries target_link_options
  target_precompile_headers target_sources try_compile try_run utility_source variable_requires`;

class OnDemand implements Command {
  private loaded: Command | undefined = undefined;

  constructor(
    private readonly name: string,
    private readonly family: () => Commands,
  ) {}

  private get command(): Command {
    return (this.loaded ??= this.family()[this.name]);
  }

  get signature(): Command['signature'] {
    return this.command.signature;
  }

  get effects(): Command['effects'] {
    return this.command.effects;
  }

  get expandsItself(): Command['expandsItself'] {
    return this.command.expandsItself;
  }

  get projectOnly(): Command['projectOnly'] {
    return this.command.projectOnly;
  }

  get specialize(): Command['specialize'] {
    return this.command.specialize?.bind(this.command);
  }

  run(cmake: Interpreter, args: string[]): void {
    this.command.run(cmake, args);
  }
}

function onDemand(names: string, family: () => Commands): Commands {
  return Object.fromEntries(names.match(/\w+/g)!.map((name) => [name, new OnDemand(name, family)]));
}

export const commandsForRun = withReleases({
  ...languageCommands,
  ...dataCommands,
  get_property: getProperty,
  set_property: setProperty,
  ...onDemand(FILE_COMMANDS, () => (require('./files') as typeof import('./files')).fileCommands),
  ...onDemand(BUILD_COMMANDS, () => (require('./build') as typeof import('./build')).buildCommands),
});
