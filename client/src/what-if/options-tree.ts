/** The tree of the Options view. */
import {
  type Disposable,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCheckboxState,
  TreeItemCollapsibleState,
  type TreeView,
  window,
} from 'vscode';
import type { OptionDescription, OptionsAnswer } from '../../../server/src/protocol';
import { jumpTo } from '../views/row-tree';

export const OPTIONS_VIEW = 'cmakeLens.options';

export interface OptionNode {
  readonly project: string;
  readonly option: OptionDescription;
}

type Group = Exclude<OptionDescription['group'], 'project'>;
type Node = OptionNode | Group;

const GROUPS: Readonly<Record<Group, string>> = { advanced: 'Advanced', cmake: 'CMake’s settings' };

function shown(value: string): string {
  return value === '' ? 'empty' : value;
}

function descriptionOf({ value, origin, default: fallback, help, overruled, isWhatIf }: OptionDescription): string {
  // In a configured project every value is from the cache, and saying so in each row would hide the help.
  const source =
    (isWhatIf || (origin !== 'the default' && value !== fallback)) &&
    (fallback === value || fallback === undefined ? origin : `${origin}, default ${shown(fallback)}`);
  return [value === undefined ? 'unknown' : shown(value), overruled ? 'overruled' : source, help]
    .filter(Boolean)
    .join(' · ')
    .replace(/\s+/g, ' ');
}

function tooltipOf({
  name,
  type,
  help,
  value,
  unknown,
  origin,
  default: fallback,
  overruled,
  choices,
}: OptionDescription): string {
  return [
    `${name} (${type})`,
    help,
    value === undefined ? `The value is unknown, because ${unknown}.` : `Value: ${shown(value)}, ${origin}`,
    fallback !== undefined && `Default: ${shown(fallback)}`,
    choices.length > 0 && `Choices: ${choices.join(', ')}`,
    overruled && `Setting it has no effect: ${overruled}.`,
  ]
    .filter(Boolean)
    .join('\n');
}

export class OptionsTree implements TreeDataProvider<Node>, Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: TreeView<Node> = window.createTreeView(OPTIONS_VIEW, {
    treeDataProvider: this,
    manageCheckboxStateManually: true,
  });
  private shown: OptionsAnswer | undefined = undefined;

  get answer(): OptionsAnswer | undefined {
    return this.shown;
  }

  /** `force` draws it again even if nothing has changed, which takes back a tick that had no effect. */
  show(answer: OptionsAnswer | undefined, force: boolean): void {
    if (!force && JSON.stringify(answer) === JSON.stringify(this.shown)) return;
    this.shown = answer;
    this.changed.fire();
  }

  getChildren(parent?: Node): Node[] {
    if (!this.shown || typeof parent === 'object') return [];
    const { project, options } = this.shown;
    const members = options.filter(({ group }) => group === (parent ?? 'project'));
    const nodes = members.toSorted((a, b) => a.name.localeCompare(b.name, 'en')).map((option) => ({ project, option }));
    const groups = (Object.keys(GROUPS) as Group[]).filter((name) => options.some(({ group }) => group === name));
    return parent ? nodes : [...nodes, ...groups];
  }

  getTreeItem(node: Node): TreeItem {
    if (typeof node === 'string')
      return Object.assign(new TreeItem(GROUPS[node], TreeItemCollapsibleState.Collapsed), { id: node });
    const { option } = node;
    const item = new TreeItem(option.name);
    item.id = `option ${option.name}`;
    item.description = descriptionOf(option);
    item.tooltip = tooltipOf(option);
    item.command = option.location && jumpTo(option.location);
    item.contextValue = option.isWhatIf ? 'whatIfOption' : 'option';
    if (option.isOn !== undefined)
      item.checkboxState = option.isOn ? TreeItemCheckboxState.Checked : TreeItemCheckboxState.Unchecked;
    if (option.isWhatIf)
      item.iconPath = new ThemeIcon(option.overruled ? 'warning' : 'beaker', new ThemeColor('list.warningForeground'));
    else if (option.isOn === undefined)
      item.iconPath = new ThemeIcon(option.value === undefined ? 'question' : 'symbol-string');
    return item;
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}
