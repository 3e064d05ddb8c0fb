import type { RequestGroup } from './handler';

export const editingRequests: RequestGroup = { handlers: {}, capabilities: {} };
