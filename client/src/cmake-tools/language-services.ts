/** CMake Tools has completions, hovers and indentation rules of its own, which double or replace ours. */
import {
  ConfigurationTarget,
  type Disposable,
  type ExtensionContext,
  languages,
  type Memento,
  window,
  workspace,
} from 'vscode';
import ours from '../../../syntaxes/language-configuration.json';
import { asPlainText } from '../text';

const SETTING = 'cmake.enableLanguageServices';
/** The key, in the extension's global state, of whether the offer was made. */
const OFFERED = 'offeredToTurnOffLanguageServices';
const TURN_OFF = 'Turn Off';

export class LanguageServices implements Disposable {
  private readonly memory: Memento;
  private editingRules: Disposable | undefined = undefined;

  constructor(context: ExtensionContext) {
    this.memory = context.globalState;
  }

  /** Call it once CMake Tools has started, and when its setting changes. */
  async update(): Promise<void> {
    this.dispose();
    if (workspace.getConfiguration().get(SETTING) !== true) return;
    this.restoreEditingRules();
    await this.offerOnce();
  }

  dispose(): void {
    this.editingRules?.dispose();
  }

  /** Its rules indent after `{`, not after `if()`. Those that were registered last apply. */
  private restoreEditingRules(): void {
    const regex = ({ pattern, flags }: { pattern: string; flags: string }): RegExp => new RegExp(pattern, flags);
    this.editingRules = languages.setLanguageConfiguration('cmake', {
      wordPattern: new RegExp(ours.wordPattern, 'g'),
      indentationRules: {
        increaseIndentPattern: regex(ours.indentationRules.increaseIndentPattern),
        decreaseIndentPattern: regex(ours.indentationRules.decreaseIndentPattern),
      },
    });
  }

  private async offerOnce(): Promise<void> {
    // Whoever turned the setting on by hand has decided already.
    if (this.memory.get(OFFERED) || workspace.getConfiguration().inspect(SETTING)?.globalValue === true) return;
    await this.memory.update(OFFERED, true);
    const message =
      'CMake Tools also shows completions and hovers, so they appear twice. ' +
      `Turn off ${SETTING}? Configuring, building and debugging stay as they are.`;
    if ((await window.showInformationMessage(message, TURN_OFF, 'Keep Both')) !== TURN_OFF) return;
    try {
      await workspace.getConfiguration().update(SETTING, false, ConfigurationTarget.Global);
    } catch (error) {
      void window.showErrorMessage(`Could not turn off ${SETTING}: ${asPlainText((error as Error).message)}`);
    }
  }
}
