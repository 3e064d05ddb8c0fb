/** What the find commands share while `find_package()` calls are running. Each call restores it as it ends. */
export interface ActivePackage {
  /** The prefixes from `<PackageName>_ROOT`. They are read when the call starts, but matter only to a search. */
  readonly roots: () => readonly string[];
  readonly debug: boolean;
}

export class FindState {
  /** The innermost last. */
  readonly packages: ActivePackage[] = [];

  /** The prefixes of all running calls, the innermost first. */
  packageRoots(): string[] {
    return this.packages.toReversed().flatMap(({ roots }) => roots());
  }
}
