// What `cmake --preset` and `cmake --list-presets` print, and the options that a preset stands for.
import {
  type ConfigurePreset,
  DIAGNOSTIC_SWITCHES,
  type GeneratorSetting,
  type Presets,
  type UnusableReason,
} from './types';

/** The command fails if `stderr` is not empty. */
export interface PresetOutput {
  readonly stdout: string;
  readonly stderr: string;
}

const EXTRA_GENERATOR = /^(?:CodeBlocks|CodeLite|Eclipse CDT4|Kate|Sublime Text 2) - /;
const COMMON_GENERATORS = /^(?:Unix Makefiles|Ninja|Ninja Multi-Config|FASTBuild|Watcom WMake)$/;
const HOST_GENERATORS: Readonly<Record<string, RegExp | undefined>> = {
  Linux: /^Green Hills MULTI$/,
  Darwin: /^Xcode$/,
  Windows: /^(?:Visual Studio \d+ \d+|(?:Borland|NMake|MSYS|MinGW) Makefiles|NMake Makefiles JOM|Green Hills MULTI)$/,
};

/** Whether CMake on this host has the preset's generator. It lists no other presets. */
export function hasGenerator({ generator }: ConfigurePreset, hostSystemName: string): boolean {
  if (!generator) return true;
  const name = generator.replace(EXTRA_GENERATOR, '');
  return COMMON_GENERATORS.test(name) || (HOST_GENERATORS[hostSystemName]?.test(name) ?? false);
}

const byteLength = (text: string): number => new TextEncoder().encode(text).length;
const error = (message: string, stdout = ''): PresetOutput => ({ stdout, stderr: `CMake Error: ${message}\n` });

export function listPresets({ presets, failure, sourceDirectory }: Presets, hostSystemName: string): PresetOutput {
  if (failure) return error(`Could not read presets from ${sourceDirectory}:\n${failure}`);
  const listed = presets.filter((preset) => hasGenerator(preset, hostSystemName));
  const width = listed.reduce((widest, { name }) => Math.max(widest, byteLength(name)), 0);
  const lines = listed.map(
    ({ name, displayName }) =>
      `  "${name}"${displayName ? `${' '.repeat(width - byteLength(name))} - ${displayName}` : ''}\n`,
  );
  return { stdout: lines.length > 0 ? `Available configure presets:\n\n${lines.join('')}` : '', stderr: '' };
}

/** The preset that `--preset name` selects, or what CMake prints instead. */
export function selectPreset(presets: Presets, name: string, hostSystemName: string): ConfigurePreset | PresetOutput {
  const list = listPresets(presets, hostSystemName);
  if (list.stderr) return list;
  const refusals: Record<UnusableReason | 'absent', PresetOutput> = {
    absent: error(`No such preset in ${presets.sourceDirectory}: "${name}"`, list.stdout),
    hidden: error(`Cannot use hidden preset in ${presets.sourceDirectory}: "${name}"`, list.stdout),
    disabled: error(`Could not use disabled preset "${name}"`),
    vendor: error(`Could not evaluate preset "${name}": Invalid macro expansion`),
  };
  return presets.presets.find((preset) => preset.name === name) ?? refusals[presets.unusable.get(name) ?? 'absent'];
}

export interface BannerOptions {
  readonly cmakeVersion: string;
  /** The value of `--log-level`. CMAKE_MESSAGE_LOG_LEVEL has no effect here, whatever the release notes say. */
  readonly logLevel?: string;
  /** The names given with `-D`, which win over the preset's. */
  readonly overridden?: readonly string[];
}

/** The summary that goes to stdout before configuring. Since CMake 4.0 it is for verbose log levels only. */
export function presetBanner(
  preset: ConfigurePreset,
  { cmakeVersion, logLevel = '', overridden = [] }: BannerOptions,
): string {
  if (parseInt(cmakeVersion, 10) >= 4 && !/^(?:verbose|debug|trace)$/i.test(logLevel)) return '';
  const section = (title: string, lines: string[]): string =>
    lines.length > 0 ? `Preset ${title} variables:\n\n${lines.join('')}\n` : '';
  const variables = [...preset.cacheVariables]
    .filter(([name]) => !overridden.includes(name))
    .map(([name, { type, value }]) => `  ${name}${type ? `:${type}` : ''}="${value}"\n`);
  const environment = [...preset.environment].map(([name, value]) => `  ${name}="${value}"\n`);
  return section('CMake', variables) + section('environment', environment);
}

/** The -W options that its `warnings` and `errors` stand for, without the `-W`. */
export function presetDiagnosticOptions({ warnings, errors }: ConfigurePreset): string[] {
  return DIAGNOSTIC_SWITCHES.flatMap((field) => {
    // Every release understands `dev`.
    const name = field === 'author' ? 'dev' : field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const option = (on: boolean | undefined, prefix: string): string[] =>
      on === undefined ? [] : [`${on ? '' : 'no-'}${prefix}${name}`];
    return [...option(warnings[field], ''), ...option(errors[field], 'error=')];
  });
}

/**
 * The options that equal the preset, apart from its environment. Those that the user gave go after them.
 * CMake announces some options on stdout ("Put cmake in trace mode."), but not when they come from a preset.
 */
export function presetArguments(preset: ConfigurePreset): string[] {
  const { warnings, debug, trace } = preset;
  const valued = (option: string, value: string | undefined): string[] => (value ? [option, value] : []);
  const setting = (option: string, { value, strategy }: GeneratorSetting): string[] =>
    strategy === 'external' ? [] : valued(option, value);
  return [
    ...valued('-B', preset.binaryDir),
    ...valued('-G', preset.generator),
    ...setting('-A', preset.architecture),
    ...setting('-T', preset.toolset),
    ...[...preset.cacheVariables].map(([name, { type, value }]) => `-D${name}${type ? `:${type}` : ''}=${value}`),
    ...presetDiagnosticOptions(preset).map((option) => `-W${option}`),
    warnings.uninitialized && '--warn-uninitialized',
    warnings.unusedCli === false && '--no-warn-unused-cli',
    warnings.systemVars && '--check-system-vars',
    debug.output && '--debug-output',
    debug.tryCompile && '--debug-trycompile',
    debug.find && '--debug-find',
    trace.mode === 'on' && '--trace',
    trace.mode === 'expand' && '--trace-expand',
    trace.format && `--trace-format=${trace.format}`,
    ...[trace.source ?? []].flat().map((file) => `--trace-source=${file}`),
    trace.redirect && `--trace-redirect=${trace.redirect}`,
  ].filter((argument): argument is string => Boolean(argument));
}
