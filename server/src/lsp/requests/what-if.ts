import { diff } from '../../features/diff';
import { options } from '../../features/what-if/options';
import { DIFF, OPTIONS } from '../../what-if-protocol';
import type { RequestGroup } from './handler';

export const whatIfRequests: RequestGroup = {
  handlers: { [OPTIONS]: { answer: options }, [DIFF]: { answer: diff } },
  capabilities: {},
};
