/** `--preset` and `--list-presets`. */
import { fromBytes, toBytes } from '../interpreter/bytes';
import type { Host } from '../interpreter/host';
import type { Installation } from '../interpreter/interpreter';
import { listPresets, presetArguments, presetBanner, type PresetOutput, selectPreset } from '../project/presets';
import { readPresetsFrom } from '../project/presets-on-host';
import { hostSystemName } from '../project/session';
import { emptyOptions, type Options, parseOptions } from '../project/command-line/options';

/** What to print, and unless that is all, the options with the preset's underneath. */
export function applyPreset(
  args: readonly string[],
  given: Options,
  source: string,
  host: Host,
  { version }: Installation,
): PresetOutput & { options?: Options } {
  const system = hostSystemName(host.platform);
  const presets = readPresetsFrom(host, source, version);
  if (given.listsPresets) return listPresets(presets, system);
  const preset = selectPreset(presets, fromBytes(given.preset!), system);
  if ('stderr' in preset) return preset;

  const options = emptyOptions();
  parseOptions(presetArguments(preset).map(toBytes), options);
  parseOptions(args, options);
  options.source = source;
  options.paths.length = 0;
  for (const [name, value] of preset.environment) options.environment.set(toBytes(name), toBytes(value));
  const overridden = given.steps.flatMap((option) => (option.kind === 'define' ? [option.definition.name] : []));
  const banner = presetBanner(preset, { cmakeVersion: version, logLevel: given.flags.logLevel, overridden });
  return { stdout: banner, stderr: '', options };
}
