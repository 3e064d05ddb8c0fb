import type { DebugProtocol } from '@vscode/debugprotocol';
import { ERRORS, WARNINGS } from './breakpoint-table';

export const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsFunctionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsLogPoints: true,
  supportsStepBack: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsExceptionInfoRequest: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['{'],
  supportsDelayedStackTraceLoading: true,
  exceptionBreakpointFilters: [
    { filter: ERRORS, label: 'CMake Errors', default: true },
    { filter: WARNINGS, label: 'CMake Warnings', default: false },
  ],
};
