/** Compiles and expands arguments. */
import {
  isPlainText,
  literalName,
  parseTemplate,
  type Part,
  type Reference,
  type Template as Parsed,
} from '../syntax/references';
import type { Delimiter } from '../syntax/tree';
import type { Variable } from './bindings';
import type { Call } from './call';
import { PlainError } from './errors';
import type { Interpreter } from './interpreter';
import {
  hasAtReference,
  inModernSyntax,
  legacyEscapeFault,
  legacyReferenceFault,
  warnOfDifference,
} from './legacy-expansion';
import { expandList, isOneItem } from './lists';
import { Policy } from './policies';
import { policyWarning } from './policy-warning';
import { type Expand, type Source, type Template, templateOf } from './template';
import { hasUnknown } from './unknown';

export type { Expand };

/** References nest no deeper, so that expanding them cannot overflow the stack. */
const DEEPEST_REFERENCE = 1000;
const TOO_DEEP = { message: `Variable references are nested more than ${DEEPEST_REFERENCE} deep.`, offset: 0 };
const NOT_A_NAME = /[^\w/.+-]/;
/** What a macro's argument does not simply stand for, when it is pasted here. */
const JOINS_PASTED_TEXT = /[\\$]\$\{|\$\w+\$\{/;
/** Any character that can make an argument's value differ from its text, or divide it. */
const NEEDS_EXPANSION = /[$\\@;\u0100-\uffff]/;
const LIST_LINE = 'CMAKE_CURRENT_LIST_LINE';

/** CMake names an unknown kind of reference with one brace too many: `$x{{}`. */
function withDoubledBrace(message: string): string {
  return message.replace(/^(Syntax \$\w+)\{\}/, '$1{{}');
}

/** Only the pasted argument of a macro brings a placeholder into the text itself. */
function compileText(text: string): Expand | string {
  return hasUnknown(text) ? (cmake) => (cmake.carrying ? text : cmake.known(text)) : text;
}

export class Argument {
  /** Its value, if it has no references. */
  readonly constant: string | undefined;
  /** Whether `value` may differ from `evaluate` even while `cmake.plain` holds. */
  readonly textual: boolean;
  readonly quoted: boolean;
  /** Whether it always gives exactly one argument, and that is `constant`. */
  readonly isWord: boolean;
  private readonly fault: Parsed['error'];
  private readonly compiled: Template | string;

  constructor(
    /** In bytes, before expansion. */
    readonly text: string,
    readonly delimiter: Delimiter,
    private readonly call: Call,
    /** Its place among the command's arguments. */
    private readonly index: number,
  ) {
    this.quoted = delimiter !== 'unquoted';
    if (text !== '' && !NEEDS_EXPANSION.test(text)) {
      this.compiled = text;
      this.constant = text;
      this.fault = undefined;
      this.textual = false;
      this.isWord = true;
      return;
    }
    const template = this.parse();
    const fault = template && template.depth > DEEPEST_REFERENCE ? TOO_DEEP : template?.error;
    if (fault) this.compiled = templateOf([this.failure(fault)]);
    else this.compiled = template || hasUnknown(text) ? this.compileParts(template?.parts ?? [text]) : text;
    const constant = typeof this.compiled === 'string' ? this.compiled : undefined;
    this.constant = constant;
    this.fault = fault;
    this.textual =
      fault !== undefined ||
      (template !== undefined && (JOINS_PASTED_TEXT.test(text) || legacyEscapeFault(text) !== undefined)) ||
      (delimiter !== 'bracket' && hasAtReference(text));
    this.isWord =
      constant !== undefined && !this.textual && (this.quoted || (constant !== '' && !constant.includes(';')));
  }

  /** Its text between references, and those: for commands that compile more of it. Empty after a syntax error. */
  get parts(): readonly Part[] {
    return this.fault ? [] : (this.parse()?.parts ?? [this.text]);
  }

  /** Its value before it is divided into list items. */
  evaluate(cmake: Interpreter): string {
    const { compiled } = this;
    return typeof compiled === 'string' ? compiled : compiled.expand(cmake);
  }

  /** Its value in any context: also where a macro's arguments change its syntax, and under the rules before CMP0053. */
  value(cmake: Interpreter): string {
    const { macro } = cmake;
    if (!this.textual && (macro === undefined || !macro.textual)) return this.evaluate(cmake);
    return this.valueOfText(cmake, this.text);
  }

  /** Adds the arguments that it gives. */
  expandInto(cmake: Interpreter, args: string[]): void {
    if (this.isWord) args.push(this.constant!);
    else this.divideInto(cmake, this.value(cmake), args);
  }

  /** Adds the arguments that its value gives. */
  divideInto(cmake: Interpreter, value: string, args: string[]): void {
    if (this.quoted) args.push(value);
    else if (cmake.carrying && hasUnknown(value)) cmake.analyst!.splitArgument(value, args);
    else expandList(value, args);
  }

  /** Its text with the arguments of the current macro pasted in. */
  pastedText({ macro }: Interpreter): string {
    return macro === undefined || this.delimiter === 'bracket' ? this.text : macro.substitute(this.text);
  }

  /** Compiles one of the references in `parts`. */
  compileReference(reference: Reference): Source {
    const name = reference.namespace === 'variable' ? literalName(reference) : undefined;
    const isPlain = name !== undefined && name !== LIST_LINE && !hasUnknown(name);
    return isPlain ? this.call.cmake.variables.named(name) : this.compileComputed(reference);
  }

  /** The variable that a word names. */
  get variable(): Variable {
    return this.call.cmake.variables.named(this.constant!);
  }

  /** The one-based line on which it starts. */
  get line(): number {
    return this.lineAt(0);
  }

  /** The one-based line of a place in its text. */
  private lineAt(offset: number): number {
    const { node, file } = this.call;
    const before = file.tree.text.slice(node.start, node.start + (node.args[this.index]?.offset ?? 0));
    return this.call.line + (before + this.text.slice(0, offset)).split('\n').length - 1;
  }

  private withText(text: string): Argument {
    return text === this.text ? this : new Argument(text, this.delimiter, this.call, this.index);
  }

  /** Expands its text, or a part of that, the way that CMake does: by first pasting in a macro's arguments. */
  private valueOfText(cmake: Interpreter, text: string): string {
    if (this.delimiter === 'bracket') return this.evaluate(cmake);
    const { macro } = cmake;
    const pasted = this.withText(macro ? macro.substitute(text) : text);
    cmake.macro = undefined;
    try {
      return cmake.policies.isNew(53) ? pasted.evaluate(cmake) : this.legacyValue(cmake, pasted);
    } finally {
      cmake.macro = macro;
    }
  }

  private legacyValue(cmake: Interpreter, pasted: Argument): string {
    const { text } = pasted;
    const old = pasted.withText(inModernSyntax(text, (name) => cmake.isSet(name)));
    const { fault } = old;
    if (fault?.message.startsWith('Syntax $')) pasted.fail(cmake, fault.message, 0);
    const reason = legacyEscapeFault(text) ?? (fault && legacyReferenceFault(text, fault.message, fault.offset));
    if (reason === undefined) {
      const value = old.evaluate(cmake);
      const modern = pasted.fault ? { error: pasted.describe(cmake, pasted.fault.message, 0) } : pasted.evaluate(cmake);
      warnOfDifference(cmake, text, value, modern);
      return value;
    }
    if (cmake.policies.isNew(10)) pasted.fail(cmake, reason, 0);
    const advice = cmake.policies.get(10) === Policy.Unset ? `\n${policyWarning(10)}` : '';
    cmake.report('dev-warning', pasted.describe(cmake, reason, 0) + advice);
    return text;
  }

  private parse(): Parsed | undefined {
    return this.delimiter === 'bracket' || isPlainText(this.text) ? undefined : parseTemplate(this.text);
  }

  private compileParts(parts: readonly Part[]): Template | string {
    return templateOf(
      parts.map((part) => (typeof part === 'string' ? compileText(part) : this.compileReference(part))),
    );
  }

  private compileComputed({ namespace, name, start, end }: Reference): Expand {
    const compiled = this.compileParts(name);
    return (cmake) => {
      const computed = typeof compiled === 'string' ? compiled : compiled.expand(cmake);
      // What is pasted into a name must be fit for one, and may make it the name of another of the macro's arguments.
      if (cmake.macro !== undefined && (NOT_A_NAME.test(computed) || cmake.macro.lookupName(computed) !== undefined)) {
        return this.valueOfText(cmake, this.text.slice(start, end));
      }
      if (computed === LIST_LINE && namespace === 'variable') return this.listLine(cmake, start);
      return cmake.expandNamed(namespace, computed);
    };
  }

  private listLine(cmake: Interpreter, offset: number): string {
    if (cmake.expandsForTrace) return '';
    const { deferral } = this.call;
    return deferral ? `DEFERRED:${deferral.id}` : String(this.lineAt(offset));
  }

  private describe(cmake: Interpreter, reason: string, offset: number): string {
    const where = cmake.expandsForTrace ? ' ' : ` at\n  ${this.call.file.path}:${this.lineAt(offset)}\n`;
    return `Syntax error in cmake code${where}when parsing string\n  ${this.text}\n${reason}`;
  }

  private failure({ message, offset }: NonNullable<Parsed['error']>): Expand {
    return (cmake) => this.fail(cmake, withDoubledBrace(message), offset);
  }

  private fail(cmake: Interpreter, reason: string, offset: number): never {
    throw new PlainError(this.describe(cmake, reason, offset), true);
  }
}

/** The variable that an argument names, if it gives one argument, and that is the name of a normal variable. */
export function compileName(argument: Argument): (cmake: Interpreter) => Variable | undefined {
  const isNormalName = (name: string): boolean => isOneItem(name) && !name.includes('{');
  if (argument.constant !== undefined) {
    const variable = isNormalName(argument.constant) ? argument.variable : undefined;
    return () => variable;
  }
  let last: Variable | undefined;
  return (cmake) => {
    const name = argument.evaluate(cmake);
    if (name !== last?.name) last = isNormalName(name) ? cmake.variables.named(name) : undefined;
    return last;
  };
}
