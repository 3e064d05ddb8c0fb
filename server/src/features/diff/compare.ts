/** Compares the facts of two evaluations. What is undecided on either side is never called a certain difference. */
import type { Location } from 'vscode-languageserver-types';
import {
  type Fact,
  type FactList,
  PROJECT_PARTS,
  type ProjectFacts,
  type ProjectPart,
  TARGET_PARTS,
  type TargetFacts,
  type TargetPart,
} from './facts';

export interface Change {
  readonly change: 'added' | 'removed';
  readonly value: string;
  /** Set if it may be no difference. It completes "That is not known because". */
  readonly uncertain?: string;
  readonly location?: Location;
}

export interface TargetChange
  extends Omit<Change, 'change' | 'value'>, Readonly<Record<TargetPart, readonly Change[]>> {
  readonly change: Change['change'] | 'changed';
  readonly name: string;
  readonly type: string;
  /** Where the type has changed. */
  readonly formerType?: string;
}

export interface Difference extends Readonly<Record<ProjectPart, readonly Change[]>> {
  readonly targets: readonly TargetChange[];
  /** Why more may differ than is listed. */
  readonly unknown: readonly string[];
}

/** By text. A certain fact takes precedence over the same one in doubt. */
function byText<Kind extends Fact>(facts: readonly Kind[]): Map<string, Kind> {
  const all = new Map<string, Kind>();
  for (const fact of facts) {
    const earlier = all.get(fact.text);
    if (!earlier || (earlier.doubt && !fact.doubt)) all.set(fact.text, fact);
  }
  return all;
}

function recordOf<Key extends string, Value>(keys: readonly Key[], valueOf: (key: Key) => Value): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, Value>;
}

export function compareFacts(before: ProjectFacts, after: ProjectFacts): Difference {
  const unknown = new Set([before.incomplete, after.incomplete]);
  const onlyIn = (side: FactList, other: FactList, change: Change['change']): Change[] => {
    const others = byText(other.facts);
    // An unknown part that both lists have for the same reason is taken to be the same part.
    const mayHaveMore = other.unknown === side.unknown ? undefined : other.unknown;
    return [...byText(side.facts).values()].flatMap(({ text, doubt, location }) => {
      const same = others.get(text);
      if (same && !doubt) unknown.add(same.doubt);
      return same ? [] : { change, value: text, uncertain: doubt ?? mayHaveMore, location };
    });
  };
  const compare = (old: FactList, now: FactList): Change[] => {
    unknown.add(old.unknown).add(now.unknown);
    return [...onlyIn(old, now, 'removed'), ...onlyIn(now, old, 'added')];
  };
  const whole = (
    { text, type, doubt, location }: TargetFacts,
    change: Change['change'],
    other: ProjectFacts,
  ): TargetChange => ({
    change,
    name: text,
    type,
    uncertain: doubt ?? other.incomplete,
    location,
    ...recordOf(TARGET_PARTS, () => []),
  });

  const [old, now] = [byText(before.targets), byText(after.targets)];
  const changed = [...now.values()].flatMap((target): TargetChange[] => {
    const { text: name, type, location, doubt } = target;
    const earlier = old.get(name);
    if (!earlier) return [];
    if (!doubt !== !earlier.doubt) unknown.add(doubt ?? earlier.doubt);
    const parts = recordOf(TARGET_PARTS, (part) => compare(earlier.parts[part], target.parts[part]));
    const formerType = earlier.type === type ? undefined : earlier.type;
    const differs = formerType !== undefined || TARGET_PARTS.some((part) => parts[part].length > 0);
    return differs ? [{ change: 'changed', name, type, formerType, location, ...parts }] : [];
  });
  const targets = [
    ...[...old.values()].filter(({ text }) => !now.has(text)).map((target) => whole(target, 'removed', after)),
    ...[...now.values()].filter(({ text }) => !old.has(text)).map((target) => whole(target, 'added', before)),
    ...changed,
  ];
  const parts = recordOf(PROJECT_PARTS, (part) =>
    compare({ ...before.parts[part], unknown: before.incomplete }, { ...after.parts[part], unknown: after.incomplete }),
  );
  return { targets, ...parts, unknown: [...unknown].filter((reason) => reason !== undefined) };
}
