/**
 * CMake pastes a macro's arguments into the text of its commands. Nearly always that is the same as looking them up
 * where `${name}` is read, which needs no recompiling. `textual` marks the calls for which it is not.
 */
import type { Variable } from './bindings';
import { callPartNamed, type Passed } from './function-call';

const CHANGES_SYNTAX = /[\\{}@\u0100-\uffff]|\$\w*$/;

/** Most arguments are numbers and names, which a glance clears sooner than a regular expression starts. */
function changesSyntax(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (at > 16 || code === 36 || code === 64 || code === 92 || code > 122) return CHANGES_SYNTAX.test(text);
  }
  return false;
}

export class MacroArguments {
  readonly textual: boolean;

  constructor(
    readonly parameters: readonly string[],
    readonly passed: Passed,
    /** The arguments of the macro in whose body this one was defined. They were pasted first. */
    readonly outer: MacroArguments | undefined,
  ) {
    const { each } = passed;
    let textual = outer !== undefined && outer.textual;
    for (let index = 0; index < each.length && !textual; index++) textual = changesSyntax(each[index]);
    this.textual = textual;
  }

  /** The text that stands for `${name}`, if the name is one of the macro's. */
  lookup(variable: Pick<Variable, 'name' | 'callPart'>): string | undefined {
    const pasted = this.outer?.lookup(variable);
    if (pasted !== undefined) return pasted;
    const { parameters, passed } = this;
    const { name } = variable;
    for (let index = 0; index < parameters.length; index++) if (parameters[index] === name) return passed.each[index];
    return variable.callPart?.ofArguments?.(passed);
  }

  lookupName(name: string): string | undefined {
    return this.lookup({ name, callPart: callPartNamed(name) });
  }

  /** Pastes the arguments into an argument's text, in CMake's order. */
  substitute(text: string): string {
    let result = this.outer ? this.outer.substitute(text) : text;
    if (!result.includes('${')) return result;
    const paste = (name: string, value: string): void => {
      result = result.split(`\${${name}}`).join(value);
    };
    const { passed } = this;
    this.parameters.forEach((name, index) => paste(name, passed.each[index]));
    if (!result.includes('${ARG')) return result;
    paste('ARGC', passed.count);
    paste('ARGN', passed.rest);
    paste('ARGV', passed.all);
    if (result.includes('${ARGV')) passed.each.forEach((value, index) => paste(`ARGV${index}`, value));
    return result;
  }
}
