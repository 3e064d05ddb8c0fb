/** The commands that describe a build, which few scripts use. */
import type { Commands } from '../interpreter/command';
import { findCommands } from './find';
import { projectCommands } from './project';
import { toolchainCommands } from './toolchain';

export const buildCommands: Commands = { ...findCommands, ...projectCommands, ...toolchainCommands };
