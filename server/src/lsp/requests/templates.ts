import type { Position } from 'vscode-languageserver';
import { pathOfUri } from '../../engine/uris';
import { templateHover } from '../../features/templates/hover';
import { configuredFiles } from '../../features/templates/preview';
import { CONFIGURED_FILES, TEMPLATE_HOVER, type TemplateParams } from '../../protocol';
import type { RequestGroup } from './handler';

export const templateRequests: RequestGroup = {
  handlers: {
    [TEMPLATE_HOVER]: {
      answer(context, { uri = context.document.uri, text, position }: TemplateParams & { position: Position }) {
        const path = pathOfUri(uri);
        const template = path && (text ?? context.files.document(path)?.tree.text);
        return template ? templateHover(context, path, template, position) : null;
      },
    },
    [CONFIGURED_FILES]: {
      answer(context, { uri = context.document.uri, text }: TemplateParams) {
        const path = pathOfUri(uri);
        return path ? configuredFiles(context, path, text) : [];
      },
    },
  },
  capabilities: {},
};
