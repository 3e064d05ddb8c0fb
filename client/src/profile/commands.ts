/** Profile, and Open Profile. */
import path from 'node:path';
import { commands, type ExtensionContext, ProgressLocation, Uri, window } from 'vscode';
import { type Profile, READ_PROFILE, type ReadProfileParams } from '../../../server/src/profile-protocol';
import { currentEditor } from '../documents';
import type { StartRun } from '../run/commands';
import type { Server } from '../server';
import { asPlainText } from '../text';
import { ProfilePanel } from './panel';

const nameOf = (uri: Uri): string => path.posix.basename(uri.path);

async function chooseProfile(): Promise<Uri | undefined> {
  const filters = { 'CMake profiles': ['json'], 'All files': ['*'] };
  return (await window.showOpenDialog({ title: 'Open a file that --profiling-output wrote', filters }))?.[0];
}

export function registerProfileCommands(context: ExtensionContext, server: Server, startRun: StartRun): ProfilePanel {
  const panel = new ProfilePanel(context);

  async function profileRun(resource?: unknown): Promise<void> {
    const uri = resource instanceof Uri ? resource : currentEditor()?.document.uri;
    const { profile, profileProblem } = (await startRun(uri, { profile: true })) ?? {};
    if (profile) panel.show({ profile, title: nameOf(uri!), isOwnRun: true });
    if (profileProblem) void window.showErrorMessage(asPlainText(`There is no profile to show. ${profileProblem}`));
  }

  async function openProfile(resource?: unknown): Promise<void> {
    const uri = resource instanceof Uri ? resource : await chooseProfile();
    if (!uri) return;
    const params: ReadProfileParams = { uri: uri.toString() };
    const title = nameOf(uri);
    const options = {
      location: ProgressLocation.Notification,
      title: asPlainText(`Reading ${title}`),
      cancellable: true,
    };
    await window.withProgress(options, async (_, token) => {
      try {
        const profile = await server.client.sendRequest<Profile>(READ_PROFILE, params, token);
        panel.show({ profile, title, isOwnRun: false });
      } catch (error) {
        const message = asPlainText(`Could not open ${title}. ${(error as Error).message}`);
        if (!token.isCancellationRequested) void window.showErrorMessage(message);
      }
    });
  }

  context.subscriptions.push(
    panel,
    commands.registerCommand('cmakeLens.profile', profileRun),
    commands.registerCommand('cmakeLens.openProfile', openProfile),
  );
  return panel;
}
