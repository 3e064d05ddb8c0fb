import type { Commands } from '../../interpreter/command';
import { itemCommand } from './item/command';
import { FILE, PATH } from './item/header';
import { LIBRARY } from './item/library';
import { PROGRAM } from './item/program';
import { findPackageCommand } from './package/command';
import { pkgConfigCommand } from './pkg-config/command';

export const findCommands: Commands = {
  cmake_pkg_config: pkgConfigCommand,
  find_file: itemCommand(FILE),
  find_library: itemCommand(LIBRARY),
  find_package: findPackageCommand,
  find_path: itemCommand(PATH),
  find_program: itemCommand(PROGRAM),
};
