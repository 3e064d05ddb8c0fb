// Strict JSON with positions, and CMake's words for what is wrong with it.
// The package's main build is UMD, which cannot be bundled.
import { createScanner, parseTree, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import type { Node, ParseError } from 'jsonc-parser/lib/esm/main.js';

export type { Node };

export interface Fault {
  readonly message: string;
  readonly offset?: number;
  /** CMake prints no position for this one. */
  readonly bare?: boolean;
  /** False where the line is not fit to be shown. */
  readonly quotesLine?: boolean;
  /** What it is about, if that is a name or value which a later release may have added, and can be ignored. */
  readonly novelty?: string;
}

const DEEPEST_NESTING = 500;
const TOO_DEEP: Fault = { message: 'The JSON document is nested too deeply' };

export function members(node: Node): Array<[key: Node, value: Node]> {
  return (node.children ?? []).map((property) => property.children as [Node, Node]);
}

export function member(node: Node | undefined, name: string): Node | undefined {
  return node?.type === 'object' ? members(node).find(([key]) => key.value === name)?.[1] : undefined;
}

/** What should have come at `offset`, judging by the tokens before it. */
function expectationAt(text: string, offset: number): string {
  const scanner = createScanner(text.slice(0, offset), true);
  const open: string[] = [];
  let [beforeLast, last] = ['', ''];
  for (scanner.scan(); scanner.getTokenOffset() < offset; scanner.scan()) {
    [beforeLast, last] = [last, text[scanner.getTokenOffset()]];
    if (last === '{' || last === '[') open.push(last);
    if (last === '}' || last === ']') open.pop();
  }
  const inObject = open.at(-1) === '{';
  if (inObject && '{,'.includes(last)) return "Missing '}' or object member name";
  if (last === '' || '[,:'.includes(last)) return 'Syntax error: value, object or array expected.';
  if (open.length === 0) return 'Extra non-whitespace after JSON value.';
  if (!inObject) return "Missing ',' or ']' in array declaration";
  return '{,'.includes(beforeLast)
    ? "Missing ':' after object member name"
    : "Missing ',' or '}' in object declaration";
}

/** A repeated key, or nesting that would overflow the stack of a later step. */
function structureFault(node: Node, depth: number): Fault | undefined {
  if (depth > DEEPEST_NESTING) return TOO_DEEP;
  const seen = new Set<string>();
  for (const child of node.children ?? []) {
    if (child.type === 'property') {
      const key: string = child.children?.[0].value;
      if (seen.has(key)) return { message: `Duplicate key: '${key}'`, offset: child.offset };
      seen.add(key);
    }
    const fault = structureFault(child, depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

function parse(text: string): Node | Fault {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  // CMake takes a raw tab in a string.
  const error = errors.find((each) => printParseErrorCode(each.error) !== 'InvalidCharacter');
  if (root && !error) return structureFault(root, 0) ?? root;
  const offset = error?.offset ?? 0;
  const isEscape = error && printParseErrorCode(error.error) === 'InvalidEscapeCharacter';
  return { message: isEscape ? 'Bad escape sequence in string' : expectationAt(text, offset), offset };
}

export function parseJson(text: string): Node | Fault {
  if (text === '') return { message: 'A JSON document cannot be empty' };
  // Nearly every character of JSON is ASCII, which these encodings pad with zero bytes.
  if (text.slice(0, 4).includes('\0')) {
    return {
      message: 'The file is saved as UTF-16 or UTF-32, which CMake cannot read. Save it as UTF-8.',
      offset: 0,
      quotesLine: false,
    };
  }
  try {
    return parse(text.replace(/^\uFEFF/, ' '));
  } catch (error) {
    if (error instanceof RangeError) return TOO_DEEP;
    throw error;
  }
}
