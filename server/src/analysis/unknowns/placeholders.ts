/** What each placeholder in a value stands for. A placeholder is two characters that number an entry of this table. */
import { type HasLog, RecordedList, RecordedMap } from '../../interpreter/recorded';
import { hasUnknown, Undecided } from '../../interpreter/unknown';
import type { Assumptions, Cause, Decision, Label } from './decisions';
import { ANY_TEXT, either, NO_VALUE, type Shape, sharedShape, UNSET } from './shapes';

/** A value that may hold placeholders. Undefined is unset. */
export type Raw = string | undefined;

interface Base {
  readonly shape: Shape;
  readonly cause: Cause;
  /** At most how many ways its decisions can go. Infinite if each of them leads to an opaque value. */
  readonly ways: number;
}

/** Anything at all, within its shape. */
export interface Opaque extends Base {
  readonly kind: 'opaque';
}

/** One value for each option of a decision. */
export interface Choice extends Base {
  readonly kind: 'choice';
  readonly decision: Decision;
  readonly options: readonly Raw[];
  readonly labels: ReadonlyArray<Label | undefined>;
  /** Its only use is to say that an opaque value may be unset, which users need not be told. */
  readonly quiet: boolean;
  /** How many choices are nested in it, counting itself. */
  readonly depth: number;
}

/** A function of other values, worked out when it is needed. */
export interface Derived extends Base {
  readonly kind: 'derived';
  readonly inputs: readonly Raw[];
  readonly compute: (...inputs: Raw[]) => Raw;
  /** It stands for the arguments that an unquoted argument gives, of which there may be none or several. */
  readonly loose: boolean;
  /** As a list, it has the items of its inputs and no others. */
  readonly keepsItems: boolean;
}

export type Unknown = Opaque | Choice | Derived;

export const KEEPS_ITEMS = { keepsItems: true };

const PLACEHOLDERS = /[\u4000-\u7fff][\u8000-\ubfff]/g;
const PLACEHOLDER_START = /[\u4000-\u7fff]/g;
const DEEPEST_CHOICE = 5;
const MOST_OPTIONS = 12;
const HIGH = 0x4000;
const LOW = 0x8000;
const BITS = 14;

/** Thrown on meeting a placeholder that the current path does not settle. */
export class Blocked extends Undecided {
  /** At most how many ways the whole value that was asked for can go. */
  ways = 2;

  constructor(
    readonly cause: Cause,
    /** Assuming one of its options would get further. Undefined for an opaque value. */
    readonly decision?: Decision,
    readonly choice?: Choice,
  ) {
    super(cause.reason);
  }

  /** Whether that many splits stand a chance of settling the value. Decisions that recur make `ways` too large. */
  isWorth(splits: number): boolean {
    return splits > 0 && this.ways <= 4 * (splits + 1);
  }
}

function product(a: number, b: number): number {
  return a === Infinity || b === Infinity ? Infinity : Math.min(a * b, Number.MAX_SAFE_INTEGER);
}

function depthOf(unknown: Unknown | undefined): number {
  return unknown?.kind === 'choice' ? unknown.depth : 0;
}

/** Where the next placeholder starts, or -1. */
function next(raw: string, from: number): number {
  PLACEHOLDER_START.lastIndex = from;
  return PLACEHOLDER_START.test(raw) ? PLACEHOLDER_START.lastIndex - 1 : -1;
}

export class Placeholders {
  private readonly unknowns: RecordedList<Unknown>;
  private readonly derivedBefore: RecordedMap<string, string>;
  private readonly summaries: RecordedMap<Choice, string>;

  constructor(
    private readonly assumptions: Assumptions,
    evaluation: HasLog,
  ) {
    this.unknowns = new RecordedList(evaluation);
    this.derivedBefore = new RecordedMap(evaluation);
    this.summaries = new RecordedMap(evaluation);
  }

  private add(unknown: Unknown): string {
    const index = this.unknowns.pushNew(unknown);
    return String.fromCharCode(HIGH + (index >> BITS), LOW + (index & ((1 << BITS) - 1)));
  }

  /** The unknown whose placeholder is at `at`, if one is. */
  at(raw: string, at: number): Unknown | undefined {
    const high = raw.charCodeAt(at) - HIGH;
    return high >= 0 && high < 1 << BITS ? this.unknowns.at((high << BITS) + raw.charCodeAt(at + 1) - LOW) : undefined;
  }

  /** The unknown, if the value is one placeholder and nothing else. */
  sole(raw: Raw): Unknown | undefined {
    return raw !== undefined && raw.length === 2 ? this.at(raw, 0) : undefined;
  }

  all(raw: Raw): Unknown[] {
    const all: Unknown[] = [];
    for (let at = next(raw ?? '', 0); at >= 0; at = next(raw!, at + 2)) all.push(this.at(raw!, at)!);
    return all;
  }

