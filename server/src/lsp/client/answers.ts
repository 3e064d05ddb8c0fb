/**
 * Features answer in the protocol's richest forms. This turns each answer into a form that the client has declared.
 * An optional field that leaves the form alone is dropped only if the client declines it: others ignore it.
 */
import {
  type ClientCapabilities,
  type CodeAction,
  type Command,
  CompletionItemKind,
  type CompletionList,
  type Diagnostic,
  type DocumentSymbol,
  type FoldingRange,
  type Hover,
  type InitializeParams,
  type MarkupContent,
  MarkupKind,
  type ServerCapabilities,
  type SignatureHelp,
  type SymbolInformation,
  SymbolKind,
} from 'vscode-languageserver';
import { TRACE_COMMAND } from '../../protocol';
import { toPlainText } from './plain-text';

/** Applies the `WorkspaceEdit` that is its argument, for a client that takes only commands as code actions. */
export const APPLY_FIX = 'cmakeLens.applyFix';

/** A client that lists no kinds knows those of the protocol's first version. These stand in for later ones. */
const EARLIER_COMPLETION_KINDS: Partial<Record<CompletionItemKind, CompletionItemKind>> = {
  [CompletionItemKind.Folder]: CompletionItemKind.File,
  [CompletionItemKind.Constant]: CompletionItemKind.Value,
};
const EARLIER_SYMBOL_KINDS: Partial<Record<SymbolKind, SymbolKind>> = { [SymbolKind.Event]: SymbolKind.Method };

/** A paragraph that is one `command:` link. */
const COMMAND_LINK = /\n\n\[[^\]\n]*\]\(command:[^)\s]*\)(?=\n\n|$)/g;

function kindFor<Kind extends number>(
  kind: Kind,
  supported: { valueSet?: Kind[] } | undefined,
  earlier: Partial<Record<Kind, Kind>>,
): Kind {
  return supported?.valueSet?.includes(kind) ? kind : (earlier[kind] ?? kind);
}

export class ClientAnswers {
  private readonly capabilities: ClientCapabilities;
  private readonly textDocument: NonNullable<ClientCapabilities['textDocument']>;
  private readonly followsCommandLinks: boolean;

  constructor({ capabilities, clientInfo }: InitializeParams) {
    this.capabilities = capabilities;
    this.textDocument = capabilities.textDocument ?? {};
    // Editors that are built on VS Code have other names, so our extension also lists the commands that it has.
    const { commands } = (capabilities.experimental ?? {}) as { commands?: { commands?: unknown } };
    this.followsCommandLinks =
      (Array.isArray(commands?.commands) && commands.commands.includes(TRACE_COMMAND)) ||
      clientInfo?.name?.startsWith('Visual Studio Code') === true;
  }

  private get takesActionLiterals(): boolean {
    return Boolean(this.textDocument.codeAction?.codeActionLiteralSupport);
  }

