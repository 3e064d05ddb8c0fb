/** The properties of global scope, of cache entries and of installed files. */
import type { CacheType } from '../../interpreter/cache';
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { knownFeatures } from './compile-features';
import { UncertainNames, mayBe } from './uncertain-names';
import type { Project } from './project';
import { appended, Properties } from './properties';
import { lift, liftOnce, orElse, type Raw } from './unknowns';

export function cacheVariableNames(cmake: Interpreter): Raw {
  return liftOnce(cmake, 'some cache entries exist only on undecided paths', () => cmake.cache.names().join(';'));
}

function storedOr(name: string, fallback: string): [string, (cmake: Interpreter) => Raw] {
  return [name, (cmake) => orElse(cmake, cmake.globalProperties.peek(name), fallback)];
}

const COMPUTED = new Map<string, (cmake: Interpreter) => Raw>([
  ['CACHE_VARIABLES', cacheVariableNames],
  ['COMMANDS', (cmake) => lift(cmake, () => commandNames(cmake).sort().join(';'))],
  ['CMAKE_ROLE', (cmake) => (cmake.mode === 'script' ? 'SCRIPT' : 'PROJECT')],
  ['IN_TRY_COMPILE', () => '0'],
  storedOr('GENERATOR_IS_MULTI_CONFIG', '0'),
  storedOr('ENABLED_LANGUAGES', ''),
]);
const KNOWN_FEATURES = /^CMAKE_(C|CXX|CUDA|HIP)(\d\d)?_KNOWN_FEATURES$/;

function commandNames({ commands }: Interpreter): string[] {
  return commands.names().filter((name) => commands.has(name));
}

export class GlobalProperties extends Properties {
  private readonly uncertainNames = new UncertainNames(this.cmake);

  constructor(project: Project) {
    super(project, 'GLOBAL', '', project.cmake.globalProperties);
  }

  protected override own(property: string): Raw {
    const computed = COMPUTED.get(property);
    if (computed) return computed(this.cmake);
    const stored = this.stored(property);
    const features = stored === undefined && KNOWN_FEATURES.exec(property);
    return features ? knownFeatures(this.cmake, features[1], features[2])?.join(';') : stored;
  }

  override append(property: string, items: readonly string[], asString = false): void {
    if (!this.uncertainNames.isEmpty) this.table.put(property, this.stored(property));
    super.append(property, items, asString);
  }

  /** Projects use global properties as maps, so an uncertain one is known again once it is set. */
  mayHaveSet(property: string, unknown: string): void {
    if (!this.cmake.isPartial(property)) return this.table.put(property, unknown);
    for (const key of this.table.possibleKeys()) {
      if (mayBe(property, key) && !COMPUTED.has(key) && !isAboutPlatform(key)) this.table.put(key, unknown);
    }
    this.uncertainNames.add(property, unknown);
  }

  private stored(property: string): Raw {
    const value = this.table.peek(property);
    if (this.uncertainNames.isEmpty || isAboutPlatform(property)) return value;
    return orElse(this.cmake, value, this.uncertainNames.reasonFor(property));
  }
}

/** A computed name is taken to be none of those that CMake's platform files set. */
function isAboutPlatform(property: string): boolean {
  return property.startsWith('FIND_LIBRARY_USE_') || property === 'TARGET_SUPPORTS_SHARED_LIBS';
}

export class CacheProperties extends Properties {
  constructor(project: Project, entry: string) {
    super(project, 'CACHE', entry);
  }

  override get(property: string): Raw {
    const { cmake, name } = this;
    if (property === 'VALUE') return orElse(cmake, cmake.cache.rawValue(name), '');
    return property === 'TYPE' ? lift(cmake, () => cmake.cache.type(name)) : cmake.cache.property(property).peek(name);
  }

  /** Nothing is ever removed: no value is the same as an empty one. */
  override set(property: string, value: Raw): void {
    const { cmake, name } = this;
    const text = orElse(cmake, value, '');
    if (property === 'VALUE') cmake.cache.setValue(name, text);
    else if (property === 'TYPE') cmake.cache.setType(name, cmake.known(text) as CacheType);
    else cmake.cache.property(property).put(name, text);
  }

  override append(property: string, items: readonly string[], asString = false): void {
    const before = property === 'TYPE' ? undefined : this.get(property);
    this.set(property, items.join('') === '' ? before : appended(this.cmake, before, items, asString));
  }
}

function quote(text: string): string {
  return ` "${text.replace(/["$\\]/g, '\\$&')}"`;
}

export class InstalledFile extends Properties {
  /** Each value that was set or appended, as a quoted argument. */
  private readonly quoted = new Table(this.cmake);

  constructor(project: Project, path: string) {
    super(project, 'INSTALL', path);
  }

  override set(property: string, value: Raw): void {
    super.set(property, value);
    this.quoted.put(property, value === undefined ? undefined : quote(value));
  }

  override append(property: string, items: readonly string[]): void {
    this.addEntry(property, items.length > 0 ? items : ['']);
    this.quoted.put(property, (this.quoted.peek(property) ?? '') + quote(items.join(';')));
  }

  /** The commands that give CPack these properties. */
  get script(): string {
    const { quoted, name } = this;
    const command = (property: string): string =>
      `set_property(INSTALL${quote(name)} PROPERTY${quote(property)}${quoted.get(property)})\n`;
    return quoted.keys().sort().map(command).join('');
  }
}