  mayBeUnset(raw: Raw): boolean {
    return raw === undefined || this.sole(raw)?.shape.mayBeUnset === true;
  }

  shapeOf(raw: Raw): Shape {
    if (raw === undefined) return UNSET;
    const sole = this.sole(raw);
    if (sole) return sole.shape;
    const shapes = hasUnknown(raw) ? this.all(raw).map(({ shape }) => shape) : [];
    const onlyUnknowns = raw.length === 2 * shapes.length;
    return {
      mayBeUnset: false,
      mayBeEmpty: onlyUnknowns && shapes.every(({ mayBeEmpty }) => mayBeEmpty),
      mayBeList: raw.includes(';') || shapes.some(({ mayBeList }) => mayBeList),
      opensItem: raw.startsWith(';') || (onlyUnknowns && shapes.every(({ opensItem }) => opensItem)),
      closesItem: raw.endsWith(';') || (onlyUnknowns && shapes.every(({ closesItem }) => closesItem)),
    };
  }

  opaque(cause: Cause, shape = ANY_TEXT): string {
    return this.add({ kind: 'opaque', cause, shape: sharedShape(shape), ways: Infinity });
  }

  choice(decision: Decision, given: readonly Raw[], labels: Choice['labels'] = [], quiet = false): Raw {
    const flat = given.map((option, index) => {
      const inner = this.sole(option);
      return inner?.kind === 'choice' && inner.decision === decision ? inner.options[index] : option;
    });
    if (flat.every((option) => option === flat[0])) return flat[0];
    const shared = this.sharedStart(flat);
    const options = flat.map((option) => (shared === '' ? this.summarized(option) : option!.slice(shared.length)));
    let shape = NO_VALUE;
    let ways = 0;
    let depth = 1;
    let isAlwaysOpaque = true;
    for (const option of options) {
      shape = either(shape, this.shapeOf(option));
      depth = Math.max(depth, 1 + depthOf(this.sole(option)));
      const own = this.waysOfOne(option);
      isAlwaysOpaque &&= own === Infinity;
      ways += own === Infinity ? 1 : own;
    }
    if (isAlwaysOpaque) ways = Infinity;
    return (
      shared + this.add({ kind: 'choice', decision, options, labels, quiet, shape, ways, depth, cause: decision.cause })
    );
  }

  /** Where one branch only appended, the start stays in the open, and so a list keeps its known items. */
  private sharedStart(options: readonly Raw[]): string {
    const shortest = options.reduce((a, b) => (a === undefined || (b !== undefined && a.length <= b.length) ? a : b));
    return shortest && !this.mayBeUnset(shortest) && options.every((option) => option!.startsWith(shortest))
      ? shortest
      : '';
  }

  /**
   * Choices within choices mostly lead to the same few values, and each use would go through all of them. So a deep
   * one is replaced by a single new decision among those values.
   */
  private summarized(raw: Raw): Raw {
    const choice = this.sole(raw);
    if (choice?.kind !== 'choice' || choice.depth < DEEPEST_CHOICE) return raw;
    if (this.summaries.has(choice)) return this.summaries.get(choice);
    const reached = new Set([raw]);
    const known: Raw[] = [];
    const others: string[] = [];
    for (const each of reached) {
      const inner = this.sole(each);
      if (inner?.kind === 'choice') for (const option of inner.options) reached.add(option);
      else if (this.waysOfOne(each) === Infinity) others.push(each!);
      else known.push(each);
    }
    const shape = others.map((other) => this.shapeOf(other)).reduce(either, NO_VALUE);
    const values =
      others.length <= 1
        ? [...known, ...others]
        : [...known, this.opaque(this.all(others[0])[0].cause, { ...shape, mayBeUnset: false })];
    if (shape.mayBeUnset && !values.includes(undefined)) values.push(undefined);
    const summary =
      values.length > MOST_OPTIONS
        ? raw
        : this.choice(this.assumptions.newDecision(values.length, choice.cause), values);
    return this.summaries.set(choice, summary);
  }

  /** At least one input has a placeholder. The same `name` and inputs give the same placeholder. */
  derive(
    name: string,
    inputs: readonly Raw[],
    shape: Shape,
    compute: Derived['compute'],
    { loose = false, keepsItems = false } = {},
  ): string {
    const key = `${name}\u0100${inputs.map((input) => input ?? '\u0101').join('\u0100')}`;
    let placeholder = this.derivedBefore.get(key);
    if (placeholder === undefined) {
      const { cause } = this.all(key)[0];
      placeholder = this.add({
        kind: 'derived',
        inputs,
        compute,
        shape: sharedShape(shape),
        loose,
        keepsItems,
        cause,
        ways: this.waysOf(inputs),
      });
      this.derivedBefore.set(key, placeholder);
    }
    return placeholder;
  }

