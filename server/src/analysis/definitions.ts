/** Turns the cache entries that settings, presets and what-ifs give into definitions. */
import { toBytes } from '../interpreter/bytes';
import { isCacheType } from '../interpreter/cache';
import type { ConfigurePreset } from '../project/presets';
import type { Definition } from '../project/session';

function definition(name: string, type: string | undefined, value: string): Definition {
  return { name: toBytes(name), type: type && isCacheType(type) ? type : 'UNINITIALIZED', value: toBytes(value) };
}

/** The keys are `NAME` or `NAME:TYPE`. */
export function definitionsFrom(values: Readonly<Record<string, string>> = {}): Definition[] {
  return Object.entries(values).map(([key, value]) => definition(key.split(':')[0], key.split(':')[1], value));
}

export function presetDefinitions(preset: ConfigurePreset | undefined): Definition[] {
  return [...(preset?.cacheVariables ?? [])].map(([name, { type, value }]) => definition(name, type, value));
}
