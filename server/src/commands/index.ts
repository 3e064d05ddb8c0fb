/** Every built-in command. */
import type { Commands } from '../interpreter/command';
import { messageCommands } from './message';
import { variableCommands } from './variables';

export const builtInCommands: Commands = {
  ...messageCommands,
  ...variableCommands,
};
