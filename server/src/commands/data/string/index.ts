import { jsonSubcommand } from '../json';
import { withSubcommands } from '../subcommands';
import { generationSubcommands } from './generation';
import { manipulationSubcommands } from './manipulation';
import { randomSubcommand } from './random';
import { regexSubcommand } from './regex';

export const stringCommand = withSubcommands(
  {
    ...manipulationSubcommands,
    REGEX: regexSubcommand,
    ...generationSubcommands,
    RANDOM: randomSubcommand,
    JSON: jsonSubcommand,
  },
  1,
  'must be called with at least one argument.',
);
