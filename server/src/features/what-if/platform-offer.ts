/** The part of a hover that offers to switch to the platform that a skipped line is for. */
import type { Evaluation } from '../../analysis/evaluation';
import { isCondition } from '../../analysis/occurrences';
import { platformsAgainst } from '../../analysis/platform-conditions';
import { obstacleTo } from '../../analysis/reachability';
import type { CommandInFile } from '../../analysis/samples';
import { OTHER_PLATFORMS, type OtherPlatformName, type PlatformName, platformTitle } from '../../platforms';
import { SELECT_PLATFORM_COMMAND } from '../../what-if-protocol';
import type { FeatureContext } from '../context';
import { commandLink } from './links';

function platformsFor(evaluation: Evaluation, place: CommandInFile): OtherPlatformName[] {
  const visits = evaluation.visitsOf(place.path, place.node);
  if (visits.length > 0) {
    const isNeverTrue = isCondition(place.node) && visits.every(({ result }) => result === false);
    return isNeverTrue ? platformsAgainst(evaluation.before(visits[0]), false) : [];
  }
  const obstacle = obstacleTo(evaluation, place);
  if (obstacle.kind !== 'false' && obstacle.kind !== 'true') return [];
  return platformsAgainst(evaluation.before(obstacle.visits[0]), obstacle.kind === 'true');
}

export function platformOffer({ evaluation, files }: FeatureContext, place: CommandInFile): string | undefined {
  if (!evaluation) return undefined;
  const { otherMachine, root } = evaluation.configuration;
  const platforms = platformsFor(evaluation, place).filter((platform) => platform !== otherMachine?.platform);
  if (platforms.length === 0) return undefined;
  // This machine knows more than another of its kind.
  const choices = platforms.map((name): PlatformName =>
    OTHER_PLATFORMS[name].system === otherMachine?.ownSystem ? 'host' : name,
  );
  const settings = choices.map((name) => `\`${name}\``).join(' or ');
  return [
    `This branch is for ${platforms.map(platformTitle).join(' or ')}. It has values with \`cmakeLens.platform\` set to ${settings}.`,
    ...choices.map((name) =>
      commandLink(`Evaluate as on ${platformTitle(name)}`, SELECT_PLATFORM_COMMAND, name, files.uriOf(root)),
    ),
  ].join('\n\n');
}
