import type { CodeActionParams } from 'vscode-languageserver';
import { CodeActionKind } from 'vscode-languageserver-types';
import { codeActions } from '../../features/fixes';
import type { Handler, RequestGroup } from './handler';

const codeAction: Handler<CodeActionParams> = {
  answer(context, { range, context: asked }) {
    const isWanted = asked?.only?.includes(CodeActionKind.QuickFix) ?? true;
    return isWanted ? codeActions(context, range, asked?.diagnostics) : [];
  },
  cannotWait: true,
};

export const fixRequests: RequestGroup = {
  handlers: { 'textDocument/codeAction': codeAction },
  capabilities: { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } },
};
