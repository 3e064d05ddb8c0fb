/** Fills in a template, for `configure_file()`, `file(CONFIGURE)` and `string(CONFIGURE)`. */
import type { Call } from '../../interpreter/call';
import { PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { joinItems } from '../../interpreter/recent-lists';
import { isOff } from '../../interpreter/values';
import type { Namespace } from '../../syntax/references';

export interface ConfigureOptions {
  readonly atOnly?: boolean;
  readonly escapeQuotes?: boolean;
  /** The text is a file's, which CMake fills in line by line. */
  readonly byLine?: boolean;
}

/** Unlike in an argument, `@NAME@` is a reference and a backslash is only text. */
type Part = string | Reference;

interface Reference {
  readonly namespace: Namespace;
  readonly name: Part[];
}

const DEEPEST_REFERENCE = 1000;
const AT_REFERENCE = /@([\w/.+-]+)@/g;
const ANY_OPENER = /@([\w/.+-]+)@|\$([\w/.+-]*)\{/g;
const INSIDE_NAME = /@([\w/.+-]+)@|\$([\w/.+-]*)\{|[^\w/.+\n\\$-]/g;
const NAMESPACES = new Map<string, Namespace>([
  ['', 'variable'],
  ['ENV', 'environment'],
  ['CACHE', 'cache'],
]);
const DEFINE = /#([ \t]*)cmakedefine[ \t]+(\w*)/;
const DEFINE_01 = /#([ \t]*)cmakedefine01[ \t]+(\w*)/;

/** What a template is filled in from: a running command, or a moment of an analysis. */
export interface TemplateValues {
  /** Whether `#cmakedefine` takes the variable for false. */
  isOff(name: string): boolean;
  expand(namespace: Namespace, name: string): string;
  /** Runs `compute`, and gives a placeholder if that needs what is not known. */
  lift(compute: () => string): string;
  isAtLeast(version: string): boolean;
  /** The command that fills it in. */
  readonly call: Call;
}

/** The variable that the line's `#cmakedefine` or `#cmakedefine01` tests, and where its name ends. */
export function definedName(line: string): { name: string; end: number } | undefined {
  const match = DEFINE.exec(line) ?? DEFINE_01.exec(line);
  return match ? { name: match[2], end: match.index + match[0].length } : undefined;
}

export class Template {
  constructor(
    private readonly values: TemplateValues,
    private readonly options: ConfigureOptions,
  ) {}

  /** In analysis, what is not known spoils only its own line or reference. */
  fill(text: string): string {
    if (!this.options.byLine && !text.includes('cmakedefine')) return this.expand(text, true);
    const lines = text.split('\n').map((line) => {
      if (!line.includes('cmakedefine')) return this.expand(line, true);
      return this.values.lift(() => this.expand(this.define(line), false));
    });
    return joinItems(lines, '\n');
  }

  private define(line: string): string {
    const plain = DEFINE.exec(line);
    const [, indent, name] = plain ?? DEFINE_01.exec(line) ?? [];
    if (name === undefined) return line;
    const off = this.values.isOff(name);
    if (plain && off) return `/* #undef ${name} */`;
    const defined = line.replaceAll(`#${indent}cmakedefine${plain ? '' : '01'}`, `#${indent}define`);
    return plain ? defined : `${defined} ${off ? 0 : 1}`;
  }

  private expand(text: string, lifts: boolean): string {
    if (!text.includes('@') && !text.includes('{')) return text;
    let result = '';
    for (const part of this.parse(text)) {
      result += lifts && typeof part !== 'string' ? this.values.lift(() => this.valueOf(part)) : this.valueOf(part);
    }
    return result;
  }

  private textOf(parts: readonly Part[]): string {
    return parts.reduce<string>((text, part) => text + this.valueOf(part), '');
  }

  private valueOf(part: Part): string {
    if (typeof part === 'string') return part;
    const { values } = this;
    const name = this.textOf(part.name);
    if (name === 'CMAKE_CURRENT_LIST_LINE' && part.namespace === 'variable') return String(values.call.line);
    const value = values.expand(part.namespace, name);
    return this.options.escapeQuotes ? value.replaceAll('"', '\\"') : value;
  }

  private parse(text: string): Part[] {
    const open: Part[][] = [[]];
    for (let at = 0; ;) {
      const parts = open.at(-1)!;
      const pattern = open.length > 1 ? INSIDE_NAME : this.options.atOnly ? AT_REFERENCE : ANY_OPENER;
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      parts.push(text.slice(at, match?.index));
      if (!match && open.length === 1) return parts;
      if (!match) throw this.fault(text, text.length, 'There is an unterminated variable reference.');
      const [token, atName, prefix] = match;
      at = pattern.lastIndex;
      if (atName !== undefined) parts.push({ namespace: 'variable', name: [atName] });
      else if (token === '}') open.pop();
      else if (prefix === undefined) {
        throw this.fault(text, at, `Invalid character ('${token}') in a variable name: '${this.textOf(parts)}'`);
      } else {
        const reference = { namespace: this.namespaceOf(prefix, text, at), name: [] };
        parts.push(reference);
        if (open.push(reference.name) > DEEPEST_REFERENCE) throw new RangeError('references are nested too deeply');
      }
    }
  }

  private namespaceOf(prefix: string, text: string, at: number): Namespace {
    const namespace = NAMESPACES.get(prefix);
    if (namespace) return namespace;
    const shown = `$${prefix}${this.values.isAtLeast('4.0') ? '{' : ''}{}`;
    throw this.fault(text, at, `Syntax ${shown} is not supported.  Only \${}, $ENV{}, and $CACHE{} are allowed.`);
  }

  private fault(text: string, at: number, reason: string): PlainError {
    const { call } = this.values;
    const { file } = call;
    const line = call.line + text.slice(0, at).split('\n').length - 1;
    return new PlainError(
      `Syntax error in cmake code at\n  ${file.path}:${line}\nwhen parsing string\n  ${text}\n${reason}`,
      true,
    );
  }
}

/** In analysis the result has placeholders for the lines and references that are not known. */
export function configureText(cmake: Interpreter, text: string, options: ConfigureOptions): string {
  const { analyst } = cmake;
  const values: TemplateValues = {
    isOff: (name) => isOff(cmake.get(name)),
    expand: (namespace, name) => cmake.expandNamed(namespace, name),
    lift: (compute) => (analyst ? analyst.expansionOf(analyst.lift(compute)!) : compute()),
    isAtLeast: (version) => cmake.isAtLeast(version),
    call: cmake.call!,
  };
  return new Template(values, options).fill(text);
}
