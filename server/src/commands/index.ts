/** Every built-in command. */
import { buildCommands } from './build';
import { dataCommands } from './data';
import { fileCommands } from './files';
import { languageCommands } from './language';
import { withReleases } from './releases';

export const builtInCommands = withReleases({
  ...languageCommands,
  ...dataCommands,
  ...fileCommands,
  ...buildCommands,
});
