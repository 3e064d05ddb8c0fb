import type { ReferenceParams, RenameFilesParams, RenameParams, WorkspaceSymbolParams } from 'vscode-languageserver';
import { pathOfUri } from '../../engine/uris';
import { definition } from '../../features/navigation/definition';
import { editsForRenames, type FileRename } from '../../features/navigation/file-renames';
import { documentLinks } from '../../features/navigation/links';
import { highlights, references } from '../../features/navigation/references';
import { prepareRename, rename } from '../../features/navigation/rename';
import { workspaceSymbols } from '../../features/navigation/workspace-symbols';
import { atPosition, type RequestGroup } from './handler';

function renamesIn({ files }: RenameFilesParams): FileRename[] {
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [pathOfUri(oldUri), pathOfUri(newUri)];
    return from && to ? { from, to } : [];
  });
}

export const navigationRequests: RequestGroup = {
  handlers: {
    'textDocument/definition': atPosition(definition),
    'textDocument/references': {
      answer: (context, params: ReferenceParams) =>
        references(context, params.position, params.context?.includeDeclaration),
    },
    'textDocument/documentHighlight': { ...atPosition(highlights), cannotWait: true },
    'textDocument/prepareRename': atPosition(prepareRename),
    'textDocument/rename': {
      answer: (context, { position, newName }: RenameParams) => rename(context, position, newName),
    },
    'workspace/willRenameFiles': {
      answer: (context, params: RenameFilesParams) => editsForRenames(context, renamesIn(params)),
    },
    'textDocument/documentLink': { answer: documentLinks },
    'workspace/symbol': { answer: (context, { query }: WorkspaceSymbolParams) => workspaceSymbols(context, query) },
  },
  capabilities: {
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: { prepareProvider: true },
    documentLinkProvider: {},
    workspaceSymbolProvider: true,
  },
};
