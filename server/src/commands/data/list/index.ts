import { withSubcommands } from '../subcommands';
import { modificationSubcommands } from './modification';
import { readingSubcommands } from './reading';
import { sortSubcommand } from './sort';

export const listCommand = withSubcommands(
  { ...readingSubcommands, ...modificationSubcommands, SORT: sortSubcommand },
  2,
  'must be called with at least two arguments.',
);
