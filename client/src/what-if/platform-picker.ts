/** The command that picks the platform. */
import { commands, type Disposable, type QuickPickItem, window } from 'vscode';
import {
  CONFIGURATIONS,
  type ConfigurationsAnswer,
  isPlatformName,
  OTHER_PLATFORMS,
  type PlatformName,
  PLATFORMS,
  SELECT_PLATFORM_COMMAND,
} from '../../../server/src/protocol';
import type { Server } from '../server';
import { currentDocument } from './project-in-view';
import type { WhatIfStore } from './store';

export function platformItem(platform: PlatformName): QuickPickItem & { platform: PlatformName } {
  if (platform === 'host')
    return { platform, label: 'This machine', description: 'with its compiler, packages and build folder' };
  const { title, compiler } = OTHER_PLATFORMS[platform];
  return { platform, label: title, description: `with ${compiler}; what depends on the machine is unknown` };
}

/** A hover or a key binding may name the platform, and then the project. */
export function registerPlatformPicker(server: Server, store: WhatIfStore): Disposable {
  async function currentProject(): Promise<string | undefined> {
    const textDocument = currentDocument(server);
    const answer = textDocument && (await server.ask<ConfigurationsAnswer | null>(CONFIGURATIONS, { textDocument }));
    // A script has a platform of its own.
    return answer === null ? textDocument!.uri : answer?.project;
  }

  return commands.registerCommand(SELECT_PLATFORM_COMMAND, async (given?: unknown, named?: unknown) => {
    const project = typeof named === 'string' ? named : await currentProject();
    if (!project) return void window.showInformationMessage('Open a CMake file to select its platform.');
    const items = PLATFORMS.map(platformItem).map((item) => ({
      ...item,
      label: `$(${item.platform === store.platformOf(project) ? 'check' : 'blank'}) ${item.label}`,
    }));
    const placeHolder = 'Select the platform that values are shown for';
    const platform = isPlatformName(given) ? given : (await window.showQuickPick(items, { placeHolder }))?.platform;
    if (platform) await store.setPlatform(project, platform);
  });
}
