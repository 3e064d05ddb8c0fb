/** `--preset` and `--list-presets`. */
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { attempt, type Host } from '../../interpreter/host';
import type { Installation } from '../../interpreter/interpreter';
import { collapsePath, joinPath } from '../../interpreter/paths';
import { compareVersions } from '../../interpreter/values';
import { peekCacheValue } from '../../project/cache-file';
import {
  ANY_VERSION,
  type Presets,
  listPresets,
  presetArguments,
  presetBanner,
  type PresetOutput,
  selectPreset,
} from '../../project/presets';
import { readPresetsFrom } from '../../project/presets-on-host';
import { hostSystemName } from '../../project/session';
import { emptyOptions, type Options, parseOptions, UsageError } from '../../project/command-line/options';

/** The CMake that configured the build folder goes on doing so, and so it also judges the presets. */
function buildFolderCommand({ binary, preset, fresh }: Options, { presets }: Presets, host: Host): string | undefined {
  const ofPreset = presets.find(({ name }) => toBytes(name) === preset)?.binaryDir;
  const folder = collapsePath(binary ?? toBytes(ofPreset ?? '.'), host.workingDirectory);
  const cache = fresh ? undefined : attempt(() => host.readFile(joinPath(folder, 'CMakeCache.txt')));
  return typeof cache === 'string' ? peekCacheValue(cache, 'CMAKE_COMMAND') : undefined;
}

/** What to print, and unless that is all, the options with the preset's underneath. */
export function applyPreset(
  args: readonly string[],
  given: Options,
  source: string,
  host: Host,
  installationFor: (buildFolderCommand: string | undefined) => Installation,
): PresetOutput & { options?: Options } {
  const system = hostSystemName(host.platform);
  const file = given.presetsFile && collapsePath(given.presetsFile, host.workingDirectory);
  const read = (cmakeVersion: string): Presets => readPresetsFrom(host, source, cmakeVersion, file);
  const { version } = installationFor(buildFolderCommand(given, read(ANY_VERSION), host));
  if (file !== undefined && compareVersions(version, '4.4') < 0)
    throw new UsageError('Unknown argument --presets-file');
  const presets = read(version);
  if (given.listsPresets) return listPresets(presets, system);
  const preset = selectPreset(presets, fromBytes(given.preset!), system);
  if ('stderr' in preset) return preset;

  const options = emptyOptions();
  parseOptions(presetArguments(preset).map(toBytes), options);
  parseOptions(args, options);
  options.source = source;
  options.unrecognised = presets.unrecognised && toBytes(presets.unrecognised.construct);
  options.paths.length = 0;
  for (const [name, value] of preset.environment) options.environment.set(toBytes(name), toBytes(value));
  const overridden = given.steps.flatMap((option) => (option.kind === 'define' ? [option.definition.name] : []));
  const banner = presetBanner(preset, { cmakeVersion: version, logLevel: given.flags.logLevel, overridden });
  return { stdout: banner, stderr: '', options };
}
