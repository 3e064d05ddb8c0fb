import type { Commands } from '../../interpreter/command';
import { getFilenameComponent } from './get-filename-component';
import { listCommand } from './list';
import { mathCommand } from './math';
import { stringCommand } from './string';

export const dataCommands: Commands = {
  get_filename_component: getFilenameComponent,
  list: listCommand,
  math: mathCommand,
  string: stringCommand,
};
