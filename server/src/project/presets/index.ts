export { hasGenerator, listPresets, presetArguments, presetBanner, selectPreset } from './commandLine';
export type { PresetOutput } from './commandLine';
export { readPresets } from './read';
export type { CacheVariable, ConfigurePreset, PresetContext, PresetProblem, Presets } from './types';
