import { configurations } from '../../features/configurations';
import { hover } from '../../features/hover';
import { runResults } from '../../features/run-results';
import { scopesAt } from '../../features/scopes';
import { traceAt } from '../../features/trace';
import { valueAt } from '../../features/value-at';
import { CONFIGURATIONS, SCOPES, TRACE, VALUE_AT } from '../../protocol';
import { RUN_RESULTS } from '../../run-protocol';
import { aboutOneLine, atPosition, type RequestGroup } from './handler';

export const valueRequests: RequestGroup = {
  handlers: {
    [VALUE_AT]: aboutOneLine(valueAt),
    [TRACE]: atPosition(traceAt),
    [SCOPES]: aboutOneLine(scopesAt),
    [CONFIGURATIONS]: { answer: configurations },
    [RUN_RESULTS]: { answer: runResults },
    'textDocument/hover': aboutOneLine(hover),
  },
  capabilities: { hoverProvider: true },
};
