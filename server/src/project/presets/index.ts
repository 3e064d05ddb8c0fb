export {
  hasGenerator,
  listPresets,
  presetArguments,
  presetBanner,
  presetDiagnosticOptions,
  selectPreset,
} from './command-line';
export type { PresetOutput } from './command-line';
export { ANY_VERSION, readPresets } from './read';
export type { CacheVariable, ConfigurePreset, PresetContext, PresetProblem, Presets } from './types';
