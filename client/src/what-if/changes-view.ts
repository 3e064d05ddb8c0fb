/** The view that answers "What does this change?". It follows edits for as long as it is visible. */
import {
  type CancellationToken,
  commands,
  type ExtensionContext,
  type QuickPickItem,
  QuickPickItemKind,
  window,
} from 'vscode';
import {
  CONFIGURATIONS,
  type ConfigurationsAnswer,
  DIFF,
  type DiffAnswer,
  type DiffParams,
  PLATFORMS,
  platformTitle,
} from '../../../server/src/protocol';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { asPlainText } from '../text';
import { RowTree } from '../views/row-tree';
import { platformItem } from './platform-picker';
import { currentDocument, topFileOf } from './project-in-view';
import type { WhatIfStore } from './store';

const VIEW = 'cmakeLens.changes';
const COMPARE = 'cmakeLens.compareConfiguration';
export const COMPARE_WHAT_IF = 'cmakeLens.compareWhatIf';
/** A comparison takes a second evaluation, so dimming and the other views get to ask first. */
const DELAY_MS = 1000;

export interface Comparison {
  /** Such as "With FOO=ON". */
  readonly title: string;
  readonly params: DiffParams;
}

export class ChangesView {
  readonly tree = new RowTree(VIEW);
  private readonly refresher = new Refresher((token) => this.refresh(token), DELAY_MS);
  private comparison: Comparison | undefined = undefined;

  constructor(
    context: ExtensionContext,
    private readonly server: Server,
    private readonly store: WhatIfStore,
  ) {
    const refreshIfVisible = (): void => (this.tree.view.visible ? this.refresher.schedule() : undefined);
    context.subscriptions.push(
      this.tree,
      this.refresher,
      this.tree.view.onDidChangeVisibility(refreshIfVisible),
      server.onDidEvaluate(refreshIfVisible),
      commands.registerCommand(COMPARE, () => this.pick()),
      commands.registerCommand(COMPARE_WHAT_IF, () => this.showWhatIf()),
    );
  }

  async show(comparison: Comparison): Promise<void> {
    this.comparison = comparison;
    this.tree.show([], `${comparison.title}: comparing…`);
    await commands.executeCommand('setContext', 'cmakeLens.hasChanges', true);
    await commands.executeCommand(`${VIEW}.focus`);
    await this.refresher.runNow();
  }

  private async refresh(token: CancellationToken): Promise<void> {
    if (!this.comparison) return;
    const { title, params } = this.comparison;
    if (params.ofWhatIf && this.store.all.size === 0) return this.tree.show([], 'No what-if is on.');
    // A refusal, such as a preset that cannot be used, is the answer here.
    const answer = await this.server.client
      .sendRequest<DiffAnswer | null>(DIFF, params, token)
      .catch((error: Error) => error);
    if (token.isCancellationRequested) return;
    if (answer instanceof Error) return this.tree.show([], `${title}: ${answer.message}`);
    this.tree.show(
      answer?.rows ?? [],
      answer ? `${title}. ${answer.summary}` : 'Only projects can be compared.',
      title,
    );
  }

  private async configuration(): Promise<ConfigurationsAnswer | null | undefined> {
    const textDocument = currentDocument(this.server) ?? this.comparison?.params.textDocument;
    return textDocument && this.server.ask<ConfigurationsAnswer | null>(CONFIGURATIONS, { textDocument });
  }

  private async showWhatIf(): Promise<void> {
    const projects = [...this.store.all.keys()];
    const current = projects.length > 1 ? (await this.configuration())?.project : undefined;
    const project = projects.find((each) => each === current) ?? projects[0];
    if (!project)
      return void window.showInformationMessage('No what-if is on. Change an option or the platform first.');
    await this.show({ title: 'With the what-if', params: { textDocument: topFileOf(project), ofWhatIf: true } });
  }

  private async pick(): Promise<void> {
    const answer = await this.configuration();
    if (!answer)
      return void window.showInformationMessage('Open a file of a CMake project to compare its configurations.');
    const textDocument = topFileOf(answer.project);
    const heading = (label: string): QuickPickItem => ({ label, kind: QuickPickItemKind.Separator });
    const items: Array<QuickPickItem & { comparison?: Comparison }> = [
      heading('Presets'),
      ...answer.presets
        .filter(({ name }) => name !== answer.preset)
        .map(({ name, displayName }) => ({
          label: asPlainText(displayName || name),
          description: displayName && asPlainText(name),
          comparison: { title: `With the preset ${name}`, params: { textDocument, preset: name } },
        })),
      heading('Platforms'),
      ...PLATFORMS.filter((platform) => platform !== this.store.platformOf(answer.project)).map((platform) => ({
        ...platformItem(platform),
        comparison: { title: `On ${platformTitle(platform)}`, params: { textDocument, platform } },
      })),
    ];
    const placeHolder = 'Select what to compare the present configuration with';
    const picked = await window.showQuickPick(items, { placeHolder, matchOnDescription: true });
    if (picked?.comparison) await this.show(picked.comparison);
  }
}
