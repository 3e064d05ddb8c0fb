/** Tells a caller which files an action includes. */
export class IncludeLog {
  /** Undefined while nobody asks. */
  private paths: Set<string> | undefined = undefined;

  note(path: string): void {
    this.paths?.add(path);
  }

  /** Runs the action, and returns the paths of the files that were included meanwhile. */
  during(action: () => void): string[] {
    const outer = this.paths;
    const paths = (this.paths = new Set<string>());
    try {
      action();
    } finally {
      this.paths = outer;
    }
    for (const path of paths) outer?.add(path);
    return [...paths];
  }
}
