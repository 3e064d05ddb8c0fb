/** Checks that a target and its libraries agree on position-independent code and on the properties that they declare. */
import { expandList } from '../../interpreter/lists';
import { joinPath } from '../../interpreter/paths';
import type { Target } from '../../project/model';
import type { Build } from '../build';
import {
  COMPATIBILITIES,
  type Compatibility,
  compatibleValue,
  declaredProperties,
  POSITION_INDEPENDENT,
} from '../expressions/compatible';
import type { LinkItemChecks } from './link-items';
import { reachedFrom } from './requirements';
import type { Step } from './step';

const TITLES: Readonly<Record<Compatibility, string>> = {
  BOOL: 'Boolean',
  STRING: 'String',
  NUMBER_MIN: 'Numeric minimum',
  NUMBER_MAX: 'Numeric maximum',
};

export class CompatibilityChecks {
  constructor(
    private readonly step: Step,
    private readonly links: LinkItemChecks,
  ) {}

  checkPositionIndependence(build: Build, target: Target): void {
    const isRequired = reachedFrom(build, target, 'compile').some(
      (each) => each.target.table.peek(`INTERFACE_${POSITION_INDEPENDENT}`) !== undefined,
    );
    if (isRequired) this.step.attempt(() => this.agree(build, target, POSITION_INDEPENDENT, 'BOOL'));
  }

  checkDeclared(build: Build, target: Target): void {
    this.step.attempt(() => {
      const kindsOf = new Map<string, Set<Compatibility>>();
      for (const { target: linked } of reachedFrom(build, target, 'link')) {
        for (const kind of COMPATIBILITIES) {
          for (const name of declaredProperties(linked, kind)) {
            if (this.refusesBuiltIn(linked, name, kind)) return;
            const kinds = kindsOf.get(name) ?? new Set();
            if (!kinds.has(kind) && !this.agree(build, target, name, kind)) return;
            kindsOf.set(name, kinds.add(kind));
          }
        }
      }
      const mixed = [...kindsOf].find(([, kinds]) => kinds.size > 1);
      if (mixed) this.reportMixture(target, ...mixed);
    });
  }

  private refusesBuiltIn(linked: Target, name: string, kind: Compatibility): boolean {
    const { cmake } = this.step;
    if (cmake.host.kindOf(joinPath(cmake.installation.root, `Help/prop_tgt/${name}.rst`)) === undefined) return false;
    const list = `COMPATIBLE_INTERFACE_${kind}`;
    const text = `Target "${linked.name}" has property "${name}" listed in its ${list} property.  This is not allowed.  Only user-defined properties may appear listed in the ${list} property.`;
    this.step.error(text, linked.owner, linked.lastWriter(list));
    return true;
  }

  private agree(build: Build, target: Target, name: string, kind: Compatibility): boolean {
    const { step } = this;
    const context = step.context(build, { directory: target.owner, head: target }, undefined, target.origin);
    const { value, conflict, log } = compatibleValue(
      target,
      name,
      kind,
      context,
      this.links.wasReadForLinking(target, name),
    );
    if (conflict)
      step.error(conflict, 'bare', target.lastWriter(name) ?? target.lastWriter('LINK_LIBRARIES') ?? target.origin);
    const debugged = step.isRun ? step.generation.variable(target.owner, 'CMAKE_DEBUG_TARGET_PROPERTIES') : undefined;
    if (expandList(debugged ?? '').includes(name) && step.isFirst(target, `log ${name}`)) {
      const heading = `${TITLES[kind]} compatibility of property "${name}" for target "${target.name}" (result: "${value ?? '(unset)'}"):`;
      step.report('debug-log', [heading, ...log, ''].join('\n'), undefined, undefined);
    }
    return conflict === undefined;
  }

  private reportMixture(target: Target, name: string, kinds: ReadonlySet<Compatibility>): void {
    const lists = [...kinds].map((kind) => `COMPATIBLE_INTERFACE_${kind}`).sort();
    const text = `Property "${name}" appears in both the ${lists.slice(0, -1).join(', ')} and the ${lists.at(-1)} property in the dependencies of target "${target.name}".  This is not allowed. A property may only require compatibility in a boolean interpretation, a numeric minimum, a numeric maximum or a string interpretation, but not a mixture.`;
    this.step.error(text, target.owner, target.origin);
  }
}
