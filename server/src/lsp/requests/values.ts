import { configurations } from '../../features/configurations';
import { hover } from '../../features/hover';
import { scopesAt } from '../../features/scopes';
import { traceAt } from '../../features/trace';
import { valueAt } from '../../features/value-at';
import { CONFIGURATIONS, SCOPES, TRACE, VALUE_AT } from '../../protocol';
import { aboutOneLine, atPosition, type RequestGroup } from './handler';

export const valueRequests: RequestGroup = {
  handlers: {
    [VALUE_AT]: aboutOneLine(valueAt),
    [TRACE]: atPosition(traceAt),
    [SCOPES]: aboutOneLine(scopesAt),
    [CONFIGURATIONS]: { answer: configurations },
    'textDocument/hover': aboutOneLine(hover),
  },
  capabilities: { hoverProvider: true },
};
