/** Numbers the names of variables and commands, so that compiled code reaches them by index. */

export class NameTable {
  private readonly ids = new Map<string, number>();
  private readonly names: string[] = [];
  private listener: ((name: string, id: number) => void) | undefined = undefined;

  /** Tells `listener` of each name that has a number, and from now on of each that gets one. */
  listen(listener: (name: string, id: number) => void): void {
    this.listener = listener;
    this.names.forEach(listener);
  }

  /** The name's number, or undefined if nothing ever used the name. */
  find(name: string): number | undefined {
    return this.ids.get(name);
  }

  idOf(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) {
      id = this.names.push(name) - 1;
      this.ids.set(name, id);
      this.listener?.(name, id);
    }
    return id;
  }

  nameOf(id: number): string {
    return this.names[id];
  }

  get size(): number {
    return this.names.length;
  }
}

export const variableNames = new NameTable();
/** Holds lower-case names. */
export const commandNames = new NameTable();
