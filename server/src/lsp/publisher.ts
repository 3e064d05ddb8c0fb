/** Publishes the diagnostics of analysis and those of the last run together, and only where they changed. */
import type { Connection, Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver';
import { uriKey } from '../engine/uris';

type ByUri = ReadonlyMap<string, Diagnostic[]>;
/** By `uriKey`, so that a file has one entry however its URI is encoded. */
type ByFile = Map<string, PublishDiagnosticsParams>;

function byFile(diagnostics: ByUri): ByFile {
  const files: ByFile = new Map();
  for (const [uri, found] of diagnostics) {
    const earlier = files.get(uriKey(uri));
    files.set(uriKey(uri), { uri: earlier?.uri ?? uri, diagnostics: [...(earlier?.diagnostics ?? []), ...found] });
  }
  return files;
}

export class Publisher {
  private analysis: ByFile = new Map();
  private run: ByFile = new Map();
  /** What the editor was last sent for each file, by `uriKey`. `json` is empty once it must be sent again. */
  private readonly published = new Map<string, { uri: string; json: string }>();

  constructor(private readonly connection: Pick<Connection, 'sendDiagnostics'>) {}

  setAnalysis(diagnostics: ByUri): void {
    this.analysis = byFile(diagnostics);
    this.publish();
  }

  setRun(diagnostics: ByUri): void {
    this.run = byFile(diagnostics);
    this.publish();
  }

  /** The run's problems no longer fit the text. The next diagnostics are sent even if they are the same. */
  edited(uri: string): void {
    this.run.delete(uriKey(uri));
    const sent = this.published.get(uriKey(uri));
    if (sent) sent.json = '';
  }

  private publish(): void {
    const { analysis, run, published } = this;
    // Files are cleared first. An editor that ignores letter case may take a new URI for the same file as an old one.
    for (const [key, { uri, json }] of published) {
      if (analysis.has(key) || run.has(key)) continue;
      if (json !== '[]') void this.connection.sendDiagnostics({ uri, diagnostics: [] });
      published.delete(key);
    }
    for (const key of new Set([...analysis.keys(), ...run.keys()])) {
      const { uri } = analysis.get(key) ?? run.get(key)!;
      const analysed = analysis.get(key)?.diagnostics ?? [];
      const isNew = (own: Diagnostic): boolean =>
        !analysed.some((other) => other.range.start.line === own.range.start.line && other.severity === own.severity);
      const diagnostics = [...analysed, ...(run.get(key)?.diagnostics ?? []).filter(isNew)];
      const json = JSON.stringify(diagnostics);
      const sent = published.get(key);
      if (sent?.json !== json || sent.uri !== uri) void this.connection.sendDiagnostics({ uri, diagnostics });
      published.set(key, { uri, json });
    }
  }
}
