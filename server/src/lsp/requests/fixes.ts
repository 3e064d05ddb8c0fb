import type { CodeActionParams } from 'vscode-languageserver';
import { CodeActionKind } from 'vscode-languageserver-types';
import { addSourceActions } from '../../features/add-source';
import { codeActions } from '../../features/fixes';
import type { Handler, RequestGroup } from './handler';

const codeAction: Handler<CodeActionParams> = {
  answer(context, { range, context: asked }) {
    const isWanted = (kind: string): boolean => asked?.only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
    return [
      ...(isWanted(CodeActionKind.QuickFix) ? codeActions(context, range, asked?.diagnostics) : []),
      ...(isWanted(CodeActionKind.RefactorRewrite) ? addSourceActions(context, range.start) : []),
    ];
  },
  cannotWait: true,
};

export const fixRequests: RequestGroup = {
  handlers: { 'textDocument/codeAction': codeAction },
  capabilities: { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] } },
};
