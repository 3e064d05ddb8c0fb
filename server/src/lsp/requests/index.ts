import type { ServerCapabilities } from 'vscode-languageserver';
import { editingRequests } from './editing';
import { fixRequests } from './fixes';
import type { RequestGroup } from './handler';
import { navigationRequests } from './navigation';
import { templateRequests } from './templates';
import { targetDataRequests } from './target-data';
import { targetViewRequests } from './target-views';
import { valueRequests } from './values';
import { whatIfRequests } from './what-if';

const GROUPS = [
  valueRequests,
  editingRequests,
  navigationRequests,
  fixRequests,
  templateRequests,
  targetDataRequests,
  targetViewRequests,
  whatIfRequests,
];

export const REQUESTS: RequestGroup['handlers'] = Object.assign({}, ...GROUPS.map(({ handlers }) => handlers));
export const CAPABILITIES: ServerCapabilities = Object.assign({}, ...GROUPS.map(({ capabilities }) => capabilities));
