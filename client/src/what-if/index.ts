/** Trying out other options and platforms, and seeing what they change. */
import type { ExtensionContext, StatusBarItem } from 'vscode';
import type { Server } from '../server';
import type { RowTree } from '../views/row-tree';
import { ChangesView } from './changes-view';
import type { OptionsTree } from './options-tree';
import { showOptions } from './options-view';
import { registerPlatformPicker } from './platform-picker';
import { showWhatIfStatus } from './status';
import { WhatIfStore } from './store';

export interface WhatIfViews {
  readonly options: OptionsTree;
  readonly changes: RowTree;
  readonly status: StatusBarItem;
}

export function supportWhatIfs(context: ExtensionContext, server: Server): WhatIfViews {
  const store = new WhatIfStore(context.workspaceState, server);
  const changes = new ChangesView(context, server, store);
  context.subscriptions.push(store, registerPlatformPicker(server, store));
  return {
    options: showOptions(context, server, store, changes),
    changes: changes.tree,
    status: showWhatIfStatus(context, store),
  };
}
