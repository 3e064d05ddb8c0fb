/** What a target is called, what kind it is, and where it was made. */
import type { Evaluation } from '../../analysis/evaluation';
import type { Origin } from '../../project/model/origin';
import { Target } from '../../project/model/target';
import type { CommandNode } from '../../syntax/tree';
import { readable } from '../wording';

export interface CommandPlace {
  readonly path: string;
  readonly node: CommandNode;
}

/** It stays the same across edits. Directories may each import a target of one name, so a repeat has its number. */
export function idOf(evaluation: Evaluation, target: Target): string {
  const repeat = evaluation.final.targetsByName().get(target.name)!.indexOf(target);
  return readable(target.name) + (repeat > 0 ? `\n${repeat}` : '');
}

export function targetWithId(evaluation: Evaluation, id: string): Target | undefined {
  return evaluation.final
    .targets()
    .find((each): each is Target => each instanceof Target && idOf(evaluation, each) === id);
}

export function kindOf({
  type,
  imported,
}: Target): 'executable' | 'library' | 'interface' | 'imported' | 'custom-target' {
  if (imported) return 'imported';
  if (type === 'EXECUTABLE') return 'executable';
  return type === 'UTILITY' ? 'custom-target' : type === 'INTERFACE_LIBRARY' ? 'interface' : 'library';
}

/** In words. The kind of a library may depend on an undecided BUILD_SHARED_LIBS. */
export function typeName({ type, imported, table }: Target): string {
  const known = type === 'UNKNOWN_LIBRARY' || table.peek('TYPE') !== type ? 'LIBRARY' : type;
  return `${imported ? 'imported ' : ''}${type === 'UTILITY' ? 'custom target' : known.toLowerCase().replace('_', ' ')}`;
}

/** The command and the calls that led to it, innermost first. Those in CMake's own modules are left out if others remain. */
export function callsOf(evaluation: Evaluation, origin: Origin): CommandPlace[] {
  const all = origin.backtrace.flatMap(({ path, node }) => (node ? [{ path, node }] : []));
  const users = all.filter(({ path }) => !evaluation.isCMakesOwn(path));
  return users.length > 0 ? users : all;
}

/** For a target that a helper function makes, this is the call of the helper, which names it. */
export function definitionOf(evaluation: Evaluation, origin: Origin): CommandPlace {
  const calls = callsOf(evaluation, origin);
  const opening = calls.findIndex(({ node }) => /^(?:include|find_package|find_dependency)$/.test(node.lowerName));
  return opening < 0 ? calls.at(-1)! : calls[Math.max(0, opening - 1)];
}

/** The configuration that targets are described for. Undefined if the build type is not known. */
export function knownConfiguration({ final }: Evaluation): string | undefined {
  const { values, unknown } = final.generation.outcomes(() => final.generation.configurations()[0]);
  return unknown === undefined && new Set(values).size === 1 ? values[0] : undefined;
}

/** The project's name, and the build type if there is one. */
export function projectTitle(evaluation: Evaluation): string {
  const end = evaluation.end();
  const name = end?.certain(end.value('variable', 'CMAKE_PROJECT_NAME')) ?? 'Project';
  const config = knownConfiguration(evaluation);
  return readable(config ? `${name} (${config})` : name);
}
