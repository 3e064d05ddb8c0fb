/** `cmakeLens/configurations`: which configuration the values in a file reflect. */
import { fromBytes } from '../interpreter/bytes';
import type { ConfigurationsAnswer } from '../protocol';
import type { FeatureContext } from './context';

export function configurations({ evaluation, files }: FeatureContext): ConfigurationsAnswer | null {
  if (evaluation?.configuration.kind !== 'project') return null;
  const { root, presets, preset, buildDirectory, buildDirectorySource, cache, installation } = evaluation.configuration;
  const { cmakeTools, cmakeToolsName, settings } = evaluation.configuration;
  return {
    project: files.uriOf(root),
    presets: presets.map(({ name, displayName, description }) => ({ name, displayName, description })),
    owner: cmakeTools ? 'cmake-tools' : 'cmake-lens',
    cmakeTools: cmakeToolsName,
    overrides: (['definitions', 'environment', 'cmakePath'] as const).filter(
      (name) => Object.keys(settings[name]).length > 0,
    ),
    unknowns: [...new Set(cmakeTools?.unknowns.map(({ reason }) => reason))],
    preset: preset?.name ?? cmakeTools?.preset,
    buildDirectory: buildDirectorySource && fromBytes(buildDirectory),
    buildDirectorySource,
    platform: evaluation.configuration.otherMachine?.platform,
    configured: cache !== undefined,
    cmakeVersion: installation.version,
  };
}
