/** The environment that an evaluation or a run starts in. Names and values are in bytes. */
import { toBytes, upperCase } from '../interpreter/bytes';
import type { EnvironmentChanges, Settings } from '../settings';
import type { Source } from './sources';
import type { Disk } from './surroundings';

export interface EnvironmentChange {
  readonly name: string;
  /** Undefined removes the variable. */
  readonly value: string | undefined;
  readonly source: Source;
}

/** The editor's own environment, and the system whose rules for names it follows. */
export type Inherited = Pick<Disk, 'environment' | 'platform'>;

export function isSameVariable(a: string, b: string, platform: Inherited['platform']): boolean {
  return a === b || (platform === 'win32' && upperCase(a) === upperCase(b));
}

export function changesFrom(
  source: Source,
  variables: Iterable<[string, EnvironmentChanges[string]]>,
): EnvironmentChange[] {
  return [...variables].map(([name, value]) => ({
    name: toBytes(name),
    value: value === null ? undefined : toBytes(value),
    source,
  }));
}

export function withChanges({ environment, platform }: Inherited, changes: readonly EnvironmentChange[]): Inherited {
  if (changes.length === 0) return { environment, platform };
  const changed = new Map(environment);
  for (const { name, value } of changes) {
    for (const other of changed.keys()) if (isSameVariable(name, other, platform)) changed.delete(other);
    if (value !== undefined) changed.set(name, value);
  }
  return { environment: changed, platform };
}

/** What `cmakeLens.environment` changes. For a script, `sourceDir` is its folder. */
export function settingChanges(
  settings: Settings,
  { environment, platform }: Inherited,
  folders: { readonly workspaceFolder: string; readonly sourceDir: string },
): EnvironmentChange[] {
  const changes = changesFrom(
    settings.fromCommandLine ? 'command line' : 'environment setting',
    Object.entries(settings.environment),
  );
  // The shell has done the expanding for a command line.
  if (settings.fromCommandLine) return changes;
  const inherited = (name: string): string =>
    [...environment].find(([other]) => isSameVariable(name, other, platform))?.[1] ?? '';
  const expand = (text: string): string =>
    text.replace(
      /\$\{(?:(workspaceFolder|sourceDir)|env:([^}]+))\}/g,
      (_, folder: keyof typeof folders, name: string) => (folder ? folders[folder] : inherited(name)),
    );
  return changes.map((change) => ({ ...change, value: change.value && expand(change.value) }));
}
