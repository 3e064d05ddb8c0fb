/** The platform and the option values that the user is trying out. They live in the workspace's state, and in no file. */
import { ConfigurationTarget, type Disposable, EventEmitter, type Memento, Uri, workspace } from 'vscode';
import { isPlatformName, type PlatformName, SELECT_CONFIGURATION } from '../../../server/src/protocol';
import { fields, readSettings } from '../../../server/src/settings';
import type { Server } from '../server';
import { SECTION } from '../settings';

/** The key of the what-ifs, by the URI of their project or script, in the workspace's state. */
const WHAT_IFS = 'whatIfs';

export interface WhatIf {
  readonly platform?: PlatformName;
  /** By `NAME:TYPE`. */
  readonly definitions: Readonly<Record<string, string>>;
}

export function nameIn(key: string): string {
  return key.split(':')[0];
}

function without<Value>(definitions: Readonly<Record<string, Value>>, names: readonly string[]): Record<string, Value> {
  return Object.fromEntries(Object.entries(definitions).filter(([key]) => !names.includes(nameIn(key))));
}

function readWhatIf(stored: unknown): WhatIf {
  const { platform, definitions } = fields(stored);
  return {
    platform: isPlatformName(platform) ? platform : undefined,
    definitions: readSettings({ definitions }).definitions,
  };
}

export class WhatIfStore implements Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly whatIfs: Map<string, WhatIf>;
  private readonly starts: Disposable;

  constructor(
    private readonly memory: Memento,
    private readonly server: Server,
  ) {
    this.whatIfs = new Map(
      Object.entries(fields(memory.get(WHAT_IFS))).map(([project, stored]) => [project, readWhatIf(stored)]),
    );
    this.starts = server.onDidStart(() => [...this.whatIfs.keys()].forEach((project) => this.send(project)));
  }

  get all(): ReadonlyMap<string, WhatIf> {
    return this.whatIfs;
  }

  of(project: string): WhatIf {
    return this.whatIfs.get(project) ?? { definitions: {} };
  }

  platformOf(project: string): PlatformName {
    return this.of(project).platform ?? this.settledPlatform(project);
  }

  setPlatform(project: string, platform: PlatformName): Promise<void> {
    return this.put(project, {
      ...this.of(project),
      platform: platform === this.settledPlatform(project) ? undefined : platform,
    });
  }

  setOption(project: string, name: string, type: string, value: string): Promise<void> {
    const { platform, definitions } = this.of(project);
    return this.put(project, {
      platform,
      definitions: { ...without(definitions, [name]), [`${name}:${type}`]: value },
    });
  }

  resetOption(project: string, name: string): Promise<void> {
    const { platform, definitions } = this.of(project);
    return this.put(project, { platform, definitions: without(definitions, [name]) });
  }

  async reset(): Promise<void> {
    for (const project of this.whatIfs.keys()) await this.put(project, { definitions: {} });
  }

  /** Moves them into `cmakeLens.platform` and `cmakeLens.definitions`. If the settings cannot be written, they stay. */
  async keep(): Promise<void> {
    for (const [project, { platform, definitions }] of this.whatIfs) {
      const uri = Uri.parse(project);
      const settings = workspace.getConfiguration(SECTION, uri);
      const isInFolder = workspace.getWorkspaceFolder(uri) !== undefined;
      const target = isInFolder ? ConfigurationTarget.WorkspaceFolder : ConfigurationTarget.Global;
      const names = Object.keys(definitions).map(nameIn);
      if (names.length > 0) {
        const written = settings.inspect('definitions');
        const own = fields(isInFolder ? written?.workspaceFolderValue : written?.globalValue);
        await settings.update('definitions', { ...without(own, names), ...definitions }, target);
      }
      if (platform) await settings.update('platform', platform, target);
      await this.put(project, { definitions: {} });
    }
  }

  dispose(): void {
    this.starts.dispose();
    this.changed.dispose();
  }

  private settledPlatform(project: string): PlatformName {
    return readSettings({ platform: workspace.getConfiguration(SECTION, Uri.parse(project)).get('platform') }).platform;
  }

  private async put(project: string, whatIf: WhatIf): Promise<void> {
    if (whatIf.platform || Object.keys(whatIf.definitions).length > 0) this.whatIfs.set(project, whatIf);
    else this.whatIfs.delete(project);
    this.send(project);
    this.changed.fire();
    await this.memory.update(WHAT_IFS, Object.fromEntries(this.whatIfs));
  }

  private send(project: string): void {
    const { platform = null, definitions } = this.of(project);
    this.server.tell(SELECT_CONFIGURATION, { project, platform, definitions });
  }
}
