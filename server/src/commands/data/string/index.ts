import { withSubcommands } from '../subcommands';
import { generationSubcommands } from './generation';
import { manipulationSubcommands } from './manipulation';
import { regexSubcommand } from './regex';

export const stringCommand = withSubcommands(
  { ...manipulationSubcommands, REGEX: regexSubcommand, ...generationSubcommands },
  1,
  'must be called with at least one argument.',
);
