/** Reports the results of failed searches that are used as libraries or include folders. */
import { isOn } from '../../interpreter/values';
import { generatorOf } from '../../project/generator';
import type { Origin } from '../../project/model/origin';
import type { Properties } from '../../project/model/properties';
import { piecesOf } from '../entries';
import { hasExpression } from '../expressions/parser';
import type { Step } from './step';

const ENDING = '-NOTFOUND';
const HEADING =
  'The following variables are used in this project, but they are set to NOTFOUND.\nPlease set them or make sure they are set and tested correctly in the CMake files:\n';

interface Use {
  readonly variable: string;
  readonly description: string;
  readonly origin: Origin | undefined;
}

function usesIn(step: Step, owner: Properties, property: string, description: string): Use[] {
  const stored = owner.table.peek(property);
  if (!stored?.includes(ENDING) || owner.held(property) !== stored) return [];
  return piecesOf(step.generation, owner, property)
    .filter(
      ({ text, conditions }) =>
        text.endsWith(ENDING) && !conditions?.length && !hasExpression(text) && !step.cmake.isPartial(text),
    )
    .map(({ text, origin }) => ({ variable: text.slice(0, -ENDING.length), description, origin }));
}

function describe(step: Step, uses: readonly Use[]): string {
  const variables = [...new Set(uses.map(({ variable }) => variable))].sort();
  const paragraphs = variables.map((name) => {
    const isAdvanced = step.attempt(() => isOn(step.cmake.cache.property('ADVANCED').get(name)));
    const lines = uses.filter(({ variable }) => variable === name).map(({ description }) => `${description}\n`);
    return `${name}${isAdvanced ? ' (ADVANCED)' : ''}\n${lines.join('')}`;
  });
  return HEADING + paragraphs.join('');
}

export function checkNotFound(step: Step): void {
  const uses = step.directories.flatMap((directory) => {
    const place = `in directory ${directory.directory.source}`;
    const includesOf = (owner: Properties): Use[] =>
      usesIn(step, owner, 'INCLUDE_DIRECTORIES', `   used as include directory ${place}`);
    const ofTargets = step.targets
      .filter(({ owner, type }) => owner === directory && type !== 'INTERFACE_LIBRARY')
      .flatMap((target) => [
        ...usesIn(step, target, 'LINK_LIBRARIES', `    linked by target "${target.name}" ${place}`),
        ...includesOf(target),
      ]);
    // These generators add `edit_cache` and `rebuild_cache` to each directory, with the directory's include folders.
    const hasCacheTargets = step.isRun && /Makefiles|Ninja/.test(generatorOf(step.cmake).name);
    return hasCacheTargets ? [...ofTargets, ...includesOf(directory), ...includesOf(directory)] : ofTargets;
  });
  if (!step.isRun) for (const use of uses) step.error(describe(step, [use]), 'bare', use.origin);
  else if (uses.length > 0) step.error(describe(step, uses), 'bare', uses[0].origin);
}
