/** The variables and the environment at one moment, from which a probe's inputs are picked afterwards. */
import type { Binding } from '../interpreter/bindings';
import type { Interpreter } from '../interpreter/interpreter';
import type { Setting } from './toolchain';

/** A binding's value is left unread, so that neither a definition counts as used nor an edit to one matters. */
function bindingsIn(cmake: Interpreter, namespace: 'variable' | 'cache'): Map<string, Binding> {
  const { variables } = cmake;
  return new Map(variables.names(namespace).map((name) => [name, variables.binding(namespace, cmake.variable(name))!]));
}

export class VariableSnapshot {
  private readonly normal: ReadonlyMap<string, Binding>;
  private readonly cached: ReadonlyMap<string, Binding>;
  readonly environment: ReadonlyMap<string, string>;

  constructor(private readonly cmake: Interpreter) {
    const { variables, environment, host } = cmake;
    this.normal = bindingsIn(cmake, 'variable');
    this.cached = bindingsIn(cmake, 'cache');
    const names = [...host.environment.keys(), ...variables.names('environment')];
    this.environment = new Map(names.map((name) => [name, environment.raw(name) ?? '']));
  }

  /** Empty if it was not set. */
  exported(name: string): string {
    const { environment } = this.cmake;
    const variable = environment.variable(name);
    return [...this.environment].find(([other]) => environment.variable(other) === variable)?.[1] ?? '';
  }

  names(): string[] {
    return [...new Set([...this.normal.keys(), ...this.cached.keys()])];
  }

  /** Those of the variables that were set, in the order of their names. */
  settings(names: readonly string[]): Setting[] {
    return [...new Set(names)].sort().flatMap((name): Setting[] => {
      const value = (this.normal.get(name) ?? this.cached.get(name))?.value;
      if (value === undefined) return [];
      // From here on the result depends on it.
      this.cmake.analyst?.rawValue('variable', this.cmake.variable(name));
      const isCached = !this.normal.has(name) && !this.cmake.isPartial(this.cmake.cache.rawValue(name));
      return [{ name, value, type: isCached ? this.cmake.cache.type(name) : undefined }];
    });
  }
}
