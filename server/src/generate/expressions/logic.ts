/** Conditions, logical operators, comparisons, the markers for exports, and escaped characters. */
import { compareVersions, isOff } from '../../interpreter/values';
import { ExpressionError } from './context';
import { ANY_NUMBER, bit, type Definition, type Definitions, ofText } from './definition';

const isBit = (text: string): boolean => text === '0' || text === '1';

const KEEPS: Definition = { ...ofText(([text]) => text), carriesUnknowns: true };

const DROPS: Definition = {
  parameters: ANY_NUMBER,
  carriesUnknowns: true,
  skips: () => true,
  evaluate(parameters, _, { name }) {
    if (parameters.length === 0) throw new ExpressionError(`$<${name}> expression requires a parameter.`);
    return '';
  },
};

/** `decisive` is the value that settles the result. */
function operator(decisive: string, otherwise: string): Definition {
  return {
    parameters: [1, Infinity],
    skips: (earlier, { cmake }) => earlier.includes(decisive) && cmake.isAtLeast('3.28'),
    evaluate(parameters, _, { name }) {
      const first = parameters.find((parameter) => parameter !== otherwise) ?? otherwise;
      if (isBit(first)) return first;
      throw new ExpressionError(`Parameters to $<${name}> must resolve to either '0' or '1'.`);
    },
  };
}

/** As C's `strtol` reads it, and binary numbers too. */
function integerOf(text: string): bigint {
  const match = /^\s*([+-]?)(0[xX][\da-fA-F]+|0[bB][01]+|0[0-7]*|[1-9]\d*)$/.exec(text);
  const size = match ? BigInt(match[2].replace(/^0(?=\d)/, '0o')) : undefined;
  const value = size !== undefined && match![1] === '-' ? -size : size;
  if (value !== undefined && BigInt.asIntN(64, value) === value) return value;
  throw new ExpressionError(`$<EQUAL> parameter ${text} is not a valid integer.`);
}

function comparison(holds: (left: string, right: string) => boolean, since?: string): Definition {
  return { since, parameters: [2, 2], evaluate: ([left, right]) => bit(holds(left, right)) };
}

function character(text: string, since?: string): Definition {
  return { since, parameters: ANY_NUMBER, evaluate: () => text };
}

export const logicExpressions: Definitions = {
  0: DROPS,
  1: KEEPS,
  IF: {
    since: '3.8',
    parameters: [3, 3],
    skips: ([condition, ...branches], { cmake }) => condition === bit(branches.length > 0) && cmake.isAtLeast('3.28'),
    evaluate([condition, whenTrue, whenFalse]) {
      if (isBit(condition)) return condition === '1' ? whenTrue : whenFalse;
      throw new ExpressionError("First parameter to $<IF> must resolve to exactly one '0' or '1' value.");
    },
  },
  BOOL: { parameters: [1, 1], evaluate: ([text]) => bit(!isOff(text)) },
  AND: operator('0', '1'),
  OR: operator('1', '0'),
  NOT: {
    parameters: [1, 1],
    evaluate([condition]) {
      if (isBit(condition)) return bit(condition === '0');
      throw new ExpressionError("$<NOT> parameter must resolve to exactly one '0' or '1' value.");
    },
  },

  EQUAL: comparison((left, right) => integerOf(left) === integerOf(right)),
  STREQUAL: comparison((left, right) => left === right),
  STRLESS: comparison((left, right) => left < right, '4.3'),
  STRGREATER: comparison((left, right) => left > right, '4.3'),
  STRLESS_EQUAL: comparison((left, right) => left <= right, '4.3'),
  STRGREATER_EQUAL: comparison((left, right) => left >= right, '4.3'),
  VERSION_LESS: comparison((left, right) => compareVersions(left, right) < 0),
  VERSION_GREATER: comparison((left, right) => compareVersions(left, right) > 0),
  VERSION_EQUAL: comparison((left, right) => compareVersions(left, right) === 0),
  VERSION_LESS_EQUAL: comparison((left, right) => compareVersions(left, right) <= 0, '3.7'),
  VERSION_GREATER_EQUAL: comparison((left, right) => compareVersions(left, right) >= 0, '3.7'),

  BUILD_INTERFACE: KEEPS,
  BUILD_LOCAL_INTERFACE: { ...KEEPS, since: '3.26' },
  INSTALL_INTERFACE: DROPS,
  INSTALL_PREFIX: {
    parameters: ANY_NUMBER,
    evaluate() {
      throw new ExpressionError('INSTALL_PREFIX is a marker for install(EXPORT) only.  It should never be evaluated.');
    },
  },

  'ANGLE-R': character('>'),
  COMMA: character(','),
  SEMICOLON: character(';'),
  QUOTE: character('"', '3.30'),
};
