/** The log level and the display of context: their commands, and their status bar item. */
import { commands, type ExtensionContext, QuickPickItemKind, StatusBarAlignment, window, workspace } from 'vscode';
import { FILTER_RUN, type RunFilter } from '../../../server/src/run-protocol';
import { currentEditor } from '../documents';
import type { Server } from '../server';
import { changeSetting, SECTION } from '../settings';
import type { RunChannel } from './channel';

const SELECT_LEVEL = 'cmakeLens.selectLogLevel';
const DEFAULT = 'default';

const LEVELS: Record<NonNullable<RunFilter['logLevel']> | typeof DEFAULT, string> = {
  default: 'as CMAKE_MESSAGE_LOG_LEVEL says, or else STATUS',
  ERROR: 'errors only',
  WARNING: 'and warnings',
  NOTICE: 'and plain message() calls',
  STATUS: 'and progress',
  VERBOSE: 'and details for users',
  DEBUG: 'and details for developers',
  TRACE: 'everything',
};

function isLevel(name: unknown): name is keyof typeof LEVELS {
  return typeof name === 'string' && Object.hasOwn(LEVELS, name);
}

export function currentFilter(): RunFilter {
  const settings = workspace.getConfiguration(SECTION);
  const level = settings.get('run.logLevel');
  return {
    logLevel: isLevel(level) && level !== DEFAULT ? level : undefined,
    showContext: settings.get('run.showContext') === true,
  };
}

function toggleContext(): Promise<void> {
  return changeSetting('run.showContext', !currentFilter().showContext);
}

/** A key binding may name the level. */
async function selectLevel(given?: unknown): Promise<void> {
  if (isLevel(given)) return changeSetting('run.logLevel', given);
  const { logLevel = DEFAULT, showContext } = currentFilter();
  const mark = (isOn: boolean | undefined): string => (isOn ? '$(check)' : '$(blank)');
  const levels = Object.entries(LEVELS).map(([level, description]) => ({
    label: `${mark(level === logLevel)} ${level === DEFAULT ? 'Default' : level}`,
    description,
    apply: () => selectLevel(level),
  }));
  const context = {
    label: `${mark(showContext)} Show Context`,
    description: 'CMAKE_MESSAGE_CONTEXT',
    apply: toggleContext,
  };
  const separator = { label: '', kind: QuickPickItemKind.Separator, apply: undefined };
  const placeHolder = 'Select the log level of Run Script. The last run is filtered again.';
  await (await window.showQuickPick([...levels, separator, context], { placeHolder }))?.apply?.();
}

export class FilterStatus {
  readonly item = window.createStatusBarItem('cmakeLens.logLevel', StatusBarAlignment.Right, 100.9);
  private hidden = 0;

  constructor(context: ExtensionContext, server: Server, channel: RunChannel) {
    this.item.name = 'CMake Lens Log Level';
    this.item.tooltip = 'The log level of CMake Lens: Run Script. Click to change it.';
    this.item.command = SELECT_LEVEL;
    context.subscriptions.push(
      this.item,
      commands.registerCommand(SELECT_LEVEL, selectLevel),
      commands.registerCommand('cmakeLens.toggleContext', toggleContext),
      window.onDidChangeActiveTextEditor(() => this.update()),
      workspace.onDidGrantWorkspaceTrust(() => this.update()),
      // A change of language closes the document and opens it again.
      workspace.onDidOpenTextDocument(() => this.update()),
      channel.onDidCountHidden((hidden) => {
        this.hidden = hidden;
        this.update();
      }),
      workspace.onDidChangeConfiguration((change) => {
        if (!change.affectsConfiguration(`${SECTION}.run`)) return;
        server.tell(FILTER_RUN, currentFilter());
        this.update();
      }),
    );
    this.update();
  }

  private update(): void {
    const hidden = this.hidden > 0 ? ` (${this.hidden.toLocaleString('en-US')} hidden)` : '';
    this.item.text = `$(list-filter) Log: ${currentFilter().logLevel ?? DEFAULT}${hidden}`;
    if (workspace.isTrusted && (currentEditor() || this.hidden > 0)) this.item.show();
    else this.item.hide();
  }
}
