/** The Options view, and the commands that change and compare an option. */
import { type CancellationToken, commands, type ExtensionContext, window } from 'vscode';
import {
  CHANGE_OPTION_COMMAND,
  COMPARE_OPTION_COMMAND,
  type OptionDescription,
  OPTIONS,
  type OptionsAnswer,
} from '../../../server/src/protocol';
import { Refresher } from '../refresher';
import type { Server } from '../server';
import { asPlainText } from '../text';
import type { ChangesView } from './changes-view';
import { type OptionNode, OPTIONS_VIEW, OptionsTree } from './options-tree';
import { currentDocument, topFileOf } from './project-in-view';
import type { WhatIfStore } from './store';

const NO_PROJECT = 'Open a file of a CMake project to see its options.';

/** A switch is flipped. Undefined if the user cancels. */
async function otherValue({ name, type, help, value, isOn, choices }: OptionDescription): Promise<string | undefined> {
  if (isOn !== undefined) return isOn ? 'OFF' : 'ON';
  const offered = choices.length === 0 && type === 'BOOL' ? ['ON', 'OFF'] : choices;
  const items = offered.map((choice) => ({
    label: asPlainText(choice),
    description: choice === value ? 'current' : undefined,
    choice,
  }));
  if (items.length > 0) {
    const picked = await window.showQuickPick([...items, { label: '$(edit) Another Value…', choice: undefined }], {
      title: name,
      placeHolder: help,
    });
    if (!picked || picked.choice !== undefined) return picked?.choice;
  }
  return window.showInputBox({ title: name, prompt: asPlainText(help), value });
}

export function showOptions(
  context: ExtensionContext,
  server: Server,
  store: WhatIfStore,
  changes: ChangesView,
): OptionsTree {
  const tree = new OptionsTree();
  /** What each option held before its what-if, so that changing it back ends that. */
  const original = new Map<string, string | undefined>();
  let isStale = false;

  const ask = (project: string | undefined, token?: CancellationToken): Promise<OptionsAnswer | null | undefined> => {
    const shownProject = project ?? tree.answer?.project;
    const textDocument = (project ? undefined : currentDocument(server)) ?? (shownProject && topFileOf(shownProject));
    return textDocument ? server.ask<OptionsAnswer | null>(OPTIONS, { textDocument }, token) : Promise.resolve(null);
  };

  const refresher = new Refresher(async (token) => {
    if (!tree.view.visible) return;
    const answer = await ask(undefined, token);
    if (answer === undefined) return;
    tree.view.message = answer ? undefined : NO_PROJECT;
    tree.show(answer ?? undefined, isStale);
    isStale = false;
  });

  /** The view gives a node, and a hover or a key binding a name and perhaps a project. Else the user picks. */
  async function optionFrom(given: unknown, project: unknown): Promise<OptionNode | undefined> {
    if (typeof given === 'object' && given && 'option' in given) return given as OptionNode;
    const answer = await ask(typeof project === 'string' ? project : undefined);
    if (!answer) return void window.showInformationMessage(NO_PROJECT);
    const items = answer.options.map((option) => ({
      label: asPlainText(option.name),
      description: asPlainText(option.value ?? 'unknown'),
      detail: asPlainText(option.help),
      option,
    }));
    const option =
      answer.options.find(({ name }) => name === given) ??
      (await window.showQuickPick(items, { placeHolder: 'Select an option', matchOnDetail: true }))?.option;
    return option && { project: answer.project, option };
  }

  async function change({ project, option }: OptionNode, value: string): Promise<void> {
    const key = JSON.stringify([project, option.name]);
    if (!option.isWhatIf) original.set(key, option.isOn === undefined ? option.value : option.isOn ? 'ON' : 'OFF');
    isStale = true;
    if (original.get(key) === value) await store.resetOption(project, option.name);
    else await store.setOption(project, option.name, option.type, value);
  }

  const withOtherValue =
    (act: (node: OptionNode, value: string) => Promise<void>) => async (given?: unknown, project?: unknown) => {
      const node = await optionFrom(given, project);
      const value = node && (await otherValue(node.option));
      if (value !== undefined) await act(node!, value);
    };
  const compare = ({ project, option: { name, type } }: OptionNode, value: string): Promise<void> =>
    changes.show({
      title: `With ${name}=${value}`,
      params: { textDocument: topFileOf(project), definitions: { [`${name}:${type}`]: value } },
    });

  context.subscriptions.push(
    tree,
    refresher,
    tree.view.onDidChangeVisibility(refresher.schedule),
    server.onDidEvaluate(refresher.schedule),
    store.onDidChange(refresher.schedule),
    window.onDidChangeActiveTextEditor(refresher.schedule),
    tree.view.onDidChangeCheckboxState(async ({ items }) => {
      for (const [node, isChecked] of items) await change(node as OptionNode, isChecked ? 'ON' : 'OFF');
    }),
    commands.registerCommand(CHANGE_OPTION_COMMAND, withOtherValue(change)),
    commands.registerCommand(COMPARE_OPTION_COMMAND, withOtherValue(compare)),
    commands.registerCommand('cmakeLens.resetOption', ({ project, option }: OptionNode) =>
      store.resetOption(project, option.name),
    ),
    commands.registerCommand('cmakeLens.showOptions', () => commands.executeCommand(`${OPTIONS_VIEW}.focus`)),
  );
  return tree;
}
