/** What `define_property()` records. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Registry, Table } from '../../interpreter/tables';

export type PropertyScope =
  'GLOBAL' | 'DIRECTORY' | 'TARGET' | 'FILE_SET' | 'SOURCE' | 'TEST' | 'VARIABLE' | 'CACHED_VARIABLE' | 'INSTALL';

export interface PropertyDefinition {
  readonly inherited: boolean;
  readonly briefDocs: string;
  readonly fullDocs: string;
}

/** CMake itself defines these as inherited, for directories and targets. */
const RULE_LAUNCHER = /^RULE_LAUNCH_(?:COMPILE|LINK|CUSTOM)$/;
const BUILT_IN: PropertyDefinition = { inherited: true, briefDocs: '', fullDocs: '' };

export class PropertyDefinitions {
  /** The variable that initializes each target property that was defined with one. */
  readonly initializers: Table;
  private readonly definitions: Registry<PropertyDefinition>;

  constructor(cmake: Interpreter) {
    this.initializers = new Table(cmake);
    this.definitions = new Registry(cmake);
  }

  find(scope: PropertyScope, name: string): PropertyDefinition | undefined {
    if ((scope === 'DIRECTORY' || scope === 'TARGET') && RULE_LAUNCHER.test(name)) return BUILT_IN;
    return this.definitions.get(`${scope} ${name}`);
  }

  isInherited(scope: PropertyScope, name: string): boolean {
    return this.find(scope, name)?.inherited === true;
  }

  /** The first definition stays. */
  define(scope: PropertyScope, name: string, definition: PropertyDefinition, variable: string | undefined): void {
    if (this.find(scope, name)) return;
    this.definitions.put(`${scope} ${name}`, definition);
    if (variable) this.initializers.put(name, variable);
  }
}
