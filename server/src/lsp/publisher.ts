/** Publishes the diagnostics of analysis and those of the last run together, and only where they changed. */
import type { Connection, Diagnostic } from 'vscode-languageserver';

type ByUri = ReadonlyMap<string, Diagnostic[]>;

export class Publisher {
  private analysis: ByUri = new Map();
  private run = new Map<string, Diagnostic[]>();
  private readonly published = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  setAnalysis(diagnostics: ByUri): void {
    this.analysis = diagnostics;
    this.publish();
  }

  setRun(diagnostics: ByUri): void {
    this.run = new Map(diagnostics);
    this.publish();
  }

  /** The run's problems no longer fit the text. The next diagnostics are sent even if they are the same. */
  edited(uri: string): void {
    this.run.delete(uri);
    if (this.published.has(uri)) this.published.set(uri, '');
  }

  private publish(): void {
    for (const uri of new Set([...this.analysis.keys(), ...this.run.keys(), ...this.published.keys()])) {
      const analysed = this.analysis.get(uri) ?? [];
      const isNew = (own: Diagnostic): boolean =>
        !analysed.some((other) => other.range.start.line === own.range.start.line && other.severity === own.severity);
      const diagnostics = [...analysed, ...(this.run.get(uri) ?? []).filter(isNew)];
      const text = JSON.stringify(diagnostics);
      if (this.published.get(uri) !== text) void this.connection.sendDiagnostics({ uri, diagnostics });
      if (diagnostics.length > 0 || this.analysis.has(uri)) this.published.set(uri, text);
      else this.published.delete(uri);
    }
  }
}
