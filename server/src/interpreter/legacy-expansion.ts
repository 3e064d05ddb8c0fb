/** How CMake 3 expands arguments while CMP0053 is not NEW: `@NAME@` is a reference, and fewer escapes are allowed. */
import type { Interpreter } from './interpreter';
import { Policy } from './policies';
import { policyWarning } from './policy-warning';

const AT_REFERENCE = /\\[^]|@([\w/.+-]+)@/g;
const ESCAPE = /\\([^])/g;
const OLD_ESCAPES = '\\" #()$@^;tnr0';

/** What is wrong with an argument's escapes under the old rules. */
export function legacyEscapeFault(text: string): string | undefined {
  if (!text.includes('\\')) return undefined;
  const escapes = [...text.matchAll(ESCAPE)];
  const invalid = escapes.find(([, character]) => character !== '\n' && !OLD_ESCAPES.includes(character));
  return invalid && `Invalid escape sequence ${invalid[0]}`;
}

export function hasAtReference(text: string): boolean {
  return text.includes('@') && /@[\w/.+-]+@/.test(text);
}

/** The text with `@NAME@` as `${NAME}` where that is set, and with the names of environment variables escaped. */
export function inModernSyntax(text: string, isSet: (name: string) => boolean): string {
  return text
    .replace(AT_REFERENCE, (all, name?: string) => (name && isSet(name) ? `\${${name}}` : all))
    .replace(/(?<=\$ENV\{)[^$@\\{}]+(?=\})/g, (name) => name.replace(/[^\w/.+-]/g, '\\$&'));
}

/** The old parser's words for a fault in a reference. */
export function legacyReferenceFault(text: string, fault: string, offset: number): string {
  if (fault.includes('unterminated')) return `syntax error, unexpected end of file, expecting } (${text.length + 1})`;
  return `syntax error, unexpected cal_SYMBOL, expecting } (${offset})`;
}

export function warnOfDifference(
  cmake: Interpreter,
  input: string,
  old: string,
  modern: string | { error: string },
): void {
  if (old === modern || cmake.policies.get(53) !== Policy.Unset) return;
  const shown = (text: string): string => `  '${text.replaceAll('\n', '\n  ')}'`;
  const result =
    typeof modern === 'string' ? `:\n${shown(modern)}` : ` an error:\n  ${modern.error.replaceAll('\n', '\n  ')}`;
  cmake.report(
    'dev-warning',
    `${policyWarning(53)}\nFor input:\n${shown(input)}\nthe old evaluation rules produce:\n${shown(old)}\n` +
      `but the new evaluation rules produce${result}\n` +
      'Using the old result for compatibility since the policy is not set.',
  );
}
