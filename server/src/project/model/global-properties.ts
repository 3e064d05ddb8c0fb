/** The properties of global scope, and those of cache entries. */
import { isCacheType } from '../../interpreter/cache';
import type { Interpreter } from '../../interpreter/interpreter';
import { knownFeatures } from './compile-features';
import { lift, orElse, Properties } from './properties';

export function cacheVariableNames(cmake: Interpreter): string | undefined {
  return lift(cmake, () => cmake.cache.names().join(';'));
}

type Computed = (cmake: Interpreter) => string | undefined;

const COMPUTED = new Map<string, Computed>([
  ['CACHE_VARIABLES', cacheVariableNames],
  ['COMMANDS', (cmake) => cmake.commands.names().sort().join(';')],
  ['CMAKE_ROLE', (cmake) => (cmake.mode === 'script' ? 'SCRIPT' : 'PROJECT')],
  ['IN_TRY_COMPILE', () => '0'],
  [
    'GENERATOR_IS_MULTI_CONFIG',
    (cmake) => orElse(cmake, cmake.globalProperties.peek('GENERATOR_IS_MULTI_CONFIG'), '0'),
  ],
  ['ENABLED_LANGUAGES', (cmake) => orElse(cmake, cmake.globalProperties.peek('ENABLED_LANGUAGES'), '')],
]);
const KNOWN_FEATURES = /^CMAKE_(C|CXX|CUDA|HIP)(\d\d)?_KNOWN_FEATURES$/;

export class GlobalProperties extends Properties {
  constructor(cmake: Interpreter) {
    super(cmake, cmake.globalProperties);
  }

  override get(name: string): string | undefined {
    const computed = COMPUTED.get(name);
    if (computed) return computed(this.cmake);
    const stored = super.get(name);
    const features = stored === undefined && KNOWN_FEATURES.exec(name);
    return features ? knownFeatures(this.cmake, features[1], features[2])?.join(';') : stored;
  }
}

export class CacheProperties extends Properties {
  constructor(
    cmake: Interpreter,
    private readonly entry: string,
  ) {
    super(cmake);
  }

  override get(name: string): string | undefined {
    const { cache } = this.cmake;
    if (name === 'VALUE') return cache.rawValue(this.entry) ?? '';
    return name === 'TYPE' ? lift(this.cmake, () => cache.type(this.entry)) : cache.property(name).peek(this.entry);
  }

  override set(name: string, value: string | undefined): void {
    const { cache } = this.cmake;
    if (name === 'VALUE') cache.setValue(this.entry, value ?? '');
    else if (name === 'TYPE') cache.setType(this.entry, value !== undefined && isCacheType(value) ? value : 'STRING');
    else cache.property(name).put(this.entry, value);
  }

  override append(name: string, items: readonly string[], asString = false): void {
    this.table.put(name, name === 'TYPE' ? undefined : this.get(name));
    super.append(name, items, asString);
    this.set(name, this.table.peek(name));
  }

  override mayHaveSet(name: string, unknown: string): void {
    for (const property of this.cmake.isPartial(name) ? ['VALUE', 'ADVANCED', 'HELPSTRING', 'STRINGS'] : [name]) {
      if (property !== 'TYPE') this.set(property, unknown);
    }
  }
}
