/** What the status bar says of a configuration. */
import path from 'node:path';
import { type ConfigurationsAnswer, platformTitle } from '../../server/src/protocol';

const SOURCES: Record<NonNullable<ConfigurationsAnswer['buildDirectorySource']>, string> = {
  setting: 'from cmakeLens.buildDirectory',
  'cmake-tools': 'from CMake Tools',
  preset: 'from the preset',
  nearby: 'found nearby',
};

function ownName({ presets, preset, buildDirectory, configured }: ConfigurationsAnswer): string {
  if (preset) return presets.find(({ name }) => name === preset)?.displayName || preset;
  if (buildDirectory && configured) return path.basename(buildDirectory);
  return presets.length > 0 ? 'No preset' : 'No build folder';
}

/** Where CMake Tools has a configuration too, it says whose this one is. */
export function summaryOf(answer: ConfigurationsAnswer): string {
  const { owner, cmakeTools, overrides, platform, preset } = answer;
  if (platform) return preset ? `${ownName(answer)} on ${platformTitle(platform)}` : platformTitle(platform);
  if (owner === 'cmake-tools') return `CMake Tools: ${cmakeTools}${overrides.length > 0 ? ' (overridden)' : ''}`;
  return cmakeTools === undefined ? ownName(answer) : `CMake Lens: ${ownName(answer)}`;
}

export function detailsOf(answer: ConfigurationsAnswer, projectPath: string): string {
  const { owner, cmakeTools, preset, buildDirectory, buildDirectorySource, overrides, unknowns } = answer;
  return [
    'The configuration that CMake Lens shows values for. Click to switch.',
    owner === 'cmake-tools' && 'It follows CMake Tools.',
    owner !== 'cmake-tools' &&
      cmakeTools !== undefined &&
      `It was chosen in CMake Lens. CMake Tools is on ${cmakeTools}.`,
    `Project: ${projectPath}`,
    answer.platform && `Platform: ${platformTitle(answer.platform)}. What depends on that machine is unknown.`,
    preset && `Preset: ${preset}`,
    buildDirectory && buildDirectorySource && `Build folder: ${buildDirectory} (${SOURCES[buildDirectorySource]})`,
    overrides.length > 0 && `Overridden by: ${overrides.map((name) => `cmakeLens.${name}`).join(', ')}`,
    ...unknowns.map((reason) => `Some values are unknown, because ${reason}.`),
    !answer.configured && !answer.platform && 'Not configured yet: the results of compiler checks are unknown.',
    `CMake ${answer.cmakeVersion}`,
  ]
    .filter(Boolean)
    .join('\n');
}
