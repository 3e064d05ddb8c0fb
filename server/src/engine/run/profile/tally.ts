/** Sums of time and count, and how they are cut down to what is worth showing. */
import type { Cost, FlameFrame, ProfileEntry, Ranking } from '../../../profile-protocol';

const MAX_RANKED = 200;
const MAX_FRAMES = 5000;
const MAX_FLAME_DEPTH = 100;

export type Location = NonNullable<ProfileEntry['location']>;

export class Tally implements ProfileEntry {
  time = 0;
  checks = 0;
  programs = 0;
  count = 0;
  /** How many of its runs have begun and not ended. */
  running = 0;

  constructor(
    public name: string,
    readonly location: Location | undefined,
  ) {}

  /** The time of a recursive run is part of the outermost run's, so only that is added. */
  endRun(cost: Cost): void {
    if (--this.running === 0) this.add(cost);
  }

  add({ time, checks, programs }: Cost): void {
    this.time += time;
    this.checks += checks;
    this.programs += programs;
  }
}

export class FrameTally extends Tally {
  kind: FlameFrame['kind'] = 'interpreter';
  children: Map<string, FrameTally> | undefined = undefined;

  childFor(name: string, location: Location | undefined): FrameTally {
    const key = keyOf(name, location);
    let child = (this.children ??= new Map<string, FrameTally>()).get(key);
    if (!child) this.children.set(key, (child = new FrameTally(name, location)));
    return child;
  }
}

export class Tallies {
  private readonly byKey = new Map<string, Tally>();

  get(key: string, name: string, location: Location | undefined): Tally {
    let tally = this.byKey.get(key);
    if (!tally) this.byKey.set(key, (tally = new Tally(name, location)));
    return tally;
  }

  ranked(limit = MAX_RANKED): Ranking {
    const all = [...this.byKey.values()].filter(({ count }) => count > 0);
    return { entries: all.sort(mostCostlyFirst).slice(0, limit).map(entryOf), total: all.length };
  }
}

export function keyOf(name: string, location: Location | undefined): string {
  return `${location?.file}:${location?.line}:${name}`;
}

function mostCostlyFirst(first: Cost, second: Cost): number {
  return second.time - first.time;
}

/** Tallies are in microseconds, and entries in milliseconds. */
function entryOf({ name, location, count, time, checks, programs }: Tally): ProfileEntry {
  return { name, location, count, time: time / 1000, checks: checks / 1000, programs: programs / 1000 };
}

/** The widest frames. The time of those that are left out stays in their callers. */
export function flameGraphOf(root: FrameTally): FlameFrame {
  const frames = [root];
  for (const { children } of frames) for (const child of children?.values() ?? []) frames.push(child);
  const tooNarrow = frames.sort(mostCostlyFirst)[MAX_FRAMES]?.time ?? -1;
  const convert = (frame: FrameTally, depth: number): FlameFrame => {
    const shown = [...(frame.children?.values() ?? [])].filter(({ time }) => time > tooNarrow);
    const children = depth < MAX_FLAME_DEPTH ? shown.sort(mostCostlyFirst) : [];
    return { ...entryOf(frame), kind: frame.kind, children: children.map((child) => convert(child, depth + 1)) };
  };
  return convert(root, 0);
}
