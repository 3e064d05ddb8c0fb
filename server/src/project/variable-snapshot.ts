/** The variables and the environment at one moment, from which a probe's inputs are picked afterwards. */
import type { Bindings } from '../interpreter/bindings';
import type { Interpreter } from '../interpreter/interpreter';
import type { Setting } from './toolchain';

/** Taking the values is no use of them: it neither marks a definition as used, nor makes an edit to one matter. */
function valuesIn(cmake: Interpreter, store: Bindings): Map<string, string> {
  return new Map(cmake.variables.names(store).map((name) => [name, store.top(cmake.variableId(name))!.value!]));
}

export class VariableSnapshot {
  private readonly normal: ReadonlyMap<string, string>;
  private readonly cached: ReadonlyMap<string, string>;
  readonly environment: ReadonlyMap<string, string>;

  constructor(private readonly cmake: Interpreter) {
    const { variables, environment, host } = cmake;
    this.normal = valuesIn(cmake, variables.normal);
    this.cached = valuesIn(cmake, variables.cached);
    const names = [...host.environment.keys(), ...variables.names(variables.environment)];
    this.environment = new Map(
      names.map((name) => {
        const id = environment.idOf(name);
        const binding = variables.environment.top(id);
        return [name, (binding ? binding.value : environment.initial(id)) ?? ''];
      }),
    );
  }

  /** Empty if it was not set. */
  exported(name: string): string {
    const { environment } = this.cmake;
    const id = environment.idOf(name);
    return [...this.environment].find(([other]) => environment.idOf(other) === id)?.[1] ?? '';
  }

  names(): string[] {
    return [...new Set([...this.normal.keys(), ...this.cached.keys()])];
  }

  /** Those of the variables that were set, in the order of their names. */
  settings(names: readonly string[]): Setting[] {
    return [...new Set(names)].sort().flatMap((name): Setting[] => {
      const value = this.normal.get(name) ?? this.cached.get(name);
      if (value === undefined) return [];
      // From here on the result depends on it.
      this.cmake.analyst?.rawValue('variable', this.cmake.variableId(name));
      const isCached = !this.normal.has(name) && !this.cmake.isPartial(this.cmake.cache.rawValue(name));
      return [{ name, value, type: isCached ? this.cmake.cache.type(name) : undefined }];
    });
  }
}
