import { withSubcommands } from '../subcommands';
import { changeSubcommands } from './changes';
import { querySubcommands } from './queries';

export const pathCommand = withSubcommands(
  { ...querySubcommands, ...changeSubcommands },
  2,
  'must be called with at least two arguments.',
);
