import type { Commands } from '../../interpreter/command';
import { projectCommands } from './project';

export const toolchainCommands: Commands = { ...projectCommands };
