import type { RequestGroup } from './handler';

export const navigationRequests: RequestGroup = { handlers: {}, capabilities: {} };
