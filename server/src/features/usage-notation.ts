/** Turns the usage lines of a module's documentation, which are written freely, into the notation of signatures. */
import type { CommandEntry } from '../analysis/reference';

const TOKEN = /<[^<>]*>|\.\.\.|[[\]]|[A-Za-z_][\w-]*/g;
const KEYWORD = /^[A-Z][A-Z\d_]+$/;
/** A usage line that has this lists its keywords elsewhere on the page. */
const OPTIONS_ELSEWHERE = /<\w*[oO]ptions?>(?:\.\.\.)?|\n\s*\.\.\.\s*\)$/;

/** One form for each usage line. */
export function documentedSignature({ usage, keywords }: CommandEntry): string[] {
  return usage.map((line) => {
    const inParentheses = line.replace(OPTIONS_ELSEWHERE, '').slice(line.indexOf('(') + 1);
    const written = new Set(inParentheses.match(TOKEN));
    // A term without parameters in these lists is a value of the keyword above it.
    const more = (OPTIONS_ELSEWHERE.test(line) ? keywords : []).flatMap(({ name, usage: terms }) => {
      const term = terms.find((each) => each.startsWith(`${name} `));
      return term && !written.has(name) ? [`[${term}]`] : [];
    });
    return notationOfArguments([inParentheses.replace(/#.*/g, ''), ...more].join(' '));
  });
}

function notationOfArguments(text: string): string {
  /** Positional parameters and keywords, in order. A keyword is followed by its own parameters. */
  const parts: string[][] = [];
  let keyword: { readonly part: string[]; readonly depth: number } | undefined;
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '[') depth++;
    else if (token === ']') {
      depth--;
      if (keyword && depth < keyword.depth) keyword = undefined;
    } else if (token === '...') {
      const part = keyword?.part ?? parts.at(-1) ?? [];
      if (/^\[?</.test(part.at(-1) ?? '')) part.push(part.pop()!.replace(/>(?:\.\.\.)?/, '>...'));
    } else if (KEYWORD.test(token)) {
      keyword = { part: [token], depth };
      parts.push(keyword.part);
    } else {
      const parameter = depth > (keyword?.depth ?? 0) ? `[${parameterOf(token)}]` : parameterOf(token);
      if (keyword) keyword.part.push(parameter);
      else parts.push([parameter]);
    }
  }
  return parts.map((part) => (KEYWORD.test(part[0]) ? `[${part.join(' ')}]` : part[0])).join(' ');
}

function parameterOf(token: string): string {
  const name = token.replace(/^<|>$/g, '');
  if (/^[A-Z]\w*(?:\|[A-Z]\w*)+$/.test(name)) return `{${name}}`;
  return name === 'target' ? '<target:target>' : `<${name.replace(/[^\w -]+/g, '-') || 'value'}>`;
}
