/** The release build stores these lists as data, so that a script can know the names without loading the commands. */
import { buildCommands } from './build';
import { fileCommands } from './files';

export const buildCommandNames: readonly string[] = Object.keys(buildCommands);
export const fileCommandNames: readonly string[] = Object.keys(fileCommands);
