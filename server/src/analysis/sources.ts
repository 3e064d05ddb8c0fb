/** The sources of the cache entries and environment variables that are there before the first command runs. */
import type { Definition } from '../project/session';
import type { Configuration } from './configuration';

const NAMES = {
  CMake: 'CMake',
  'build folder': 'the build folder’s CMakeCache.txt',
  preset: 'the preset',
  setting: 'the cmakeLens.definitions setting',
  'environment setting': 'the cmakeLens.environment setting',
  'command line': 'the command line',
  'what-if': 'the what-if',
};

/** CMake Tools has several, which its configuration names: "the preset", "the kit". */
export type Source = keyof typeof NAMES | { readonly ofCMakeTools: string };

/** Plain text that completes "It comes from". */
export function sourceName(source: Source): string {
  return typeof source === 'string' ? NAMES[source] : `${source.ofCMakeTools} of CMake Tools`;
}

/** Each `-D` and preset variable, in the order in which they apply. */
export function givenDefinitions(configuration: Configuration): Array<Definition & { readonly source: Source }> {
  const { cmakeTools, presetDefinitions, settingDefinitions, whatIfDefinitions, settings } = configuration;
  const from = (source: Source, definitions: readonly Definition[]): Array<Definition & { source: Source }> =>
    definitions.map((definition) => ({ ...definition, source }));
  return [
    ...(cmakeTools?.commandLine ?? []).flatMap(({ source, options }) =>
      from(
        source,
        options.steps.flatMap((step) => (step.kind === 'define' ? step.definition : [])),
      ),
    ),
    ...from('preset', presetDefinitions),
    ...from(settings.fromCommandLine ? 'command line' : 'setting', settingDefinitions),
    ...from('what-if', whatIfDefinitions),
  ];
}

/** Completes "It was set". */
export function howGiven({ preset }: Configuration, source: Source): string {
  if (source === 'preset') return `by the preset "${preset?.name}"`;
  return typeof source === 'string' && source !== 'what-if' ? 'with -D' : `by ${sourceName(source)}`;
}

/** CMake Tools passes CMAKE_EXPORT_COMPILE_COMMANDS to every project, without being asked to. */
export function isUsersChoice({ name, source }: { readonly name: string; readonly source: Source }): boolean {
  return typeof source === 'string' || name !== 'CMAKE_EXPORT_COMPILE_COMMANDS';
}
