/** What `define_property()` records. */
import type { Interpreter } from '../../interpreter/interpreter';
import { RecordedSet } from '../../interpreter/recorded';
import { Registry, Table } from '../../interpreter/tables';
import { lift, type Raw } from './unknowns';

export type PropertyScope =
  | 'GLOBAL'
  | 'DIRECTORY'
  | 'TARGET'
  | 'FILE_SET'
  | 'SOURCE'
  | 'TEST'
  | 'VARIABLE'
  | 'CACHE'
  | 'CACHED_VARIABLE'
  | 'INSTALL';

export interface PropertyDefinition {
  readonly inherited: boolean;
  readonly briefDocs: string;
  readonly fullDocs: string;
}

/** CMake itself defines these as inherited, for directories and targets. */
const RULE_LAUNCHERS = ['RULE_LAUNCH_COMPILE', 'RULE_LAUNCH_LINK', 'RULE_LAUNCH_CUSTOM'];
const BUILT_IN: PropertyDefinition = { inherited: true, briefDocs: '', fullDocs: '' };

export class PropertyDefinitions {
  /** The variable that initializes each target property that was defined with one. */
  readonly initializers: Table;
  private readonly definitions: Registry<PropertyDefinition>;
  /** In any scope and on any path: other names need no look-up. */
  private readonly everInherited: RecordedSet<string>;

  constructor(private readonly cmake: Interpreter) {
    this.initializers = new Table(cmake);
    this.definitions = new Registry(cmake);
    this.everInherited = new RecordedSet(cmake, RULE_LAUNCHERS);
  }

  find(scope: PropertyScope, name: string): PropertyDefinition | undefined {
    if ((scope === 'DIRECTORY' || scope === 'TARGET') && RULE_LAUNCHERS.includes(name)) return BUILT_IN;
    return this.definitions.get(`${scope} ${name}`);
  }

  /** What `above` gives, if the property is defined as INHERITED. */
  inherit(scope: PropertyScope, name: string, above: () => Raw): Raw {
    if (!this.everInherited.has(name)) return undefined;
    return lift(this.cmake, () => (this.find(scope, name)?.inherited ? above() : undefined));
  }

  /** The first definition stays. */
  define(scope: PropertyScope, name: string, definition: PropertyDefinition, variable: string | undefined): void {
    if (this.find(scope, name)) return;
    this.definitions.put(`${scope} ${name}`, definition);
    if (definition.inherited) this.everInherited.add(name);
    if (variable) this.initializers.put(name, variable);
  }
}
