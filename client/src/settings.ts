import { ConfigurationTarget, type ExtensionContext, type Uri, workspace } from 'vscode';
import { type CMakeToolsConfiguration, readSettings, type Settings } from '../../server/src/settings';

export const SECTION = 'cmakeLens';

/** What is the editor's to tell, such as trust and storage, overrules whatever a settings file says of it. */
export function serverSettings(
  context: ExtensionContext,
  cmakeTools: CMakeToolsConfiguration[],
  scope?: Uri,
): Settings {
  return {
    ...readSettings(workspace.getConfiguration(undefined, scope).get(SECTION)),
    cmakeTools,
    fromCommandLine: false,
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
