import type { Commands } from '../../interpreter/command';
import { messageCommands } from './message';
import { variableCommands } from './variables';

export const languageCommands: Commands = { ...messageCommands, ...variableCommands };
