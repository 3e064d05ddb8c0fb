/** Policies and their stack. A policy is named by its number: 54 is CMP0054. */
import { Cell, type Joiner, type UndoLog } from './undo-log';
import { compareVersions } from './values';

export enum Policy {
  Unset = 0,
  Old = 1,
  New = 2,
}
export type PolicyState = Policy;

/** Each release that added policies, with the first of them. */
const FIRST_POLICY: ReadonlyArray<readonly [string, number]> = [
  ['2.6.0', 0],
  ['2.6.1', 8],
  ['2.6.2', 9],
  ['2.6.3', 10],
  ['2.8.0', 12],
  ['2.8.1', 15],
  ['2.8.3', 16],
  ['2.8.4', 17],
  ['2.8.9', 18],
  ['2.8.11', 19],
  ['2.8.12', 21],
  ['3.0', 24],
  ['3.1', 51],
  ['3.2', 55],
  ['3.3', 57],
  ['3.4', 64],
  ['3.7', 66],
  ['3.8', 67],
  ['3.9', 68],
  ['3.10', 70],
  ['3.11', 72],
  ['3.12', 73],
  ['3.13', 76],
  ['3.14', 82],
  ['3.15', 89],
  ['3.16', 95],
  ['3.17', 98],
  ['3.18', 103],
  ['3.19', 109],
  ['3.20', 115],
  ['3.21', 121],
  ['3.22', 127],
  ['3.23', 129],
  ['3.24', 130],
  ['3.25', 140],
  ['3.26', 143],
  ['3.27', 144],
  ['3.28', 152],
  ['3.29', 156],
  ['3.30', 162],
  ['3.31', 171],
  ['4.0', 181],
  ['4.1', 186],
  ['4.2', 198],
  ['4.3', 205],
  ['4.4', 211],
];
export const POLICY_COUNT = 220;
/** CMake 4.0 dropped the OLD behaviour of the policies below this one. */
const FIRST_KEPT_IN_4 = 66;

export function policyName(policy: number): string {
  return `CMP${String(policy).padStart(4, '0')}`;
}

/** Code for a stub that the installed CMake runs. Its program may lack a policy that its version suggests. */
export function policySetting(name: string, isNew: boolean): string {
  return `if(POLICY ${name})\ncmake_policy(SET ${name} ${isNew ? 'NEW' : 'OLD'})\nendif()`;
}

export function introducedIn(policy: number): string {
  return FIRST_POLICY.findLast(([, first]) => first <= policy)![0];
}

/** How many policies a version of CMake knows. */
export function policiesUpTo(version: string): number {
  return FIRST_POLICY.find(([release]) => compareVersions(release, version) > 0)?.[1] ?? POLICY_COUNT;
}

/** Never changed once it is in use, so a function can keep the one that it was defined with. */
export type PolicyStates = Uint8Array;

/**
 * `cmake_policy(POP)` takes off a `pushed` entry, and stops at a `barrier`. It does take off the `own` entry of a
 * function, macro or included file, which is then `lost`: CMake notices that only at their end.
 */
type EntryKind = 'pushed' | 'barrier' | 'own' | 'lost';

/** Entries never change. A setting makes new ones in place of those that it reaches. */
export interface PolicyEntry {
  readonly states: PolicyStates;
  /** A setting in a weak entry reaches the entry below it too. */
  readonly weak: boolean;
  readonly kind: EntryKind;
  readonly below: PolicyEntry | undefined;
  /** How many entries lie below it. */
  readonly height: number;
}

function entryOn(below: PolicyEntry | undefined, states: PolicyStates, weak: boolean, kind: EntryKind): PolicyEntry {
  return { states, weak, kind, below, height: below === undefined ? 0 : below.height + 1 };
}

function entryAt(entry: PolicyEntry, height: number): PolicyEntry {
  while (entry.height > height) entry = entry.below!;
  return entry;
}

