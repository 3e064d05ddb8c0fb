const KEPT = 8;

/** Remembers how the last few texts parsed, since a loop tends to look into the same ones again and again. */
export class Recent<Value> {
  private readonly texts: string[] = [];
  private readonly values: Value[] = [];
  private oldest = 0;

  constructor(private readonly parse: (text: string) => Value) {}

  get(text: string): Value {
    const { texts, values } = this;
    for (let at = 0; at < texts.length; at++) if (texts[at] === text) return values[at];
    const value = this.parse(text);
    texts[this.oldest] = text;
    values[this.oldest] = value;
    this.oldest = (this.oldest + 1) % KEPT;
    return value;
  }
}
