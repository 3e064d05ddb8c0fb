import type { Commands } from '../../interpreter/command';

export const findCommands: Commands = {};
