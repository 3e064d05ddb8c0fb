import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { configurations } from '../../features/configurations';
import { hover } from '../../features/hover';
import { runResults } from '../../features/run-results';
import { runsAt } from '../../features/runs';
import { scopesAt, scopesOfRun } from '../../features/scopes';
import { traceAt } from '../../features/trace';
import { valueAt } from '../../features/value-at';
import { CONFIGURATIONS, type RunOfLine, RUNS_OF_LINE, SCOPES, TRACE, VALUE_AT } from '../../protocol';
import { RUN_RESULTS } from '../../run-protocol';
import { aboutOneLine, atPosition, type RequestGroup } from './handler';

export const valueRequests: RequestGroup = {
  handlers: {
    [VALUE_AT]: aboutOneLine(valueAt),
    [TRACE]: atPosition(traceAt),
    [SCOPES]: {
      answer: (context, params: RunOfLine | (TextDocumentPositionParams & { run?: undefined })) =>
        params.run ? scopesOfRun(context, params) : scopesAt(context, params.position),
      isAboutOneLine: true,
    },
    [RUNS_OF_LINE]: atPosition(runsAt),
    [CONFIGURATIONS]: { answer: configurations },
    [RUN_RESULTS]: { answer: runResults },
    'textDocument/hover': aboutOneLine(hover),
  },
  capabilities: { hoverProvider: true },
};
