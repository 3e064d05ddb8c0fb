/** The `cmakeLens.*` settings, which the server also takes as its `initializationOptions`. */

export type Severity = 'error' | 'warning' | 'information' | 'hint' | 'off';

export interface Settings {
  /** Relative to the project's source folder. `${workspaceFolder}` and `${sourceDir}` are replaced. */
  buildDirectory: string;
  /** Empty for the default, and `none` for the bundled modules. */
  cmakePath: string;
  /** The configure preset, until `cmakeLens/selectConfiguration` picks another. */
  preset: string;
  /** `-D` definitions, by `NAME` or `NAME:TYPE`. */
  definitions: Record<string, string>;
  inlayHints: { enabled: boolean };
  dimInactiveBranches: boolean;
  format: { tool: 'builtin' | 'gersemi' | 'cmake-format'; commandCase: 'lower' | 'upper' | 'unchanged' };
  diagnostics: { severity: Record<string, Severity> };
  /** Whether the editor takes snippets in completions. Its capabilities set it. */
  snippets: boolean;
  /** Whether branches that are not taken are published as hints, for an editor that has no other way to dim them. */
  dimWithHints: boolean;
  /** Whether programs and toolchain files that the workspace names may run. VS Code's workspace trust sets it. */
  trusted: boolean;
  /** Where probed toolchains and scratch builds are kept. Empty for the user's cache folder. */
  storageDirectory: string;
}

const SEVERITIES: readonly unknown[] = ['error', 'warning', 'information', 'hint', 'off'];

function fields(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : {};
}

function text(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

function oneOf<Choice extends string>(value: unknown, ...choices: Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? choices[0];
}

function definitionText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'ON' : 'OFF';
  return Array.isArray(value) ? value.join(';') : String(value ?? '');
}

/** What is missing, or of the wrong type, gets its default. */
export function readSettings(given: unknown): Settings {
  const settings = fields(given);
  const format = fields(settings.format);
  const definitions = Object.entries(fields(settings.definitions)).map(([name, value]) => [
    name,
    definitionText(value),
  ]);
  const severities = Object.entries(fields(fields(settings.diagnostics).severity));
  return {
    buildDirectory: text(settings.buildDirectory),
    cmakePath: text(settings.cmakePath),
    preset: text(settings.preset),
    definitions: Object.fromEntries(definitions),
    inlayHints: { enabled: fields(settings.inlayHints).enabled !== false },
    dimInactiveBranches: settings.dimInactiveBranches !== false,
    format: {
      tool: oneOf(format.tool, 'builtin', 'gersemi', 'cmake-format'),
      commandCase: oneOf(format.commandCase, 'lower', 'upper', 'unchanged'),
    },
    diagnostics: {
      severity: Object.fromEntries(severities.filter(([, value]) => SEVERITIES.includes(value))) as Record<
        string,
        Severity
      >,
    },
    snippets: settings.snippets !== false,
    dimWithHints: settings.dimWithHints === true,
    trusted: settings.trusted === true,
    storageDirectory: text(settings.storageDirectory),
  };
}
