/**
 * The compiled form of a text with references. It is data, not closures: one method serves every argument, so the
 * engine optimizes it once, and a command that runs only once leaves little behind.
 */
import type { Variable } from './bindings';
import type { Interpreter } from './interpreter';

export type Expand = (cmake: Interpreter) => string;

/** A variable, or code for any other reference. */
export type Source = Variable | Expand;

/** A text that is expanded this often starts to keep its results. */
const HOT = 64;
const MOST_KEPT = 8192;
const LONGEST_KEPT = 48;

export class Template {
  /**
   * Its results by the value of its only reference. Such a text is mostly a name, as `${target}_SOURCES` is, and looking
   * up a name that was just joined costs several times as much as looking up one that has been looked up before.
   */
  private results: Map<string, string> | undefined = undefined;
  private uses = 0;

  constructor(
    private readonly before: string,
    private readonly source: Source,
    /** What follows the reference. */
    private readonly after: Template | string,
  ) {}

  expand(cmake: Interpreter): string {
    const value = this.read(cmake);
    const { before, after } = this;
    if (typeof after !== 'string') return this.expandRest(cmake, before + value);
    // Analysis keeps compiled commands for as long as the editor runs, and they must not grow.
    return before.length + after.length === 0 ? value : this.surround(value, after, !cmake.log.isRecording);
  }

  private read(cmake: Interpreter): string {
    const { source } = this;
    return typeof source === 'function' ? source(cmake) : cmake.expandVariable(source);
  }

  private expandRest(cmake: Interpreter, start: string): string {
    let text = start;
    let rest = this.after;
    for (; typeof rest !== 'string'; rest = rest.after) text += rest.before + rest.read(cmake);
    return text + rest;
  }

  private surround(value: string, after: string, mayKeep: boolean): string {
    const { results } = this;
    if (results === undefined || value.length > LONGEST_KEPT) {
      if (mayKeep && this.uses < HOT && ++this.uses === HOT) this.results = new Map();
      return this.before + value + after;
    }
    let result = results.get(value);
    if (result === undefined) {
      result = this.before + value + after;
      if (results.set(value, result).size > MOST_KEPT) this.results = undefined;
    }
    return result;
  }
}

/** Sources with the texts between them. Without any source, it is just the text. */
export function templateOf(pieces: ReadonlyArray<Source | string>): Template | string {
  let compiled: Template | string = '';
  let text = '';
  let source: Source | undefined;
  const finish = (): Template | string => (source === undefined ? text : new Template(text, source, compiled));
  for (let at = pieces.length - 1; at >= 0; at--) {
    const piece = pieces[at];
    if (typeof piece === 'string') text = piece + text;
    else {
      compiled = finish();
      text = '';
      source = piece;
    }
  }
  return finish();
}
