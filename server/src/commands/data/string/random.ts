/** `string(RANDOM)`. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Recorded } from '../../../interpreter/recorded';
import { Undecided } from '../../../interpreter/unknown';
import { leadingInteger } from '../integers';
import type { Subcommand } from '../subcommands';

const DEFAULT_ALPHABET = 'qwertyuiopasdfghjklzxcvbnmQWERTYUIOPASDFGHJKLZXCVBNM0123456789';
const DEGREE = 31;

/** The sequence of `rand()` in the GNU C library: each term is the sum of those 3 and 31 places before it. */
class Sequence {
  private readonly terms = new Int32Array(DEGREE);
  private at = 3;

  constructor(seed: number) {
    const { terms } = this;
    terms[0] = seed || 1;
    for (let at = 1; at < DEGREE; at++) {
      const term = (16807 * terms[at - 1]) % 0x7fffffff;
      terms[at] = term < 0 ? term + 0x7fffffff : term;
    }
    for (let round = 0; round < 10 * DEGREE; round++) this.next();
  }

  /** At least 0 and less than 1. */
  next(): number {
    const { terms, at } = this;
    terms[at] += terms[(at + DEGREE - 3) % DEGREE];
    this.at = (at + 1) % DEGREE;
    return (terms[at] >>> 1) / 2 ** 31;
  }
}

/** A call without a seed goes on from the last one. Only a run follows that. */
class RandomState extends Recorded<Sequence | undefined> {
  constructor(cmake: Interpreter) {
    super(cmake, undefined);
  }
}

function sequenceFor(cmake: Interpreter, seed: string | undefined): Sequence {
  // CMake 4.3 takes a seed only in the first call.
  const reseeds = seed !== undefined && !cmake.isAtLeast('4.3');
  if (cmake.analyst) {
    // Analysis follows only a call that has its own seed.
    if (!reseeds || cmake.host.platform !== 'linux') throw new Undecided('it is random');
    return new Sequence(leadingInteger(seed));
  }
  const state = cmake.state(RandomState);
  if (seed !== undefined && (reseeds || !state.value)) state.set(new Sequence(leadingInteger(seed)));
  return state.value ?? state.setNew(new Sequence(Buffer.from(cmake.host.randomBytes(4), 'latin1').readInt32LE()));
}

export function randomText(
  cmake: Interpreter,
  length: number,
  given: string | undefined,
  seed: string | undefined,
): string {
  const alphabet = given || DEFAULT_ALPHABET;
  // Projects make padding in this way.
  if (cmake.analyst && new Set(alphabet).size === 1) return alphabet[0].repeat(length);
  const sequence = sequenceFor(cmake, seed);
  const bytes = Buffer.from(' '.repeat(length), 'latin1');
  for (let at = 0; at < length; at++) bytes[at] = alphabet.charCodeAt(Math.floor(alphabet.length * sequence.next()));
  return bytes.toString('latin1');
}

export const randomSubcommand: Subcommand = {
  forms: ['[LENGTH <length>] [ALPHABET <alphabet>] [RANDOM_SEED <seed>] <out-var:write>'],
  effects: ['machine', 'own state'],
  run(cmake, args) {
    if (args.length % 2 === 1) throw new CommandError('sub-command RANDOM requires at least one argument.');
    const given = new Map<string, string>();
    for (let at = 1; at < args.length - 2; at++) {
      if (['LENGTH', 'ALPHABET', 'RANDOM_SEED'].includes(args[at])) given.set(args[at], args[++at]);
    }
    const length = leadingInteger(given.get('LENGTH') ?? '5');
    if (length < 1) {
      const text = cmake.isAtLeast('4.3') ? ': Invoked with bad length..' : ' invoked with bad length.';
      throw new CommandError(`sub-command RANDOM${text}`);
    }
    cmake.set(args.at(-1)!, randomText(cmake, length, given.get('ALPHABET'), given.get('RANDOM_SEED')));
  },
};
