/** The status bar item that shows and switches the configuration that values reflect. */
import path from 'node:path';
import {
  type CancellationToken,
  commands,
  ConfigurationTarget,
  type ExtensionContext,
  type Memento,
  type QuickPickItem,
  QuickPickItemKind,
  StatusBarAlignment,
  Uri,
  window,
  workspace,
} from 'vscode';
import {
  CONFIGURATIONS,
  type ConfigurationsAnswer,
  SELECT_CONFIGURATION,
  SELECT_PLATFORM_COMMAND,
  type SelectConfigurationParams,
} from '../../server/src/protocol';
import { detailsOf, summaryOf } from './configuration-text';
import { currentEditor } from './documents';
import { Refresher } from './refresher';
import type { Server } from './server';
import { SECTION } from './settings';
import { asPlainText } from './text';

const COMMAND = 'cmakeLens.selectConfiguration';
/** The key of the chosen presets, by the URI of their project, in the workspace's state. */
const PRESETS = 'presets';

interface Choice extends QuickPickItem {
  readonly apply?: () => Promise<void>;
}

async function setBuildFolder(project: Uri, folder: string | undefined): Promise<void> {
  const target = workspace.getWorkspaceFolder(project)
    ? ConfigurationTarget.WorkspaceFolder
    : ConfigurationTarget.Global;
  await workspace.getConfiguration(SECTION, project).update('buildDirectory', folder, target);
}

async function chooseBuildFolder(project: Uri): Promise<void> {
  const options = { title: 'Build Folder', defaultUri: project, canSelectFolders: true, canSelectFiles: false };
  const [folder] = (await window.showOpenDialog(options)) ?? [];
  // A relative path also serves those who share the settings file.
  if (folder)
    await setBuildFolder(project, path.relative(project.fsPath, folder.fsPath).replaceAll(path.sep, '/') || '.');
}

export class ConfigurationStatus {
  readonly item = window.createStatusBarItem('cmakeLens.configuration', StatusBarAlignment.Right, 101);
  private readonly refresher = new Refresher((token) => this.refresh(token));
  private readonly memory: Memento;

  constructor(
    context: ExtensionContext,
    private readonly server: Server,
  ) {
    this.memory = context.workspaceState;
    this.item.name = 'CMake Lens Configuration';
    this.item.command = COMMAND;
    context.subscriptions.push(
      this.item,
      this.refresher,
      server.onDidStart(() =>
        Object.entries(this.chosen).forEach(([project, preset]) => this.send({ project, preset })),
      ),
      server.onDidEvaluate(this.refresher.schedule),
      window.onDidChangeActiveTextEditor(this.refresher.schedule),
      commands.registerCommand(COMMAND, (preset?: unknown) => this.select(preset)),
    );
  }

  private get chosen(): Record<string, string> {
    return this.memory.get(PRESETS, {});
  }

  private send(params: SelectConfigurationParams): void {
    this.server.tell(SELECT_CONFIGURATION, params);
  }

  private async ask(token?: CancellationToken): Promise<ConfigurationsAnswer | null | undefined> {
    const editor = currentEditor();
    if (!editor) return null;
    const textDocument = this.server.client.code2ProtocolConverter.asTextDocumentIdentifier(editor.document);
    return this.server.ask<ConfigurationsAnswer | null>(CONFIGURATIONS, { textDocument }, token);
  }

  private async refresh(token: CancellationToken): Promise<void> {
    const answer = await this.ask(token);
    if (answer === undefined) return;
    if (!answer) return this.item.hide();
    this.item.text = `$(eye) ${asPlainText(summaryOf(answer))}`;
    this.item.tooltip = detailsOf(answer, Uri.parse(answer.project).fsPath);
    this.item.show();
  }

  /** A key binding may name the preset, or give an empty name for none. */
  private async select(preset: unknown): Promise<void> {
    const answer = await this.ask();
    if (!answer)
      return void window.showInformationMessage('Open a file of a CMake project to select its configuration.');
    if (typeof preset === 'string') return this.usePreset(answer.project, preset);
    const placeHolder = 'Select the configuration that values are shown for';
    await (await window.showQuickPick(this.choices(answer), { placeHolder, matchOnDescription: true }))?.apply?.();
  }

  private choices(answer: ConfigurationsAnswer): Choice[] {
    const { project, presets, cmakeTools, buildDirectorySource } = answer;
    const folder = Uri.parse(project);
    const follows = answer.owner === 'cmake-tools';
    const preset = follows ? undefined : (answer.preset ?? '');
    // Without a preset or a build folder of ours, CMake Tools is followed.
    const mayHaveNone = cmakeTools === undefined || buildDirectorySource === 'setting';
    const all = mayHaveNone && presets.length > 0 ? [...presets, { name: '', displayName: 'No preset' }] : presets;
    const choices = all.map(({ name, displayName, description }): Choice => ({
      label: `$(${name === preset ? 'check' : 'blank'}) ${asPlainText(displayName || name)}`,
      description: displayName && asPlainText(name),
      detail: description && `$(blank) ${asPlainText(description)}`,
      apply: () => this.usePreset(project, name),
    }));
    if (cmakeTools !== undefined) {
      choices.unshift({
        label: `$(${follows ? 'check' : 'blank'}) Follow CMake Tools`,
        description: asPlainText(cmakeTools),
        apply: async () => {
          await this.usePreset(project, '');
          if (buildDirectorySource === 'setting') await setBuildFolder(folder, '');
        },
      });
    }
    choices.push(
      { label: '', kind: QuickPickItemKind.Separator },
      { label: '$(vm) Select a Platform…', apply: async () => commands.executeCommand(SELECT_PLATFORM_COMMAND) },
      {
        label: '$(diff) Compare with Another Preset or Platform…',
        apply: async () => commands.executeCommand('cmakeLens.compareConfiguration'),
      },
      { label: '$(folder-opened) Choose a Build Folder…', apply: () => chooseBuildFolder(folder) },
    );
    if (buildDirectorySource === 'setting') {
      choices.push({
        label: '$(search) Find the Build Folder Automatically',
        apply: () => setBuildFolder(folder, undefined),
      });
    }
    return choices;
  }

  private async usePreset(project: string, preset: string): Promise<void> {
    this.send({ project, preset });
    this.refresher.schedule();
    await this.memory.update(PRESETS, { ...this.chosen, [project]: preset });
  }
}
