/**
 * A command's signature: one line of notation for each of its forms, without the command's name.
 *
 *     GET <list:read> <index>... <result:write>
 *     <name:new-target> [STATIC|SHARED] [EXCLUDE_FROM_ALL] <source:source>...
 *     <target:target>... PROPERTIES (<name:property> <value>)...
 *     REGEX MATCH <regex> <result:write> <input>... -> CMAKE_MATCH_*
 *
 * - Keywords at the start select the form. `A|B` is either.
 * - `<name>` or `<name:role>` is a parameter, and `{a|b}` is one with a fixed set of values.
 * - `...` repeats a parameter, or those in parentheses. Square brackets mark what is optional.
 * - A later keyword owns the parameters up to the next keyword or the end of its brackets. Keywords come in any order.
 * - After `->` come the variables that are written without being named: `*` is any text, `<name>` is that argument.
 */

const ROLES = [
  'value',
  // Variables: read, written, both, a cache entry written, and both a cache entry and a normal variable written.
  'read',
  'write',
  'update',
  'cache',
  'result',
  'target',
  'new-target',
  // A target, a library or a flag.
  'link',
  'test',
  // Paths: a file that is read, a source file, a directory, a file that is written, and an added subdirectory.
  'file',
  'source',
  'directory',
  'output',
  'subdirectory',
  // A standard module's name, or a list file's path.
  'module',
  'package',
  'property',
  'policy',
  'command',
] as const;
export type Role = (typeof ROLES)[number];

export interface Parameter {
  readonly name: string;
  readonly role: Role;
  readonly choices: readonly string[] | undefined;
  readonly optional: boolean;
  repeats: boolean;
  /** Where it stands in the form's `label`. */
  readonly span: readonly [start: number, end: number];
}

export interface Group {
  readonly keywords: readonly string[];
  readonly parameters: Parameter[];
  readonly optional: boolean;
  readonly span: readonly [start: number, end: number];
}

export interface Form {
  /** The notation without roles, for people to read. */
  readonly label: string;
  readonly selectors: readonly Group[];
  readonly positionals: readonly Parameter[];
  /** How many of the positionals must come first, and so are never keywords. */
  readonly leading: number;
  readonly groups: readonly Group[];
  readonly implicitWrites: readonly string[];
}

const TOKEN = /<([^>:]+)(?::([\w-]+))?>|\{([^}]+)\}|\.\.\.|[[\]()]|[^\s[\]()<{]+|\s+/g;
const forms = new Map<string, Form>();

export function parseForm(notation: string): Form {
  let form = forms.get(notation);
  if (!form) forms.set(notation, (form = buildForm(notation)));
  return form;
}

function buildForm(notation: string): Form {
  const [usage, writes = ''] = notation.split(/\s*->\s*/);
  const selectors: Group[] = [];
  const groups: Group[] = [];
  const positionals: Parameter[] = [];
  const owners: Parameter[][] = [];
  let owner = positionals;
  let leading = 0;
  let label = '';
  /** The parameters that a `...` would repeat. */
  let last: Parameter[] = [];
  let inParentheses = false;

  for (const [token, name, role = 'value', choices] of usage.matchAll(TOKEN)) {
    const shown = name ? `<${name}>` : token;
    const span = [label.length, label.length + shown.length] as const;
    const optional = owners.length > 0;
    label += shown;
    if (name || choices) {
      if (!(ROLES as readonly string[]).includes(role)) throw new Error(`unknown role "${role}" in: ${notation}`);
      const parameter = {
        name: name ?? choices,
        role: role as Role,
        choices: choices?.split('|'),
        optional,
        repeats: false,
        span,
      };
      if (owner === positionals && !optional && groups.length === 0 && leading === positionals.length) leading++;
      owner.push(parameter);
      last = inParentheses ? [...last, parameter] : [parameter];
    } else if (token === '[') owners.push(owner);
    else if (token === ']') owner = owners.pop()!;
    else if (token === '(' || token === ')') {
      inParentheses = token === '(';
      if (inParentheses) last = [];
    } else if (token === '...') for (const parameter of last) parameter.repeats = true;
    else if (token.trim() !== '') {
      const group: Group = { keywords: token.split('|'), parameters: [], optional, span };
      last = [];
      if (!optional && positionals.length === 0 && groups.length === 0) selectors.push(group);
      else {
        groups.push(group);
        owner = group.parameters;
      }
    }
  }
  const repeated = positionals.findIndex(({ repeats }) => repeats);
  if (repeated >= 0) leading = Math.min(leading, repeated);
  return { label, selectors, positionals, leading, groups, implicitWrites: writes.split(/\s+/).filter(Boolean) };
}
