/** A tree view of the server's rows. */
import {
  type Command,
  type Disposable,
  EventEmitter,
  Range,
  type TextDocumentShowOptions,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type TreeView,
  Uri,
  window,
} from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { Row, RowKind } from '../../../server/src/protocol';
import { asPlainText } from '../text';

const ICONS: Record<RowKind, [icon: string, color?: string]> = {
  value: ['eye', 'charts.green'],
  write: ['edit', 'charts.blue'],
  unset: ['close', 'charts.red'],
  'cache-write': ['database', 'charts.purple'],
  'lost-write': ['circle-slash', 'list.warningForeground'],
  unknown: ['question', 'list.warningForeground'],
  call: ['call-incoming'],
  added: ['diff-added', 'charts.green'],
  removed: ['diff-removed', 'charts.red'],
  changed: ['diff-modified', 'charts.blue'],
  group: ['list-tree'],
  scope: ['symbol-namespace'],
  cache: ['database', 'charts.purple'],
  variable: ['symbol-variable'],
  'hidden-variable': ['eye-closed', 'disabledForeground'],
  executable: ['play', 'charts.green'],
  library: ['library', 'charts.blue'],
  interface: ['symbol-interface', 'charts.purple'],
  imported: ['package', 'charts.orange'],
  'custom-target': ['tools'],
  file: ['file'],
  setting: ['symbol-constant'],
  link: ['link'],
  rule: ['gear'],
};

interface Node {
  readonly row: Row;
  /** Stays the same while values change, so that VS Code keeps what the user has opened and selected. */
  readonly id: string;
}

function nodesOf(rows: readonly Row[], parentId: string): Node[] {
  const seen = new Map<string, number>();
  return rows.map((row) => {
    const repeat = seen.get(row.label) ?? 0;
    seen.set(row.label, repeat + 1);
    return { row, id: parentId + JSON.stringify([row.label, repeat, row.expanded]) };
  });
}

export function jumpTo({ uri, range: { start, end } }: Location): Command {
  const selection = new Range(start.line, start.character, end.line, end.character);
  const options: TextDocumentShowOptions = { selection, preserveFocus: true };
  return { title: 'Go to Line', command: 'vscode.open', arguments: [Uri.parse(uri), options] };
}

function collapsibleState({ children, expanded, target }: Row): TreeItemCollapsibleState {
  if (!children?.length && target === undefined) return TreeItemCollapsibleState.None;
  return expanded ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
}

export class RowTree implements TreeDataProvider<Node>, Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view: TreeView<Node>;
  private rows: readonly Row[] = [];
  private subject = '';

  /** `rowsOf` gives the children of a target's row when that is opened. */
  constructor(
    viewId: string,
    private readonly rowsOf?: (target: string) => Promise<readonly Row[]>,
  ) {
    this.view = window.createTreeView(viewId, { treeDataProvider: this, showCollapseAll: true });
  }

  /** The rows of another `subject` forget what was opened. */
  show(rows: readonly Row[], message?: string, subject = ''): void {
    this.view.message = message && asPlainText(message);
    const isSame = subject === this.subject && JSON.stringify(rows) === JSON.stringify(this.rows);
    // Children that are asked for later may have changed all the same.
    if (isSame && !this.rowsOf) return;
    this.rows = rows;
    this.subject = subject;
    this.changed.fire();
  }

  getChildren(parent?: Node): Node[] | Promise<Node[]> {
    const target = parent?.row.target;
    if (parent && target !== undefined && this.rowsOf)
      return this.rowsOf(target).then((rows) => nodesOf(rows, parent.id));
    return parent ? nodesOf(parent.row.children ?? [], parent.id) : nodesOf(this.rows, this.subject);
  }

  getTreeItem({ row, id }: Node): TreeItem {
    const [icon, color] = ICONS[row.kind];
    const item = new TreeItem(row.label, collapsibleState(row));
    item.id = id;
    item.description = row.description;
    item.tooltip = row.tooltip ?? [row.label, row.description].join('\n').trim();
    item.iconPath = new ThemeIcon(icon, color ? new ThemeColor(color) : undefined);
    item.command = row.location && jumpTo(row.location);
    if (row.copy !== undefined) item.contextValue = 'copyable';
    else if (row.run) item.contextValue = 'run';
    else if (row.target !== undefined && row.kind !== 'custom-target') item.contextValue = 'linkedTarget';
    return item;
  }

  dispose(): void {
    this.view.dispose();
    this.changed.dispose();
  }
}
