/** What policies and the version of CMake change about conditions. */
import type { Call } from '../call';
import type { Interpreter } from '../interpreter';
import { Policy } from '../policies';
import { policyWarning } from '../policy-warning';
import { RecordedSet } from '../recorded';
import { isOff } from '../values';
import { computedOperand } from './operands';
import type { Operand, Test } from './operators';

/** Operators that exist only where a policy is NEW. */
const OPERATOR_POLICIES = new Map([
  ['IN_LIST', 57],
  ['TEST', 64],
  ['PATH_EQUAL', 139],
]);
/** Operators that came without a policy, with the release that brought each. */
const OPERATOR_RELEASES = new Map([
  ['IS_READABLE', '3.29'],
  ['IS_WRITABLE', '3.29'],
  ['IS_EXECUTABLE', '3.29'],
  ['DIAGNOSTIC', '4.4'],
]);
const UNTIL_NEW = 'when the policy is set to NEW.  Since the policy is not set the OLD behavior will be used.';

/** Whether the word is an operator only in some dialects. */
export function dependsOnDialect(word: string): boolean {
  return OPERATOR_POLICIES.has(word) || OPERATOR_RELEASES.has(word);
}

export function areEnabled(cmake: Interpreter, words: readonly string[]): boolean {
  return words.every((word) => isEnabled(cmake, word));
}

function isEnabled(cmake: Interpreter, word: string): boolean {
  const policy = OPERATOR_POLICIES.get(word);
  if (policy !== undefined) return cmake.policies.isNew(policy);
  const release = OPERATOR_RELEASES.get(word);
  return release === undefined || cmake.isAtLeast(release);
}

/** The conditions that CMP0054 has been reported for. */
class Reported extends RecordedSet<Call> {}

/** The rules for one evaluation of a condition. */
export class Dialect {
  /** What CMP0012 has to say about the condition, once it has been evaluated. */
  complaint: string | undefined = undefined;
  private readonly quotedWords = new Set<Operand>();

  constructor(
    private readonly cmake: Interpreter,
    private readonly head: Call,
  ) {}

  operand(raw: string, quoted: boolean): Operand {
    const { cmake } = this;
    const text = (): string => (cmake.carrying ? raw : cmake.known(raw));
    if (quoted && cmake.policies.isNew(54)) return computedOperand(text, true);
    const operand = computedOperand(text, false, raw);
    if (!quoted || cmake.policies.get(54) === Policy.Old) return operand;
    const warned = computedOperand(text, false, raw, () => this.warnOfQuoted('variables', raw, 'dereferenced'));
    this.quotedWords.add(warned);
    return warned;
  }

  /** Whether an operand that is spelled like an operator is one. */
  accepts(operand: Operand): boolean {
    const { cmake } = this;
    const word = operand.word!;
    if (this.quotedWords.has(operand)) this.warnOfQuoted('keywords', word, 'interpreted as keywords');
    const policy = OPERATOR_POLICIES.get(word);
    if (policy !== undefined && cmake.policies.get(policy) === Policy.Unset) {
      cmake.report('dev-warning', `${policyWarning(policy)}\n${word} will be interpreted as an operator ${UNTIL_NEW}`);
    }
    return isEnabled(cmake, word);
  }

  /** Before CMP0012, constants were the names of variables. */
  truthOf(operand: Operand, isAlone: boolean): Test {
    const policy = this.cmake.policies.get(12);
    if (policy === Policy.New) return operand.truth;
    return (cmake) => {
      const modern = operand.truth(cmake);
      const text = operand.text(cmake);
      const variable = operand.word === undefined ? undefined : operand.variable(cmake);
      const isNumber = isAlone ? text === '1' : variable === undefined && Boolean(parseInt(text, 10));
      const old = isNumber || (!(isAlone && text === '0') && !isOff(variable));
      if (old !== modern && policy === Policy.Unset) {
        this.complaint = `An argument named "${text}" appears in a conditional statement.  ${policyWarning(12)}`;
      }
      return old;
    };
  }

  private warnOfQuoted(what: string, text: string, fate: string): void {
    if (!this.cmake.state(Reported).add(this.head)) return;
    const detail = `Quoted ${what} like "${text}" will no longer be ${fate} ${UNTIL_NEW}`;
    this.cmake.report('dev-warning', `${policyWarning(54)}\n${detail}`);
  }
}
