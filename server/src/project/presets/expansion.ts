// Expands a preset's macros and decides its condition.
import { collapsePath } from '../../interpreter/paths';
import type { Definition } from './files';
import { generatorSetting, sortedByName } from './inheritance';
import { expandMacros, fileMacros, MacroError, parentEnvironment, type Macros } from './macros';
import type { CacheValue, Condition } from './schema';
import type { CacheVariable, ConfigurePreset, PresetContext } from './types';

const CACHE_TYPES = new Set(['BOOL', 'PATH', 'FILEPATH', 'STRING', 'INTERNAL', 'STATIC']);
const DEEPEST_REFERENCE = 500;

/** The expansion of one preset. Its methods throw a MacroError. */
export class Expansion {
  private readonly commonMacros: Macros;
  private readonly variables: ReadonlyMap<string, string | null>;
  private readonly expanded = new Map<string, string>();
  private readonly expanding = new Set<string>();

  constructor(
    private readonly definition: Definition,
    private readonly context: PresetContext,
  ) {
    // Although the manual says otherwise, an inherited ${fileDir} is the folder of the preset that inherits it.
    this.commonMacros = fileMacros(context, definition.file.path, definition.file.version);
    this.variables = new Map(sortedByName(Object.entries(definition.fields.environment ?? {})));
  }

  environment(): Map<string, string> {
    const names = [...this.variables.keys()].filter((name) => this.variables.get(name) !== null);
    return new Map(names.map((name) => [name, this.variable(name)]));
  }

  holds(condition: Condition): boolean {
    if (typeof condition === 'boolean') return condition;
    const wanted = !condition.type.startsWith('not');
    if ('value' in condition) return condition.value;
    if ('condition' in condition) return !this.holds(condition.condition);
    if ('lhs' in condition) return (this.expand(condition.lhs) === this.expand(condition.rhs)) === wanted;
    if ('conditions' in condition) {
      return condition.conditions[condition.type === 'anyOf' ? 'some' : 'every']((each) => this.holds(each));
    }
    const text = this.expand(condition.string);
    if ('list' in condition) return condition.list.some((item) => this.expand(item) === text) === wanted;
    return this.matches(this.expand(condition.regex), text) === wanted;
  }

  preset(): ConfigurePreset {
    const { fields, file, offset } = this.definition;
    const text = (value: string | undefined): string | undefined => (value && this.expand(value)) || undefined;
    const folder = (value: string | undefined): string | undefined =>
      value ? collapsePath(this.expand(value), this.context.sourceDirectory) : undefined;
    const [binaryDir, installDir] = [folder(fields.binaryDir), folder(fields.installDir)];
    const [toolchainFile, graphviz] = [text(fields.toolchainFile), text(fields.graphviz)];

    const cacheVariables = new Map<string, CacheVariable>();
    for (const [name, value] of sortedByName(Object.entries(fields.cacheVariables ?? {}))) {
      if (value !== null) cacheVariables.set(name, this.cacheVariable(value));
    }
    if (installDir) cacheVariables.set('CMAKE_INSTALL_PREFIX', { type: 'PATH', value: installDir });
    if (toolchainFile) cacheVariables.set('CMAKE_TOOLCHAIN_FILE', { type: 'FILEPATH', value: toolchainFile });

    const { name, displayName, description, warnings = {}, errors = {}, debug = {}, trace = {} } = fields;
    return {
      name,
      displayName,
      description,
      file: file.path,
      offset,
      generator: fields.generator || undefined,
      architecture: generatorSetting(fields.architecture),
      toolset: generatorSetting(fields.toolset),
      binaryDir,
      installDir,
      toolchainFile,
      graphviz,
      cacheVariables: new Map(sortedByName(cacheVariables)),
      environment: this.environment(),
      warnings,
      errors,
      debug,
      trace,
    };
  }

  private cacheVariable(written: Exclude<CacheValue, null>): CacheVariable {
    if (typeof written !== 'object') {
      return this.cacheVariable({ value: written, type: typeof written === 'boolean' ? 'BOOL' : undefined });
    }
    const value = typeof written.value === 'boolean' ? String(written.value).toUpperCase() : this.expand(written.value);
    if (!written.type || written.type === 'UNINITIALIZED') return { value };
    return { type: CACHE_TYPES.has(written.type) ? written.type : 'STRING', value };
  }

  private matches(regex: string, text: string): boolean {
    let found: boolean | undefined;
    try {
      found = this.context.matches(regex, text);
    } catch {
      found = undefined;
    }
    if (found === undefined) throw new MacroError();
    return found;
  }

  private expand(text: string): string {
    return expandMacros(text, (namespace, name) => {
      if (namespace === 'env') return this.variable(name);
      if (namespace === '' && name === 'presetName') return this.definition.fields.name;
      if (namespace === '' && name === 'generator') return this.definition.fields.generator ?? '';
      return this.commonMacros(namespace, name);
    });
  }

  private variable(name: string): string {
    const written = this.variables.get(name);
    if (typeof written !== 'string') return parentEnvironment(this.context, name);
    let value = this.expanded.get(name);
    if (value === undefined) {
      if (this.expanding.has(name) || this.expanding.size > DEEPEST_REFERENCE) throw new MacroError();
      this.expanding.add(name);
      this.expanded.set(name, (value = this.expand(written)));
      this.expanding.delete(name);
    }
    return value;
  }
}
