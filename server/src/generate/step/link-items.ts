/** Checks the items of the lists of libraries: their expressions, and that those which must be targets are. */
import type { Target } from '../../project/model';
import { type Build, hasNewPolicy } from '../build';
import { hasExpression } from '../expressions/parser';
import { isCertain } from '../items';
import { directLinks, type Link, linkInterface } from '../link-graph';
import { warnOfImportedConfiguration } from './policy-warnings';
import { isWorthEvaluating, reachedFrom } from './requirements';
import { isCompiled, type Scope, type Step } from './step';

const MISSING_TARGET_REASONS =
  'Possible reasons include:\n  * There is a typo in the target name.\n  * A find_package call is missing for an IMPORTED target.\n  * An ALIAS target is missing.\n';

export class LinkItemChecks {
  /** The properties of each target that were read to choose its libraries. */
  private readonly propertiesRead = new Map<Target, Set<string>>();

  constructor(private readonly step: Step) {}

  wasReadForLinking(target: Target, property: string): boolean {
    return this.propertiesRead.get(target)?.has(property) === true;
  }

  evaluateOwn(build: Build, target: Target): void {
    const { step } = this;
    if (!isCompiled(target)) return;
    for (const { text, origin } of step.values(
      build,
      target,
      'LINK_LIBRARIES',
      this.scope(target, target, 'LINK_LIBRARIES'),
    ).values) {
      if (text !== text.trim() && hasNewPolicy(target, 4)) {
        const message = `Target "${target.name}" links to item "${text}" which has leading or trailing whitespace.  This is now an error according to policy CMP0004.`;
        step.error(message, target.origin, origin);
      }
      const isItself =
        text === target.name ||
        (hasNewPolicy(target, 108) && step.attempt(() => step.generation.findTarget(text, target.owner)) === target);
      // Under the name of a program that exports nothing, a library of the system is meant.
      if (isItself && hasNewPolicy(target, 38) && target.type !== 'EXECUTABLE')
        step.error(`Target "${target.name}" links to itself.`, target.origin, origin);
    }
  }

  /** CMake remembers the interface of an imported target, so `withImported` is only for the first time. */
  evaluateInterfaces(build: Build, head: Target, withImported: boolean): void {
    const { step } = this;
    const name = 'INTERFACE_LINK_LIBRARIES';
    for (const { target } of isCompiled(head) ? reachedFrom(build, head, 'link') : []) {
      if (target.imported && !withImported) continue;
      if (target.imported && step.isRun && step.isFirst(target, 'configuration'))
        warnOfImportedConfiguration(step, build, target, head);
      if (!hasExpression(target.table.peek(name) ?? '') || !isWorthEvaluating(step, build, target, name)) continue;
      step.check(build, target, name, this.scope(head, target, name));
    }
  }

  /** Names with `::` must be targets, and all plain names must be with LINK_LIBRARIES_ONLY_TARGETS. */
  checkNames(build: Build): void {
    const { step } = this;
    const interfaces = new Map<Target, Set<readonly Link[]>>();
    const heads = step.targets.filter(isCompiled);
    for (const head of heads) {
      step.generation.checkpoint();
      const usage = head.type === 'OBJECT_LIBRARY' ? 'compile' : 'link';
      for (const { target } of reachedFrom(build, head, usage)) {
        interfaces.set(target, (interfaces.get(target) ?? new Set()).add(linkInterface(build, target, head, usage)));
      }
    }
    for (const target of new Set([...step.targets, ...interfaces.keys()])) {
      step.generation.checkpoint();
      if (!target.imported && isCompiled(target)) this.checkList(target, directLinks(build, target, 'link'), false);
      for (const links of interfaces.get(target) ?? []) this.checkList(target, links, true);
    }
  }

  private checkList(owner: Target, links: readonly Link[], isInterface: boolean): void {
    const { step } = this;
    for (const { value, steps } of links.filter(isCertain)) {
      const { origin } = steps[0];
      if (value.target || /^[-$`<]/.test(value.name) || !step.isFirst(owner, `${isInterface} ${value.name}`)) continue;
      step.attempt(() => {
        step.missing();
        if (value.name.includes('::') && hasNewPolicy(owner, 28)) {
          const subject = isInterface
            ? `The link interface of target "${owner.name}" contains`
            : `Target "${owner.name}" links to`;
          step.error(
            `${subject}:\n  ${value.name}\nbut the target was not found.  ${MISSING_TARGET_REASONS}`,
            origin,
            origin,
            'unknown-target',
          );
        } else if (!/[/\\]/.test(value.name) && step.generation.isOn(owner, 'LINK_LIBRARIES_ONLY_TARGETS')) {
          const subject = `Target "${owner.name}" has LINK_LIBRARIES_ONLY_TARGETS enabled, but ${isInterface ? 'its link interface contains' : 'it links to'}`;
          step.error(`${subject}:\n  ${value.name}\nwhich is not a target.  ${MISSING_TARGET_REASONS}`, origin, origin);
        }
      });
    }
  }

  private scope(head: Target, current: Target, name: string): Scope {
    const noteHeadProperty = (property: string): unknown =>
      this.propertiesRead.set(head, (this.propertiesRead.get(head) ?? new Set()).add(property));
    return {
      directory: current.owner,
      head,
      current,
      property: { target: current, name, usage: 'link' },
      noteHeadProperty,
    };
  }
}
