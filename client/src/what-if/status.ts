/** The status bar items that show that a what-if is on, with Keep and Reset. */
import {
  commands,
  type ExtensionContext,
  StatusBarAlignment,
  type StatusBarItem,
  ThemeColor,
  Uri,
  window,
} from 'vscode';
import { platformTitle } from '../../../server/src/protocol';
import { asPlainText } from '../text';
import { COMPARE_WHAT_IF } from './changes-view';
import { nameIn, type WhatIf, type WhatIfStore } from './store';

const KEEP = 'cmakeLens.keepWhatIf';
const RESET = 'cmakeLens.resetWhatIf';
const LONGEST_SUMMARY = 40;

function changesOf({ platform, definitions }: WhatIf): string[] {
  const values = Object.entries(definitions).map(([key, value]) => `${nameIn(key)}=${value}`);
  return platform ? [`on ${platformTitle(platform)}`, ...values] : values;
}

function createItem(id: string, name: string, priority: number): StatusBarItem {
  const item = window.createStatusBarItem(id, StatusBarAlignment.Right, priority);
  item.name = `CMake Lens ${name}`;
  item.command = id;
  item.backgroundColor = new ThemeColor('statusBarItem.warningBackground');
  return item;
}

/** Returns the item that says what is tried. */
export function showWhatIfStatus(context: ExtensionContext, store: WhatIfStore): StatusBarItem {
  const summary = createItem(COMPARE_WHAT_IF, 'What-If', 100.9);
  const keep = createItem(KEEP, 'Keep What-If', 100.8);
  const reset = createItem(RESET, 'Reset What-If', 100.7);
  keep.text = '$(check) Keep';
  keep.tooltip = 'Save the what-if in the cmakeLens settings. Your build folder and its cache stay as they are.';
  reset.text = '$(discard) Reset';
  reset.tooltip = 'End the what-if.';
  const refresh = (): void => {
    const changes = [...store.all.values()].flatMap(changesOf);
    const listed = changes.join(', ');
    const counted = `${changes.length} change${changes.length === 1 ? '' : 's'}`;
    summary.text =
      changes.length === 0
        ? ''
        : `$(beaker) What if: ${listed.length > LONGEST_SUMMARY ? counted : asPlainText(listed)}`;
    summary.tooltip = [
      'Values, problems and targets are shown as if these held. Click to see what they change.',
      ...[...store.all].map(([project, whatIf]) => `${Uri.parse(project).fsPath}: ${changesOf(whatIf).join(', ')}`),
    ].join('\n');
    for (const item of [summary, keep, reset]) item[changes.length > 0 ? 'show' : 'hide']();
    void commands.executeCommand('setContext', 'cmakeLens.hasWhatIf', changes.length > 0);
  };
  refresh();
  context.subscriptions.push(
    summary,
    keep,
    reset,
    store.onDidChange(refresh),
    commands.registerCommand(KEEP, () => store.keep()),
    commands.registerCommand(RESET, () => store.reset()),
  );
  return summary;
}
