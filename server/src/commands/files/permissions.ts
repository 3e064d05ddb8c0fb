/** CMake's names for permission bits. */

const BITS = new Map([
  ['OWNER_READ', 0o400],
  ['OWNER_WRITE', 0o200],
  ['OWNER_EXECUTE', 0o100],
  ['GROUP_READ', 0o040],
  ['GROUP_WRITE', 0o020],
  ['GROUP_EXECUTE', 0o010],
  ['WORLD_READ', 0o004],
  ['WORLD_WRITE', 0o002],
  ['WORLD_EXECUTE', 0o001],
  ['SETUID', 0o4000],
  ['SETGID', 0o2000],
]);

/** For signatures. */
export const PERMISSIONS = `{${[...BITS.keys()].join('|')}}...`;

export function invalidPermissions(names: readonly string[]): string[] {
  return names.filter((name) => !BITS.has(name));
}

export function modeOf(names: readonly string[]): number {
  return names.reduce((mode, name) => mode | (BITS.get(name) ?? 0), 0);
}
