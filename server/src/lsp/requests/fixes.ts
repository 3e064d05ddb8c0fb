import type { RequestGroup } from './handler';

export const fixRequests: RequestGroup = { handlers: {}, capabilities: {} };
