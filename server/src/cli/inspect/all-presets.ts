/** `check --all-presets`: finds where each configure preset can be used. */
import type { Configuration } from '../../analysis/configuration';
import type { Engine } from '../../engine';
import { fromBytes } from '../../interpreter/bytes';
import { OTHER_PLATFORMS, type PlatformName } from '../../platforms';
import { UsageError } from '../../project/command-line/options';
import { hasGenerator } from '../../project/presets/command-line';
import { hostSystemName } from '../../project/session';

export interface PresetRun {
  /** The project's source folder, in bytes. */
  readonly project: string;
  readonly preset: string;
  readonly platform: PlatformName;
}

const IN_ORDER: readonly PlatformName[] = ['host', 'windows', 'macos', 'linux'];

/** Without a platform, each preset gets the first on which its condition holds and its generator exists. */
export function presetRuns(engine: Engine, projects: readonly string[], only: PlatformName | undefined): PresetRun[] {
  const runs = projects.flatMap((project) => {
    const found = new Map<string, PresetRun>();
    for (const platform of only ? [only] : IN_ORDER) {
      const configuration = engine.workspace.configurationWith(project, { preset: null, platform });
      if (platform === (only ?? 'host')) requireSoundPresets(configuration);
      const system = hostSystemName(platform === 'host' ? engine.disk.platform : OTHER_PLATFORMS[platform].system);
      for (const { name } of configuration.presets.filter((preset) => hasGenerator(preset, system))) {
        if (!found.has(name)) found.set(name, { project, preset: name, platform });
      }
    }
    return [...found.values()];
  });
  if (runs.length === 0) throw new UsageError('--all-presets found no usable configure preset.');
  return runs;
}

/** A check that passes because no preset could be read would mislead. */
function requireSoundPresets({ problems }: Configuration): void {
  const fault = problems.find(({ path }) => path?.endsWith('.json'));
  if (fault) throw new UsageError(`${fromBytes(fault.path!)}:${fault.line}: ${fault.message}`);
}

/** "debug", or "msvc (as on Windows)". */
export function runName({ preset, platform }: PresetRun): string {
  return platform === 'host' ? preset : `${preset} (as on ${OTHER_PLATFORMS[platform].title})`;
}
