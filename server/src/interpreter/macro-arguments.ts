/**
 * CMake pastes a macro's arguments into the text of its commands. Nearly always that is the same as looking them up
 * where `${name}` is read, which needs no recompiling. `textual` marks the calls for which it is not.
 */
import { variableNames } from './names';

const CHANGES_SYNTAX = /[\\{}@\u0100-\uffff]|\$\w*(?:;|$)/;
const ARGC = variableNames.idOf('ARGC');
const ARGV = variableNames.idOf('ARGV');
const ARGN = variableNames.idOf('ARGN');
const argumentIds: number[] = [];
const argumentIndexes = new Map<number, number>();

/** The number of the variable `ARGV<index>`. */
export function argumentId(index: number): number {
  while (argumentIds.length <= index) {
    const id = variableNames.idOf(`ARGV${argumentIds.length}`);
    argumentIndexes.set(id, argumentIds.push(id) - 1);
  }
  return argumentIds[index];
}

/** What a function or macro is called with. In analysis each of these may hold placeholders. */
export interface Passed {
  readonly each: readonly string[];
  readonly count: string;
  readonly all: string;
  readonly rest: string;
}

export class MacroArguments {
  readonly textual: boolean;

  constructor(
    readonly parameters: readonly number[],
    readonly passed: Passed,
    /** The arguments of the macro in whose body this one was defined. They were pasted first. */
    readonly outer: MacroArguments | undefined,
  ) {
    this.textual = outer?.textual === true || CHANGES_SYNTAX.test(passed.all);
    argumentId(passed.each.length);
  }

  /** The text that stands for `${name}`, if the name is one of the macro's. */
  lookup(id: number): string | undefined {
    const pasted = this.outer?.lookup(id);
    if (pasted !== undefined) return pasted;
    const { parameters, passed } = this;
    for (let index = 0; index < parameters.length; index++) if (parameters[index] === id) return passed.each[index];
    if (id === ARGN) return passed.rest;
    if (id === ARGV) return passed.all;
    if (id === ARGC) return passed.count;
    const index = argumentIndexes.get(id);
    return index === undefined ? undefined : passed.each[index];
  }

  has(name: string): boolean {
    const id = variableNames.find(name);
    return id !== undefined && this.lookup(id) !== undefined;
  }

  /** Pastes the arguments into an argument's text, in CMake's order. */
  substitute(text: string): string {
    let result = this.outer ? this.outer.substitute(text) : text;
    if (!result.includes('${')) return result;
    const paste = (name: string, value: string): void => {
      result = result.split(`\${${name}}`).join(value);
    };
    const { each, count, all, rest } = this.passed;
    this.parameters.forEach((id, index) => paste(variableNames.nameOf(id), each[index]));
    if (!result.includes('${ARG')) return result;
    paste('ARGC', count);
    paste('ARGN', rest);
    paste('ARGV', all);
    if (result.includes('${ARGV')) each.forEach((value, index) => paste(`ARGV${index}`, value));
    return result;
  }
}
