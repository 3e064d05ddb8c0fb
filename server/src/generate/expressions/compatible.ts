/** Compatible interface properties: those on which a target and everything that it links must agree. */
import { expandList } from '../../interpreter/lists';
import { isOn } from '../../interpreter/values';
import type { Target } from '../../project/model/target';
import type { ExpressionContext } from './context';
import { evaluateKnown } from './evaluate';
import { propertyOf } from './lookup';

export const COMPATIBILITIES = ['BOOL', 'STRING', 'NUMBER_MIN', 'NUMBER_MAX'] as const;
export type Compatibility = (typeof COMPATIBILITIES)[number];

export const POSITION_INDEPENDENT = 'POSITION_INDEPENDENT_CODE';

/** The properties that a target declares to need that kind of agreement. */
export function declaredProperties(target: Target, kind: Compatibility): string[] {
  return expandList(target.table.get(`COMPATIBLE_INTERFACE_${kind}`) ?? '');
}

/** The targets whose usage requirements apply, depth first. */
function linkedForUsage(head: Target, context: ExpressionContext): Target[] {
  const reached = new Set<Target>();
  const follow = (target: Target, side: 'own' | 'interface'): void => {
    for (const linked of context.targets.linkedTargets(target, side, 'compile', { ...context, head })) {
      if (!reached.has(linked) && reached.add(linked)) follow(linked, 'interface');
    }
  };
  follow(head, 'own');
  return [...reached];
}

export function compatibilityOf(target: Target, name: string, context: ExpressionContext): Compatibility | undefined {
  if (target.imported || /^(?:OBJECT|INTERFACE)_LIBRARY$/.test(target.type)) return undefined;
  if (name === POSITION_INDEPENDENT) return 'BOOL';
  // Most projects declare none, and then no links need to be known.
  const all = target.project.everyTarget.all();
  return COMPATIBILITIES.find((kind) => {
    const declares = (each: Target): boolean => declaredProperties(each, kind).includes(name);
    return all.some((each) => 'table' in each && declares(each)) && linkedForUsage(target, context).some(declares);
  });
}

export interface Agreement {
  /** A boolean is `TRUE` or `FALSE`. */
  readonly value: string | undefined;
  /** CMake's error, if the targets disagree. */
  readonly conflict?: string;
  /** The lines that CMAKE_DEBUG_TARGET_PROPERTIES prints. */
  readonly log: readonly string[];
}

/** The value that satisfies both, if there is one. */
function reconcile(kind: Compatibility, held: string | undefined, required: string): string | undefined {
  if (kind === 'BOOL' || kind === 'STRING' || held === undefined) return held === required ? held : undefined;
  const difference = Number(required) - Number(held);
  if (Number.isNaN(difference)) return undefined;
  return (kind === 'NUMBER_MIN' ? difference < 0 : difference > 0) ? required : held;
}

/** `isImplied` says that the link libraries were chosen on the assumption that the property is not set. */
export function compatibleValue(
  target: Target,
  name: string,
  kind: Compatibility,
  context: ExpressionContext,
  isImplied = false,
): Agreement {
  const normal = (text: string | undefined): string | undefined =>
    kind === 'BOOL' ? (isOn(text) ? 'TRUE' : 'FALSE') : text;
  const own = propertyOf(target, name);
  let value = normal(own);
  let isDetermined = own !== undefined || isImplied;
  const state =
    own !== undefined
      ? `has property content "${value}"`
      : isImplied
        ? 'property is implied by use.'
        : 'property not set.';
  const log = [` * Target "${target.name}" ${state}`];

  for (const linked of linkedForUsage(target, context)) {
    const text = propertyOf(linked, `INTERFACE_${name}`);
    if (text === undefined) continue;
    const property = { target, name: `INTERFACE_${name}`, parent: context.property };
    const evaluated =
      name === POSITION_INDEPENDENT
        ? evaluateKnown(text, { ...context, head: target, current: linked, property })
        : text;
    const required = normal(evaluated)!;
    const agreed = isDetermined ? reconcile(kind, value, required) : required;
    const verdict = kind.startsWith('NUMBER')
      ? agreed === value
        ? 'Ignored'
        : 'Dominant'
      : agreed === undefined
        ? 'Disagree'
        : 'Agree';
    log.push(` * Target "${linked.name}" property value "${required}" (${isDetermined ? verdict : 'Interface set'})`);
    if (agreed === undefined) {
      let conflict = `The INTERFACE_${name} property of "${linked.name}" does\nnot agree with the value of ${name} already determined\nfor "${target.name}".\n`;
      if (own !== undefined) {
        conflict = `Property ${name} on target "${target.name}" does\nnot match the INTERFACE_${name} property requirement\nof dependency "${linked.name}".\n`;
      } else if (isImplied) {
        conflict = `Property ${name} on target "${target.name}" is\nimplied to be ${kind === 'BOOL' ? 'FALSE' : 'empty'} because it was used to determine the link libraries\nalready. The INTERFACE_${name} property on\ndependency "${linked.name}" is in conflict.\n`;
      }
      return { value, conflict, log };
    }
    [value, isDetermined] = [agreed, true];
  }
  return { value, log };
}
