/** The `${...}` references that CMake Tools replaces in its settings, kits and variants. */

export type Environment = Readonly<Record<string, string | null | undefined>>;

export interface Substitutions {
  /** The value of each plain `${name}`, `${variant:name}` and `${workspaceFolder:name}` that is known. */
  readonly variables: Readonly<Record<string, string | undefined>>;
  /** What `${env:NAME}` and `$env{NAME}` read. */
  readonly environment: Environment;
  /** What `$penv{NAME}` reads. */
  readonly inherited: Environment;
  readonly isWindows: boolean;
}

const REFERENCE = /\$(p?env)?\{([^{}]+)\}/g;
/** CMake Tools works these out by running a command or a compiler, or keeps them to itself. It leaves any other as text. */
const PRIVATE = /^(?:command:|variant:|buildKit(?:Vendor|Triple|Version|Target|$)|workspaceHash$|generator$)/;

export function lookUp(environment: Environment, name: string, isWindows: boolean): string | undefined {
  const isSame = (other: string): boolean => (isWindows ? other.toUpperCase() === name.toUpperCase() : other === name);
  return Object.entries(environment).findLast(([other]) => isSame(other))?.[1] ?? undefined;
}

/** A reference whose value only CMake Tools knows stays in the text, and is passed to `onPrivate`. */
export function substitute(
  text: string,
  { variables, environment, inherited, isWindows }: Substitutions,
  onPrivate?: (reference: string) => void,
): string {
  return text.replace(REFERENCE, (reference, prefix: string | undefined, name: string) => {
    if (prefix || /^env[:.]/.test(name)) {
      const value = lookUp(prefix === 'penv' ? inherited : environment, prefix ? name : name.slice(4), isWindows) ?? '';
      return value.replace(/[a-z]:\\[^<>:"/|?*]*/gi, (path) => path.replaceAll('\\', '/'));
    }
    const key = name.startsWith('workspaceFolder:') ? `workspaceFolder:${name.slice(16).toLowerCase()}` : name;
    const value = name === 'dollar' ? '$' : Object.hasOwn(variables, key) ? variables[key] : undefined;
    if (value === undefined && PRIVATE.test(name)) onPrivate?.(reference);
    return value ?? reference;
  });
}
