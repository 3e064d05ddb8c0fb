export { hasGenerator, listPresets, presetArguments, presetBanner, selectPreset } from './command-line';
export type { PresetOutput } from './command-line';
export { readPresets } from './read';
export type { CacheVariable, ConfigurePreset, PresetContext, PresetProblem, Presets } from './types';
