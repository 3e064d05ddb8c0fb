import { withSubcommands } from '../subcommands';
import { modificationSubcommands } from './modification';
import { readingSubcommands } from './reading';
import { sortSubcommand } from './sort';
import { transformSubcommand } from './transform';

export const listCommand = withSubcommands(
  { ...readingSubcommands, ...modificationSubcommands, SORT: sortSubcommand, TRANSFORM: transformSubcommand },
  2,
  'must be called with at least two arguments.',
);
