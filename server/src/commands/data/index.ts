import type { Commands } from '../../interpreter/command';
import { getFilenameComponent } from './get-filename-component';
import { listCommand } from './list';
import { mathCommand } from './math';
import { pathCommand } from './path';
import { separateArguments } from './separate-arguments';
import { stringCommand } from './string';

export const dataCommands: Commands = {
  cmake_path: pathCommand,
  separate_arguments: separateArguments,
  get_filename_component: getFilenameComponent,
  list: listCommand,
  math: mathCommand,
  string: stringCommand,
};
