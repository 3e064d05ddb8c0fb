import type { Range } from 'vscode-languageserver';
import { completion } from '../../features/completion';
import { inactiveRegions } from '../../features/inactive-regions';
import { inlayHints } from '../../features/inlay-hints';
import { semanticTokens, TOKEN_LEGEND } from '../../features/semantic-tokens';
import { signatureHelp } from '../../features/signature-help';
import { INACTIVE_REGIONS } from '../../protocol';
import { aboutOneLine, atPosition, type RequestGroup } from './handler';

export const editingRequests: RequestGroup = {
  handlers: {
    'textDocument/completion': { ...aboutOneLine(completion), cannotWait: true },
    'textDocument/signatureHelp': { ...atPosition(signatureHelp), cannotWait: true },
    'textDocument/semanticTokens/full': { answer: (context) => semanticTokens(context), cannotWait: true },
    'textDocument/inlayHint': { answer: (context, { range }: { range: Range }) => inlayHints(context, range) },
    [INACTIVE_REGIONS]: { answer: inactiveRegions },
  },
  capabilities: {
    completionProvider: { triggerCharacters: ['{', '<', '/', '('] },
    signatureHelpProvider: { triggerCharacters: ['('], retriggerCharacters: [' ', '\n'] },
    semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
    inlayHintProvider: true,
  },
};