  /** The value as text, in which unset is empty. */
  asText(raw: Raw): string {
    if (!this.mayBeUnset(raw)) return raw!;
    if (raw === undefined) return '';
    return this.derive('text', [raw], { ...this.shapeOf(raw), mayBeUnset: false }, (value) => value ?? '', KEEPS_ITEMS);
  }

  /** `first` where it is set, else `second`. */
  orElse(first: Raw, second: Raw): Raw {
    if (second === undefined || !this.mayBeUnset(first)) return first;
    if (first === undefined) return second;
    const [a, b] = [this.shapeOf(first), this.shapeOf(second)];
    const shape = { ...ANY_TEXT, mayBeUnset: b.mayBeUnset, mayBeList: a.mayBeList || b.mayBeList };
    // `second` is no input, so that it is not needed where `first` is set.
    return this.derive(`or ${second}`, [first], shape, (value) => value ?? second);
  }

  /** Follows the choices that the current path has settled, as long as the value is a single one. */
  narrow(raw: Raw): Raw {
    for (let sole = this.sole(raw); sole?.kind === 'choice' && sole.decision.assumed >= 0; sole = this.sole(raw)) {
      raw = sole.options[sole.decision.assumed];
    }
    return raw;
  }

  /**
   * The value on the current path. Throws `Blocked` at the first placeholder that is not settled; but an opaque one
   * stays as it is if `keepOpaque`.
   */
  resolve(raw: Raw, keepOpaque = false): Raw {
    const value = this.tryResolve(raw, keepOpaque);
    if (!(value instanceof Blocked)) return value;
    if (!keepOpaque) value.ways = this.waysOfOne(raw);
    throw value;
  }

  /** Its text on the current path, if that is settled. */
  settled(raw: string): string | undefined {
    const value = this.tryResolve(raw, false);
    return value instanceof Blocked ? undefined : (value ?? '');
  }

  /** Throwing is slow, so this hands `Blocked` back. */
  private tryResolve(given: Raw, keepOpaque: boolean): Raw | Blocked {
    const raw = this.narrow(given);
    if (raw === undefined) return raw;
    const sole = this.sole(raw);
    if (sole) return this.resolveOne(sole, raw, keepOpaque);
    let text = '';
    let from = 0;
    for (let at = next(raw, 0); at >= 0; at = next(raw, from)) {
      const part = this.tryResolve(raw.slice(at, at + 2), keepOpaque);
      if (part instanceof Blocked) return part;
      text += raw.slice(from, at) + (part ?? '');
      from = at + 2;
    }
    return text + raw.slice(from);
  }

  private resolveOne(unknown: Unknown, placeholder: string, keepOpaque: boolean): Raw | Blocked {
    if (unknown.kind === 'opaque') return keepOpaque ? placeholder : new Blocked(unknown.cause);
    if (unknown.kind === 'choice') {
      // Splitting on whether an opaque value is set at all would gain nothing.
      const isFutile = unknown.quiet && !keepOpaque && hasUnknown(unknown.options[1] ?? '');
      return isFutile ? new Blocked(unknown.cause) : new Blocked(unknown.cause, unknown.decision, unknown);
    }
    const inputs: Raw[] = [];
    for (const input of unknown.inputs) {
      const value = this.tryResolve(input, keepOpaque);
      if (value instanceof Blocked) return value;
      inputs.push(value);
    }
    return this.tryResolve(unknown.compute(...inputs), keepOpaque);
  }

  private waysOf(values: readonly Raw[]): number {
    return values.reduce((ways: number, value) => product(ways, this.waysOfOne(value)), 1);
  }

  private waysOfOne(given: Raw): number {
    const raw = this.narrow(given);
    if (raw === undefined || !hasUnknown(raw)) return 1;
    if (raw.length === 2) return this.at(raw, 0)!.ways;
    let ways = 1;
    for (const unknown of new Set(this.all(raw))) {
      const isSettled = unknown.kind === 'choice' && unknown.decision.assumed >= 0;
      ways = product(ways, isSettled ? this.waysOfOne(unknown.options[unknown.decision.assumed]) : unknown.ways);
    }
    return ways;
  }

  substitute(raw: string, replace: (placeholder: string) => string): string {
    return raw.replace(PLACEHOLDERS, replace);
  }

  /** Whether the value is set on the current path. Throws `Blocked` if that is not settled. */
  isDefined(raw: Raw): boolean {
    const narrowed = this.narrow(raw);
    if (!this.mayBeUnset(narrowed)) return true;
    const value = this.resolve(narrowed, true);
    // A function of an opaque value may be unset for being empty, as with `set(NAME ${opaque})`.
    const dependsOnContent = this.sole(narrowed)?.kind === 'derived' && this.shapeOf(value).mayBeEmpty;
    return (dependsOnContent ? this.resolve(narrowed) : value) !== undefined;
  }
}
