import { ConfigurationTarget, type ExtensionContext, type Uri, workspace } from 'vscode';
import { readSettings, type Settings } from '../../server/src/settings';

export const SECTION = 'cmakeLens';

/** Trust, storage and the way of dimming are the editor's to tell: whatever a settings file says of them is overruled. */
export function serverSettings(context: ExtensionContext, scope?: Uri): Settings {
  return {
    ...readSettings(workspace.getConfiguration(undefined, scope).get(SECTION)),
    trusted: workspace.isTrusted,
    dimWithHints: false,
    storageDirectory: context.globalStorageUri.fsPath,
  };
}

/** Changes a setting of the whole window where its present value comes from, so that the change has an effect. */
export async function changeSetting(name: string, value: unknown): Promise<void> {
  const settings = workspace.getConfiguration(SECTION);
  const inWorkspace = settings.inspect(name)?.workspaceValue !== undefined;
  await settings.update(name, value, inWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global);
}
