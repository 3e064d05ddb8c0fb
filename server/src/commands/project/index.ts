import type { Commands } from '../../interpreter/command';

export const projectCommands: Commands = {};
