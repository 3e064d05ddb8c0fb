/** The subcommands of `string()` that search, compare, cut and join plain text. */
import { lowerCase, upperCase } from '../../../interpreter/bytes';
import { CommandError, PlainError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { splitList } from '../../../interpreter/lists';
import { leadingInteger, wholeUnsigned } from '../integers';
import { specializeAppend, specializeConversion } from '../specialize';
import type { Handler, Subcommand, Subcommands } from '../subcommands';
import { strip, stripGeneratorExpressions } from '../text';

/** `string(<NAME> <string> <out-var>)`. */
export function conversion(convert: (text: string) => string, misuse = 'requires two arguments.'): Subcommand {
  return {
    forms: ['<string> <out-var:write>'],
    run(cmake, args) {
      if (args.length !== 3) throw new CommandError(`sub-command ${args[0]} ${misuse}`);
      cmake.set(args[2], convert(args[1]));
    },
    specialize: (call) => specializeConversion(call, { count: 3, input: 1, output: 2 }, (_, text) => convert(text)),
  };
}

function changeCase(convert: (text: string) => string): Subcommand {
  return {
    ...conversion(convert),
    run(cmake, args) {
      if (args.length < 3) throw new CommandError('no output variable specified');
      cmake.set(args[2], convert(args[1]));
    },
  };
}

const find: Handler = (cmake, args) => {
  if (args.length < 4 || args.length > 5) throw new CommandError('sub-command FIND requires 3 or 4 parameters.');
  const [, text, part, result, option] = args;
  if (option !== undefined && option !== 'REVERSE') throw new CommandError('sub-command FIND: unknown last parameter');
  if (result === 'REVERSE') {
    throw new CommandError(
      'sub-command FIND does not allow one to select REVERSE as the output variable.  Maybe you missed the actual output variable?',
    );
  }
  cmake.set(result, String(option ? text.lastIndexOf(part) : text.indexOf(part)));
};

/** On short texts this is faster than the engine's `replaceAll`, which also gives `$` a meaning. */
function replaced(text: string, old: string, replacement: string): string {
  let result = '';
  let from = 0;
  for (let at = old === '' ? -1 : text.indexOf(old); at >= 0; at = text.indexOf(old, from)) {
    result += text.slice(from, at) + replacement;
    from = at + old.length;
  }
  return result + text.slice(from);
}

const replace: Subcommand = {
  forms: ['<match-string> <replace-string> <out-var:write> <input>...'],
  run(cmake, args) {
    if (args.length < 5) throw new CommandError('sub-command REPLACE requires at least four arguments.');
    cmake.set(args[3], replaced(args.length === 5 ? args[4] : args.slice(4).join(''), args[1], args[2]));
  },
  specialize(call) {
    const [, old, replacement] = call.args.map(({ constant = '' }) => constant);
    return specializeConversion(call, { count: 5, input: 4, output: 3 }, (_, text) => replaced(text, old, replacement));
  },
};

function requireVariable(cmake: Interpreter, args: readonly string[]): string {
  if (args.length < 2) throw new CommandError(`sub-command ${args[0]} requires at least one argument.`);
  return cmake.known(args[1]);
}

/** The inputs after the variable, as one text. In analysis, a placeholder may stand for several of them. */
function concatenate(cmake: Interpreter, args: readonly string[]): string {
  const { analyst } = cmake;
  let text = '';
  for (let at = 2; at < args.length; at++) {
    const input = args[at];
    if (!analyst?.isLoose(input)) text += input;
    else text += analyst.expansionOf(analyst.lift(() => splitList(cmake.known(input) ?? '').join(''))!);
  }
  return text;
}

function extend(combine: (old: string, added: string) => string): Subcommand {
  return {
    forms: ['<string-var:update> [<input>...]'],
    carriesUnknowns: true,
    run(cmake, args) {
      const name = requireVariable(cmake, args);
      const { analyst } = cmake;
      const old = cmake.getRaw(name);
      // Without any input, a variable that is not set stays so.
      const mayHaveNone = args.every((input, at) => at < 2 || analyst?.isLoose(input));
      if (
        mayHaveNone &&
        (args.length === 2 || !cmake.isDefined(old)) &&
        !args.slice(2).some((input) => cmake.known(input))
      )
        return;
      cmake.set(name, combine(analyst?.expansionOf(old ?? '') ?? old ?? '', concatenate(cmake, args)));
    },
  };
}

const join: Handler = (cmake, args) => {
  if (args.length < 3) throw new CommandError('sub-command JOIN requires at least two arguments.');
  cmake.set(args[2], args.slice(3).join(args[1]));
};

const substring: Handler = (cmake, args) => {
  if (args.length !== 5) throw new CommandError('sub-command SUBSTRING requires four arguments.');
  const text = args[1];
  const begin = leadingInteger(args[2]);
  const length = leadingInteger(args[3]);
  if (begin < 0 || begin > text.length) {
    throw new CommandError(`begin index: ${begin} is out of range 0 - ${text.length}`);
  }
  if (length < -1) throw new CommandError(`end index: ${length} should be -1 or greater`);
  cmake.set(args[4], length === -1 ? text.slice(begin) : text.slice(begin, begin + length));
};

const repeat: Handler = (cmake, args) => {
  if (args.length !== 4) throw new PlainError('sub-command REPEAT requires three arguments.');
  const count = wholeUnsigned(args[2]);
  if (count === undefined) throw new PlainError('repeat count is not a positive number.');
  cmake.set(args[3], args[1].repeat(Number(count)));
};

const COMPARISONS: Record<string, (left: string, right: string) => boolean> = {
  LESS: (left, right) => left < right,
  GREATER: (left, right) => left > right,
  EQUAL: (left, right) => left === right,
  NOTEQUAL: (left, right) => left !== right,
  LESS_EQUAL: (left, right) => left <= right,
  GREATER_EQUAL: (left, right) => left >= right,
};

const compare: Handler = (cmake, args) => {
  if (args.length < 2) throw new CommandError('sub-command COMPARE requires a mode to be specified.');
  const mode = args[1];
  if (!Object.hasOwn(COMPARISONS, mode)) throw new CommandError(`sub-command COMPARE does not recognize mode ${mode}`);
  if (args.length < 5) {
    throw new CommandError(`sub-command COMPARE, mode ${mode} needs at least 5 arguments total to command.`);
  }
  cmake.set(args[4], COMPARISONS[mode](args[2], args[3]) ? '1' : '0');
};

export const manipulationSubcommands: Subcommands = {
  FIND: { forms: ['<string> <substring> <out-var:write> [REVERSE]'], run: find },
  REPLACE: replace,
  APPEND: { ...extend((old, added) => old + added), specialize: specializeAppend('') },
  PREPEND: extend((old, added) => added + old),
  CONCAT: {
    forms: ['<out-var:write> [<input>...]'],
    carriesUnknowns: true,
    run: (cmake, args) => cmake.set(requireVariable(cmake, args), concatenate(cmake, args)),
  },
  JOIN: { forms: ['<glue> <out-var:write> [<input>...]'], run: join },
  TOLOWER: changeCase(lowerCase),
  TOUPPER: changeCase(upperCase),
  LENGTH: conversion((text) => String(text.length)),
  SUBSTRING: { forms: ['<string> <begin> <length> <out-var:write>'], run: substring },
  STRIP: conversion(strip),
  GENEX_STRIP: conversion(stripGeneratorExpressions),
  REPEAT: { forms: ['<string> <count> <out-var:write>'], run: repeat },
  COMPARE: {
    forms: Object.keys(COMPARISONS).map((mode) => `${mode} <string1> <string2> <out-var:write>`),
    run: compare,
  },
};
