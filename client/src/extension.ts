import { commands, type ExtensionContext } from 'vscode';
import { CMakeToolsFollower } from './cmake-tools';
import { ConfigurationStatus } from './configuration';
import { registerDebugger } from './debug';
import { dimInactiveBranches } from './inactive-branches';
import { registerProfileCommands } from './profile/commands';
import type { ProfilePanel } from './profile/panel';
import { FilterStatus } from './run/filter';
import { RunChannel } from './run/channel';
import { registerRunCommands } from './run/commands';
import { RunResultsStatus } from './run/results';
import { Server } from './server';
import { supportTemplates } from './templates';
import type { RowTree } from './views/row-tree';
import { showScopes } from './views/scopes';
import { showTargetViews, type TargetViews } from './views/targets';
import { showTraces } from './views/trace';
import { supportWhatIfs, type WhatIfViews } from './what-if';

/** What the extension shows where VS Code's API cannot read it back. The extension suite looks here. */
export interface Shown extends TargetViews {
  readonly trace: RowTree;
  readonly scopes: RowTree;
  readonly configuration: ConfigurationStatus;
  readonly filter: FilterStatus;
  readonly whatIf: WhatIfViews;
  readonly profile: ProfilePanel;
  readonly runResults: RunResultsStatus;
}

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<Shown> {
  const server = (running = new Server(context));
  const channel = new RunChannel(context, server);
  const configuration = new ConfigurationStatus(context, server);
  const shown = {
    trace: showTraces(context, server),
    scopes: showScopes(context, server),
    filter: new FilterStatus(context, server, channel),
    runResults: new RunResultsStatus(context, server),
    configuration,
    whatIf: supportWhatIfs(context, server),
    profile: registerProfileCommands(context, server, registerRunCommands(context, server, channel)),
    ...showTargetViews(context, server),
  };
  context.subscriptions.push(new CMakeToolsFollower(context, server));
  registerDebugger(context, server);
  dimInactiveBranches(context, server);
  supportTemplates(context, server);
  context.subscriptions.push(commands.registerCommand('cmakeLens.restartServer', () => server.restart()));
  await commands.executeCommand('setContext', 'cmakeLens.active', true);
  await server.restart();
  return shown;
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
