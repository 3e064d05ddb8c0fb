import type { Commands } from '../../interpreter/command';
import { cacheCommands } from './cache';
import { cmakeLanguageCommands } from './cmake-language';
import { diagnosticCommands } from './diagnostic';
import { flowCommands } from './flow';
import { includeCommands } from './include';
import { messageCommands } from './message';
import { parseArgumentsCommands } from './parse-arguments';
import { policyCommands } from './policy';
import { subdirectoryCommands } from './subdirectory';
import { variableCommands } from './variables';
import { watchCommands } from './watch';

export const languageCommands: Commands = {
  ...cacheCommands,
  ...cmakeLanguageCommands,
  ...diagnosticCommands,
  ...flowCommands,
  ...includeCommands,
  ...messageCommands,
  ...parseArgumentsCommands,
  ...policyCommands,
  ...subdirectoryCommands,
  ...variableCommands,
  ...watchCommands,
};
