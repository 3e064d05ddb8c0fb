import type { Commands } from '../../interpreter/command';
import { projectCommands } from './project';
import { checkCommands } from './try-compile';

export const toolchainCommands: Commands = { ...projectCommands, ...checkCommands };
