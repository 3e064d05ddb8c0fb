/** The `cmakeLens.*` settings, which the server also takes as its `initializationOptions`. */
import { type PlatformName, PLATFORMS } from './platforms';

export type Severity = 'error' | 'warning' | 'information' | 'hint' | 'off';

/** Environment variables by name. Null removes one. */
export type EnvironmentChanges = Record<string, string | null>;

/** How the CMake Tools extension starts CMake for one project. Paths are absolute, and spelt as CMake spells them. */
export interface CMakeToolsConfiguration {
  /** For the status bar: the preset's title, or the build type and the kit. */
  name: string;
  preset?: string;
  sourceDirectory: string;
  workspaceFolder: string;
  buildDirectory: string;
  /** Empty if it names no particular CMake. */
  cmakePath: string;
  /**
   * What each of its sources, such as "the preset", adds to CMake's environment and command line. Later ones win. An
   * environment variable whose value is unknown may have `*` in its name, for any text.
   */
  steps: Array<{ source: string; environment: EnvironmentChanges; arguments: string[] }>;
  /** Texts in `steps`, such as `${command:pick}`, that stand for a value that is not known, each with the reason. */
  unknowns: Record<string, string>;
}

export interface Settings {
  /** Relative to the project's source folder. `${workspaceFolder}` and `${sourceDir}` are replaced. */
  buildDirectory: string;
  /** Empty for the default, and `none` for the bundled modules. */
  cmakePath: string;
  /** The configure preset, until `cmakeLens/selectConfiguration` picks another. */
  preset: string;
  /** The machine that values are worked out for, until `cmakeLens/selectConfiguration` picks another. */
  platform: PlatformName;
  /** `-D` definitions, by `NAME` or `NAME:TYPE`. */
  definitions: Record<string, string>;
  /** `${workspaceFolder}`, `${sourceDir}` and `${env:NAME}` are replaced. */
  environment: EnvironmentChanges;
  /** The projects that CMake Tools has an active configuration for. The VS Code client sets it. */
  cmakeTools: CMakeToolsConfiguration[];
  /** Whether these settings stand for the options of `cmake-lens check` or `explain`, which a hover then names. */
  fromCommandLine: boolean;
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
  /** Whether, in a trusted workspace, pkg-config and Python are asked the questions of CMake's modules. */
  askInstalledPrograms: boolean;
  /** Where probed toolchains, scratch builds and the results of runs are kept. Empty for the user's cache folder. */
  storageDirectory: string;
}

const SEVERITIES: readonly unknown[] = ['error', 'warning', 'information', 'hint', 'off'];

/** The members of an object, and none for any other value. */
export function fields(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : {};
}

function text(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** The texts of a setting that holds one text or several. */
export function strings(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === 'string');
}

function environmentChanges(given: unknown): EnvironmentChanges {
  const usable = Object.entries(fields(given)).filter(
    ([name, value]) => /^[^=\0]+$/.test(name) && (value === null || /^(?:string|number|boolean)$/.test(typeof value)),
  );
  return Object.fromEntries(usable.map(([name, value]) => [name, value === null ? null : String(value)]));
}

export function readCMakeToolsConfiguration(value: unknown): CMakeToolsConfiguration {
  const given = fields(value);
  const unknowns = Object.entries(fields(given.unknowns)).filter(([marker]) => marker !== '');
  return {
    name: text(given.name),
    preset: text(given.preset) || undefined,
    sourceDirectory: text(given.sourceDirectory),
    workspaceFolder: text(given.workspaceFolder) || text(given.sourceDirectory),
    buildDirectory: text(given.buildDirectory),
    cmakePath: text(given.cmakePath),
    steps: [given.steps ?? []].flat().map((step) => ({
      source: text(fields(step).source) || 'the configuration',
      environment: environmentChanges(fields(step).environment),
      arguments: strings(fields(step).arguments),
    })),
    unknowns: Object.fromEntries(unknowns.map(([marker, reason]) => [marker, text(reason)])),
  };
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
    platform: oneOf(settings.platform, ...PLATFORMS),
    definitions: Object.fromEntries(definitions),
    environment: environmentChanges(settings.environment),
    cmakeTools: [settings.cmakeTools ?? []]
      .flat()
      .map(readCMakeToolsConfiguration)
      .filter(({ sourceDirectory }) => sourceDirectory),
    fromCommandLine: settings.fromCommandLine === true,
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
    askInstalledPrograms: settings.askInstalledPrograms !== false,
    storageDirectory: text(settings.storageDirectory),
  };
}
