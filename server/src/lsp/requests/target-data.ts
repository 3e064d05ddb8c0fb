import { compileCommands } from '../../features/compile-commands';
import { targets } from '../../features/target-data';
import { COMPILE_COMMANDS, TARGETS } from '../../targets-protocol';
import type { RequestGroup } from './handler';

export const targetDataRequests: RequestGroup = {
  handlers: {
    [TARGETS]: { answer: targets },
    [COMPILE_COMMANDS]: { answer: compileCommands },
  },
  capabilities: {},
};
