/** Escapes and variable references inside one quoted or unquoted argument. */

export type Namespace = 'variable' | 'environment' | 'cache';

export interface Reference {
  readonly namespace: Namespace;
  name: Part[];
  /** Offsets of the `$`, of the name, and of what follows the closing brace. */
  readonly start: number;
  readonly nameStart: number;
  end: number;
  closed: boolean;
}

/** Text with its escapes applied, or a reference. `\;` stays as written, for list splitting to see. */
export type Part = string | Reference;

export interface Template {
  readonly parts: Part[];
  /** Every reference, nested ones too, in the order of their `$`. */
  readonly references: Reference[];
  /** The first fault, in CMake's words. `parts` goes on past it, for the editor's sake. */
  readonly error: { readonly message: string; readonly offset: number } | undefined;
  /** How deeply references nest. */
  readonly depth: number;
}

const ESCAPES: Record<string, string> = { t: '\t', n: '\n', r: '\r' };
const SPECIAL = /[$\\]/g;
// Characters beyond a byte are left to the interpreter, whose placeholders for unknown values they are.
const SPECIAL_IN_NAME = /[^\w/.+\-\u0100-\uffff]/g;
const OPENER = /\$(\w*)\{/y;
const NAMESPACES = new Map<string, Namespace>([
  ['', 'variable'],
  ['ENV', 'environment'],
  ['CACHE', 'cache'],
]);

export function isPlainText(text: string): boolean {
  return !text.includes('$') && !text.includes('\\');
}

/** The name of a reference that has no other reference inside. */
export function literalName(reference: Reference): string | undefined {
  const [first = ''] = reference.name;
  return reference.name.length <= 1 && typeof first === 'string' ? first : undefined;
}

/** An array that grew has room to spare, and these are kept for every argument of a project. */
function compact(parts: readonly Part[]): Part[] {
  return parts.slice();
}

export function parseTemplate(text: string): Template {
  const root: Part[] = [];
  const references: Reference[] = [];
  const open: Reference[] = [];
  let parts = root;
  let error: Template['error'];
  let depth = 0;
  let at = 0;

  function addText(piece: string): void {
    if (piece === '') return;
    const last = parts.length - 1;
    if (last >= 0 && typeof parts[last] === 'string') parts[last] += piece;
    else parts.push(piece);
  }

  function fail(message: string): void {
    error ??= { message, offset: at };
  }

  function readEscape(): void {
    const next = text.charAt(at + 1);
    if (next in ESCAPES) addText(ESCAPES[next]);
    else if (next === ';' && open.length === 0) addText('\\;');
    else if (next === '') fail("Invalid character escape '\\' (at end of input).");
    else if (/[A-Za-z0-9]/.test(next)) fail(`Invalid character escape '\\${next}'.`);
    else addText(next);
    at += 2;
  }

  function readDollar(): void {
    OPENER.lastIndex = at;
    const opener = OPENER.exec(text);
    const namespace = opener ? NAMESPACES.get(opener[1]) : undefined;
    if (!opener || !namespace) {
      if (opener) fail(`Syntax $${opener[1]}{} is not supported.  Only \${}, $ENV{}, and $CACHE{} are allowed.`);
      addText('$');
      at++;
      return;
    }
    const nameStart = at + opener[0].length;
    const reference: Reference = { namespace, name: [], start: at, nameStart, end: text.length, closed: false };
    parts.push(reference);
    references.push(reference);
    depth = Math.max(depth, open.push(reference));
    parts = reference.name;
    at = nameStart;
  }

  function readInName(character: string): void {
    if (character === '}') {
      const reference = open.pop()!;
      reference.end = at + 1;
      reference.closed = true;
      reference.name = compact(parts);
      parts = open.at(-1)?.name ?? root;
    } else {
      // CMake lets a line end into a name.
      if (character !== '\n' && !error) {
        const name = parts.filter((part) => typeof part === 'string').join('');
        fail(`Invalid character ('${character}') in a variable name: '${name}'`);
      }
      addText(character);
    }
    at++;
  }

  while (at < text.length) {
    const special = open.length > 0 ? SPECIAL_IN_NAME : SPECIAL;
    special.lastIndex = at;
    const next = special.test(text) ? special.lastIndex - 1 : text.length;
    addText(text.slice(at, next));
    at = next;
    if (at === text.length) break;
    if (text[at] === '\\') readEscape();
    else if (text[at] === '$') readDollar();
    else readInName(text[at]);
  }
  if (open.length > 0) {
    at = open[0].start;
    fail('There is an unterminated variable reference.');
  }
  return { parts: compact(root), references, error, depth };
}
