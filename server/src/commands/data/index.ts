import type { Commands } from '../../interpreter/command';

export const dataCommands: Commands = {};
