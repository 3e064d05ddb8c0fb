import type { Commands } from '../../interpreter/command';

export const fileCommands: Commands = {};
