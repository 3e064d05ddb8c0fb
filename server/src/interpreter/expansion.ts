/** Compiles arguments into closures that expand them. */
import { isPlainText, literalName, parseTemplate, type Part, type Reference } from '../syntax/references';
import type { Delimiter } from '../syntax/tree';
import type { Call } from './call';
import { PlainError } from './errors';
import type { Interpreter } from './interpreter';
import { expandList } from './lists';
import { variableNames } from './names';
import { hasUnknown } from './unknown';

export type Expand = (cmake: Interpreter) => string;

/** References nest no deeper, so that expanding them cannot overflow the stack. */
const DEEPEST_REFERENCE = 1000;
const NOT_A_NAME = /[^\w/.+-]/;

export class Argument {
  /** Its value, if it has no references. */
  readonly constant: string | undefined;
  /** Its text between references, and those: for commands that compile more of it. Empty after a syntax error. */
  readonly parts: readonly Part[];
  /** Whether a macro's arguments always have to be pasted into its text. */
  readonly textual: boolean;
  /** Its value before it is divided into list items. */
  readonly evaluate: Expand;
  readonly quoted: boolean;

  constructor(
    /** In bytes, before expansion. */
    readonly text: string,
    readonly delimiter: Delimiter,
    private readonly call: Call,
    /** Its place among the command's arguments. */
    private readonly index: number,
  ) {
    this.quoted = delimiter !== 'unquoted';
    const template = delimiter === 'bracket' || isPlainText(text) ? undefined : parseTemplate(text);
    const error = template && template.depth > DEEPEST_REFERENCE ? TOO_DEEP : template?.error?.message;
    const parts = error === undefined ? (template?.parts ?? [text]) : [];
    const [first = ''] = parts;
    const isConstant = error === undefined && parts.length <= 1 && typeof first === 'string' && !hasUnknown(first);
    this.constant = isConstant ? first : undefined;
    this.parts = parts;
    this.textual = error !== undefined || (template !== undefined && text.includes('\\${'));
    this.evaluate = error === undefined ? this.compileParts(parts) : () => this.fail(error);
  }

  /** Whether it always gives exactly one argument, and that is `constant`. */
  get isWord(): boolean {
    const { constant } = this;
    return constant !== undefined && !this.textual && (this.quoted || (constant !== '' && !constant.includes(';')));
  }

  /** Its value in any context: also where a macro's arguments change its syntax. */
  value(cmake: Interpreter): string {
    const { macro } = cmake;
    if (macro === undefined || !(macro.textual || this.textual) || this.delimiter === 'bracket') {
      return this.evaluate(cmake);
    }
    return this.withText(macro.substitute(this.text)).evaluateOutsideMacro(cmake);
  }

  /** Adds the arguments that it gives. */
  expandInto(cmake: Interpreter, args: string[]): void {
    const value = this.value(cmake);
    if (this.quoted) args.push(value);
    else if (cmake.carrying && hasUnknown(value)) cmake.analyst!.splitArgument(value, args);
    else expandList(value, args);
  }

  /** The one-based line on which it starts. */
  get line(): number {
    const { node, file } = this.call;
    const before = file.tree.text.slice(node.start, node.start + (node.args[this.index]?.offset ?? 0));
    return node.line + before.split('\n').length - 1;
  }

  /** Compiles one of `parts`. */
  compilePart(part: Part): Expand {
    if (typeof part !== 'string') return this.compileReference(part);
    // Only the pasted argument of a macro brings a placeholder into the text itself.
    return hasUnknown(part) ? (cmake) => (cmake.carrying ? part : cmake.known(part)) : () => part;
  }

  private withText(text: string): Argument {
    return text === this.text ? this : new Argument(text, this.delimiter, this.call, this.index);
  }

  evaluateOutsideMacro(cmake: Interpreter): string {
    const { macro } = cmake;
    cmake.macro = undefined;
    try {
      return this.evaluate(cmake);
    } finally {
      cmake.macro = macro;
    }
  }

  private compileParts(parts: readonly Part[]): Expand {
    if (parts.length === 0) return () => '';
    const compiled = parts.map((part) => this.compilePart(part));
    const [a, b, c] = compiled;
    if (compiled.length === 1) return a;
    if (compiled.length === 2) return (cmake) => a(cmake) + b(cmake);
    if (compiled.length === 3) return (cmake) => a(cmake) + b(cmake) + c(cmake);
    return (cmake) => {
      let text = '';
      for (let index = 0; index < compiled.length; index++) text += compiled[index](cmake);
      return text;
    };
  }

  private compileReference(reference: Reference): Expand {
    const { namespace } = reference;
    const name = literalName(reference);
    if (namespace === 'variable' && name !== undefined && !hasUnknown(name)) {
      if (name === 'CMAKE_CURRENT_LIST_LINE') return () => String(this.line);
      const id = variableNames.idOf(name);
      return (cmake) => cmake.expandVariable(id);
    }
    const computeName = this.compileParts(reference.name);
    return (cmake) => {
      const computed = computeName(cmake);
      const value = cmake.expandNamed(namespace, computed);
      // A macro's argument is pasted in before the name is read, so it too must be fit for a name.
      if (value === '' && cmake.macro !== undefined && NOT_A_NAME.test(computed)) {
        this.withText(cmake.macro.substitute(this.text)).evaluateOutsideMacro(cmake);
      }
      return value;
    };
  }

  private fail(reason: string): never {
    const where = `${this.call.file.path}:${this.line}`;
    throw new PlainError(
      `Syntax error in cmake code at\n  ${where}\nwhen parsing string\n  ${this.text}\n${reason}`,
      true,
    );
  }
}

const TOO_DEEP = `Variable references are nested more than ${DEEPEST_REFERENCE} deep.`;
