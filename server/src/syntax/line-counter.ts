/** Gives CMake's line numbers, which count only LF, for offsets that never decrease. */
export class LineCounter {
  private line = 1;
  private nextNewline = 0;

  constructor(private readonly text: string) {
    this.moveTo(0, 1);
  }

  /** Goes on from an offset whose line is known. */
  moveTo(offset: number, line: number): void {
    this.line = line;
    this.nextNewline = this.text.indexOf('\n', offset);
  }

  lineAt(offset: number): number {
    let { line, nextNewline } = this;
    while (nextNewline < offset && nextNewline >= 0) {
      line++;
      nextNewline = this.text.indexOf('\n', nextNewline + 1);
    }
    this.nextNewline = nextNewline;
    return (this.line = line);
  }
}