  /** The protocol allows some options only towards a client that has declared them. */
  announce(all: ServerCapabilities): ServerCapabilities {
    return {
      ...all,
      ...(!this.textDocument.rename?.prepareSupport && { renameProvider: true }),
      ...(!this.takesActionLiterals && { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX] } }),
    };
  }

  /** `uri` is that of the request's document. */
  adapt(method: string, answer: unknown, uri = ''): unknown {
    if (answer === null || answer === undefined) return null;
    switch (method) {
      case 'textDocument/hover':
        return this.hover(answer as Hover);
      case 'textDocument/completion':
        return this.completion(answer as CompletionList);
      case 'textDocument/signatureHelp':
        return this.signatureHelp(answer as SignatureHelp);
      case 'textDocument/codeAction':
        return (answer as CodeAction[]).map((action) => this.codeAction(action));
      case 'textDocument/documentSymbol':
        return this.documentSymbols(answer as DocumentSymbol[], uri);
      case 'textDocument/foldingRange':
        return this.foldingRanges(answer as FoldingRange[]);
      case 'workspace/symbol':
        return (answer as SymbolInformation[]).map((symbol) => ({
          ...symbol,
          kind: kindFor(symbol.kind, this.capabilities.workspace?.symbol?.symbolKind, EARLIER_SYMBOL_KINDS),
        }));
      default:
        return answer;
    }
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    const { relatedInformation, codeDescriptionSupport, tagSupport } = this.textDocument.publishDiagnostics ?? {};
    const tags = diagnostic.tags?.filter((tag) => tagSupport?.valueSet?.includes(tag) ?? true);
    return {
      ...diagnostic,
      tags: tags?.length ? tags : undefined,
      ...(relatedInformation === false && { relatedInformation: undefined }),
      ...(codeDescriptionSupport === false && { codeDescription: undefined }),
    };
  }

  private hover(hover: Hover): Hover {
    const { value } = hover.contents as MarkupContent;
    // The client lists its formats in order of preference.
    const isMarkdown = this.textDocument.hover?.contentFormat?.[0] === MarkupKind.Markdown;
    const markdown = isMarkdown && this.followsCommandLinks ? value : value.replace(COMMAND_LINK, '');
    const contents = isMarkdown
      ? { kind: MarkupKind.Markdown, value: markdown }
      : { kind: MarkupKind.PlainText, value: toPlainText(markdown) };
    return { ...hover, contents };
  }

  /** Snippets are left out earlier, by the `snippets` setting. */
  private completion(list: CompletionList): CompletionList {
    const { completionItem, completionItemKind } = this.textDocument.completion ?? {};
    const { tagSupport, deprecatedSupport, labelDetailsSupport } = completionItem ?? {};
    const items = list.items.map((item) => {
      const tags = item.tags?.filter((tag) => tagSupport?.valueSet?.includes(tag) ?? !deprecatedSupport);
      return {
        ...item,
        kind: item.kind && kindFor(item.kind, completionItemKind, EARLIER_COMPLETION_KINDS),
        ...(tags?.length === 0 && { tags: undefined, deprecated: deprecatedSupport || undefined }),
        ...(labelDetailsSupport === false && { labelDetails: undefined }),
      };
    });
    return { ...list, items };
  }

  private signatureHelp(help: SignatureHelp): SignatureHelp {
    const { parameterInformation, activeParameterSupport } =
      this.textDocument.signatureHelp?.signatureInformation ?? {};
    const signatures = help.signatures.map((signature) => ({
      ...signature,
      parameters: signature.parameters?.map(({ label }) => ({
        label:
          typeof label === 'string' || parameterInformation?.labelOffsetSupport
            ? label
            : signature.label.slice(...label),
      })),
      ...(activeParameterSupport === false && { activeParameter: undefined }),
    }));
    return { ...help, signatures };
  }

  private codeAction(action: CodeAction): CodeAction | Command {
    const fitted = {
      ...action,
      diagnostics: action.diagnostics?.map((diagnostic) => this.diagnostic(diagnostic)),
      ...(this.textDocument.codeAction?.isPreferredSupport === false && { isPreferred: undefined }),
    };
    if (this.takesActionLiterals) return fitted;
    const command = { title: action.title, command: APPLY_FIX, arguments: [action.edit] };
    // A client that the server cannot ask to apply the edit gets it too, as the only way to have it.
    return this.capabilities.workspace?.applyEdit ? command : { ...fitted, ...command };
  }

  private documentSymbols(symbols: readonly DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const { hierarchicalDocumentSymbolSupport, symbolKind } = this.textDocument.documentSymbol ?? {};
    const kindOf = ({ kind }: DocumentSymbol): SymbolKind => kindFor(kind, symbolKind, EARLIER_SYMBOL_KINDS);
    const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: kindOf(symbol),
      children: symbol.children?.map(nested),
    });
    const flat = (symbol: DocumentSymbol, containerName?: string): SymbolInformation[] => [
      { name: symbol.name, kind: kindOf(symbol), location: { uri, range: symbol.range }, containerName },
      ...(symbol.children ?? []).flatMap((child) => flat(child, symbol.name)),
    ];
    return hierarchicalDocumentSymbolSupport ? symbols.map(nested) : symbols.flatMap((symbol) => flat(symbol));
  }

  private foldingRanges(ranges: readonly FoldingRange[]): FoldingRange[] {
    const { rangeLimit = Infinity, foldingRangeKind } = this.textDocument.foldingRange ?? {};
    const size = ({ startLine, endLine }: FoldingRange): number => endLine - startLine;
    // Over the limit, the longest folds are the most useful.
    const kept = new Set(ranges.toSorted((a, b) => size(b) - size(a)).slice(0, rangeLimit));
    return ranges
      .filter((range) => kept.has(range))
      .map((range) =>
        range.kind && foldingRangeKind?.valueSet?.includes(range.kind) === false
          ? { ...range, kind: undefined }
          : range,
      );
  }
}
