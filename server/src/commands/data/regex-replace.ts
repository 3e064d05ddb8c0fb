/** Repeated searches, for `string(REGEX)` and `list(TRANSFORM REPLACE)`. */
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { compileRegex, type Match, type Regex, replaceMatches } from '../../interpreter/regex';

/** Every match, by the rule of CMP0186. */
export function findAll(cmake: Interpreter, regex: Regex, text: string): Match[] {
  return regex.all(text, !cmake.policies.isNew(186));
}

/** `context` starts the error for an empty match, which 4.1 first allowed. */
export function checkNotEmpty(cmake: Interpreter, regex: Regex, match: Match, context: string): void {
  if (match[0] === '' && !cmake.isAtLeast('4.1')) {
    throw new CommandError(`${context} regex "${regex.pattern}" matched an empty string.`);
  }
}

function fillSameGroups(a: Match, b: Match): boolean {
  for (let group = 0; group < a.length; group++) if (!a[group] !== !b[group]) return false;
  return true;
}

/** Sets the CMAKE_MATCH_<n> variables for one of several matches, unless the next one would overwrite all that it sets. */
export function acceptInTurn(
  cmake: Interpreter,
  regex: Regex,
  matches: readonly Match[],
  at: number,
  context: string,
): void {
  const match = matches[at];
  // The first is always accepted, because an error may follow it.
  if (cmake.plain && at > 0 && at + 1 < matches.length && fillSameGroups(match, matches[at + 1])) return;
  replaceMatches(cmake, match);
  checkNotEmpty(cmake, regex, match, context);
}

export class Replacement {
  /** Literal text, and the numbers of groups. */
  private readonly pieces: Array<string | number> = [];

  /** `context` starts each error. Without one, an error is only its reason. */
  constructor(
    private readonly text: string,
    private readonly context = '',
  ) {
    const { pieces } = this;
    let from = 0;
    for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', (from = at + 2))) {
      if (at > from) pieces.push(text.slice(from, at));
      const escaped = text.charAt(at + 1);
      if (escaped === '') throw this.fault('replace-expression ends in a backslash');
      if (escaped >= '0' && escaped <= '9') pieces.push(escaped.charCodeAt(0) - 48);
      else if (escaped === 'n' || escaped === '\\') pieces.push(escaped === 'n' ? '\n' : '\\');
      else throw this.fault(`Unknown escape "\\${escaped}" in replace-expression`);
    }
    if (from < text.length) pieces.push(text.slice(from));
  }

  apply(cmake: Interpreter, regex: Regex, input: string): string {
    return this.replace(cmake, regex, input, findAll(cmake, regex, input));
  }

  /** A command sets the CMAKE_MATCH_<n> variables as it goes, and a generator expression does not. */
  replace(cmake: Interpreter, regex: Regex, input: string, matches: readonly Match[], setsVariables = true): string {
    let result = '';
    let from = 0;
    const { pieces } = this;
    for (let at = 0; at < matches.length; at++) {
      const match = matches[at];
      if (setsVariables) acceptInTurn(cmake, regex, matches, at, this.context);
      result += input.slice(from, match.index);
      for (let index = 0; index < pieces.length; index++) {
        const piece = pieces[index];
        result += typeof piece === 'string' ? piece : (match[piece] ?? this.missingGroup(cmake, regex, piece));
      }
      from = match.index + match[0].length;
    }
    return result + input.slice(from);
  }

  private missingGroup(cmake: Interpreter, { pattern, parsed }: Regex, group: number): string {
    if (group <= parsed.groups && cmake.isAtLeast('4.1')) return '';
    throw this.fault(`replace expression "${this.text}" contains an out-of-range escape for regex "${pattern}"`);
  }

  private fault(text: string): CommandError {
    return new CommandError(this.context ? `${this.context} ${text}.` : text);
  }
}

/** `failure` is the error's text up to "to compile regex". */
export function requireRegex(cmake: Interpreter, pattern: string, failure: string): Regex {
  const regex = compileRegex(pattern, cmake);
  if (regex) return regex;
  throw new CommandError(`${failure} to compile regex "${pattern}".`);
}
