/** The workspace's folders and the settings of each, as the client last gave them. */
import { type Connection, DiagnosticTag, type InitializeParams } from 'vscode-languageserver';
import { isInside } from '../interpreter/paths';
import { readSettings, type Settings } from '../settings';
import type { FolderSettings } from '../engine';
import { pathOfUri, uriKey } from '../engine/uris';

const SECTION = 'cmakeLens';

export class ClientConfiguration {
  defaults: Settings;
  folders: readonly FolderSettings[];
  /** Settles once the client has answered the last question about its settings. */
  ready: Promise<void> = Promise.resolve();
  private given: object;
  private readonly canAsk: boolean;

  constructor(
    private readonly connection: Connection,
    { initializationOptions, workspaceFolders, rootUri, capabilities }: InitializeParams,
    private readonly onChange: () => void,
  ) {
    const { completion, publishDiagnostics } = capabilities.textDocument ?? {};
    this.given = {
      snippets: completion?.completionItem?.snippetSupport === true,
      dimWithHints: publishDiagnostics?.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary),
      ...initializationOptions,
    };
    this.defaults = readSettings(this.given);
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.folders = uris.map((uri) => ({ uri, settings: this.defaults }));
    this.canAsk = capabilities.workspace?.configuration === true;
  }

  settingsFor(uri: string): Settings {
    return this.innermost(uri)?.settings ?? this.defaults;
  }

  /** The innermost workspace folder around a document, in bytes. */
  folderOf(uri: string): string | undefined {
    const folder = this.innermost(uri);
    return folder && pathOfUri(folder.uri);
  }

  private innermost(uri: string): FolderSettings | undefined {
    const path = pathOfUri(uri) ?? '';
    const around = this.folders.filter((folder) => isInside(path, pathOfUri(folder.uri) ?? '\0'));
    return around.sort((a, b) => uriKey(b.uri).length - uriKey(a.uri).length)[0];
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    this.refresh((uris) => [...uris.filter((uri) => !removed.map(uriKey).includes(uriKey(uri))), ...added]);
  }

  /** A client that cannot be asked sends its settings along. */
  changeSettings(settings: unknown): void {
    this.given = { ...this.given, ...(settings as Record<string, object> | null)?.[SECTION] };
    this.refresh();
  }

  refresh(change = (uris: string[]): string[] => uris): void {
    this.ready = this.ready.then(async () => {
      const uris = change(this.folders.map(({ uri }) => uri));
      const items = [undefined, ...uris].map((scopeUri) => ({ scopeUri, section: SECTION }));
      const answers: unknown[] = this.canAsk
        ? await this.connection.workspace.getConfiguration(items).catch(() => [])
        : [];
      const [defaults, ...own] = items.map((_, index) =>
        readSettings({ ...this.given, ...(answers?.[index] as object) }),
      );
      const folders = uris.map((uri, index) => ({ uri, settings: own[index] }));
      if (JSON.stringify([defaults, folders]) === JSON.stringify([this.defaults, this.folders])) return;
      this.defaults = defaults;
      this.folders = folders;
      this.onChange();
    });
  }
}
