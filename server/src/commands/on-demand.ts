/**
 * The built-in commands for a run. Half of their code is of no use to most scripts, and loading it would take longer
 * than they run, so a family of commands is loaded when one of them is first looked up.
 */
import type { Command, Commands } from '../interpreter/command';
import { dataCommands } from './data';
import { languageCommands } from './language';
import { buildCommandNames, fileCommandNames } from './names.precomputed';
import { getProperty } from './project/properties/get-property';
import { setProperty } from './project/properties/set-property';
import { withReleases } from './releases';

function addOnDemand(commands: Commands, names: readonly string[], load: () => Commands): void {
  let family: Commands | undefined;
  for (const name of names) {
    if (Object.hasOwn(commands, name)) continue;
    const get = (): Command => (family ??= withReleases(load()))[name];
    Object.defineProperty(commands, name, { get, enumerable: true });
  }
}

export const commandsForRun = withReleases({
  ...languageCommands,
  ...dataCommands,
  get_property: getProperty,
  set_property: setProperty,
});
addOnDemand(commandsForRun, fileCommandNames, () => (require('./files') as typeof import('./files')).fileCommands);
addOnDemand(commandsForRun, buildCommandNames, () => (require('./build') as typeof import('./build')).buildCommands);
