import type { Commands } from '../../interpreter/command';

export const toolchainCommands: Commands = {};