/** A policy has no unknown state. Where undecided branches disagree, NEW wins over OLD, and OLD over unset. */
function joinStacks(stacks: readonly PolicyEntry[]): PolicyEntry {
  // A path that left early still has the entries of the blocks that it left.
  const lowest = stacks.reduce((a, b) => (b.height < a.height ? b : a));
  const entries = stacks.map((stack) => entryAt(stack, lowest.height));
  if (entries.every((entry) => entry === lowest)) return lowest;
  const below = lowest.below && joinStacks(entries.map((entry) => entry.below!));
  const states = entries
    .map((entry) => entry.states)
    .reduce((a, b) => (a === b ? a : a.map((state, policy) => Math.max(state, b[policy]))));
  return entryOn(below, states, lowest.weak, lowest.kind);
}

const JOIN_STACKS: Joiner<PolicyEntry> = { join: joinStacks };

export class PolicyStack {
  private readonly stack: Cell<PolicyEntry>;
  /** How many policies the CMake in use knows. */
  readonly known: number;
  /** The policies below this one are always NEW in it. */
  readonly firstOptional: number;

  constructor(
    cmakeVersion: string,
    private readonly log: UndoLog,
    /** With a CMake that is newer than the interpreter, the release of each policy that it adds. */
    private readonly laterReleases: readonly string[] = [],
  ) {
    this.known = policiesUpTo(cmakeVersion) + laterReleases.length;
    this.firstOptional = compareVersions(cmakeVersion, '4') >= 0 ? FIRST_KEPT_IN_4 : 0;
    const states = new Uint8Array(POLICY_COUNT + laterReleases.length)
      .fill(Policy.New, 0, this.firstOptional)
      .fill(Policy.Old, this.known);
    this.stack = new Cell(entryOn(undefined, states, false, 'barrier'), JOIN_STACKS);
  }

  /** How many of the known policies a version of CMake has. */
  countUpTo(version: string): number {
    const later = this.laterReleases.filter((release) => compareVersions(release, version) <= 0);
    return Math.min(this.known, policiesUpTo(version) + later.length);
  }

  get top(): PolicyEntry {
    return this.stack.value;
  }

  /** A policy that is newer than the CMake in use is OLD. */
  get(policy: number): PolicyState {
    return this.top.states[policy] as PolicyState;
  }

  isNew(policy: number): boolean {
    return this.top.states[policy] === Policy.New;
  }

  /** The policy that an id such as `CMP0054` names, if the CMake in use knows it. */
  parse(id: string): number | undefined {
    const policy = /^CMP\d{4}$/.test(id) ? Number(id.slice(3)) : Infinity;
    return policy < this.known ? policy : undefined;
  }

  set(policy: number, state: PolicyState): void {
    this.change((states) => (states[policy] = state));
  }

  /** Applies `edit` to a copy of each entry that a setting reaches. */
  change(edit: (states: PolicyStates) => void): void {
    const edited = ({ states, weak, kind, below }: PolicyEntry): PolicyEntry => {
      const copy = states.slice();
      edit(copy);
      return entryOn(weak && below ? edited(below) : below, copy, weak, kind);
    };
    this.log.setNew(this.stack, edited(this.top));
  }

  /** Returns the height that the stack had, for `leave`. */
  push(weak: boolean, states = this.top.states, kind: EntryKind = 'barrier'): number {
    const below = this.top;
    this.log.setNew(this.stack, entryOn(below, states, weak, kind));
    return below.height;
  }

  /** Like `push`, for a call of a function or macro that was defined with these states. */
  pushCallee(states: PolicyStates): number {
    return this.push(true, states, 'own');
  }

  /** Takes off what a `push` added, and all above it. */
  leave(height: number): void {
    this.log.set(this.stack, entryAt(this.top, height));
  }

  /** False if there is nothing to take off. */
  pop(): boolean {
    const { kind, below } = this.top;
    if (kind === 'pushed') this.log.set(this.stack, below!);
    else if (kind === 'own') this.log.setNew(this.stack, entryOn(below, below!.states, true, 'lost'));
    return kind === 'pushed' || kind === 'own';
  }
}
