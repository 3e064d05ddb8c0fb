/** The environment as the script sees it: the host's, with the script's changes on top. */
import type { Variable } from './bindings';
import { upperCase } from './bytes';
import type { Interpreter } from './interpreter';

export class Environment {
  private readonly inherited: ReadonlyMap<string, string>;
  private readonly ignoresCase: boolean;
  /** Where case is ignored: how a child process sees each name, by its upper-case form. */
  private readonly spellings = new Map<string, string>();

  constructor(private readonly cmake: Interpreter) {
    const { environment, platform } = cmake.host;
    this.ignoresCase = platform === 'win32';
    this.inherited = this.ignoresCase
      ? new Map([...environment].map(([name, value]) => [upperCase(name), value]))
      : environment;
    if (this.ignoresCase) for (const name of environment.keys()) this.spellings.set(upperCase(name), name);
  }

  variable(name: string): Variable {
    return this.cmake.variable(this.ignoresCase ? upperCase(name) : name);
  }

  get(name: string): string | undefined {
    return this.cmake.known(this.raw(name));
  }

  /** The value as it is held, placeholders included. */
  raw(name: string): string | undefined {
    const variable = this.variable(name);
    const binding = variable.environment?.value;
    return binding ? binding.value : this.initial(variable);
  }

  /** As `raw`, for `$ENV{name}`. In analysis, a write to a name that is not known may also have set it. */
  referenced(name: string): string | undefined {
    const { analyst } = this.cmake;
    return analyst ? analyst.rawValue('environment', this.variable(name)) : this.raw(name);
  }

  initial({ name }: Variable): string | undefined {
    return this.inherited.get(name);
  }

  /** Undefined unsets it. */
  set(name: string, value: string | undefined): void {
    const { variables } = this.cmake;
    // Analysis starts no program, so it has no spellings to keep or undo.
    if (this.ignoresCase && !this.cmake.analyst) this.spellings.set(upperCase(name), name);
    variables.writeGlobal('environment', this.variable(name), value, this.cmake.isPartial(value));
  }

  /** All of it, for a child process. */
  all(): Map<string, string> {
    const { variables } = this.cmake;
    const all = new Map<string, string>();
    for (const name of [...this.inherited.keys(), ...variables.names('environment')]) {
      const value = this.get(name);
      if (value !== undefined) all.set(this.spellings.get(name) ?? name, value);
    }
    return all;
  }
}
