/** Watches build folders, which the editor's own watcher may leave out or not cover. */
import { type FSWatcher, watch } from 'node:fs';

export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();

  constructor(private readonly onCacheChange: () => void) {}

  /** Paths are in bytes. A folder that does not exist is tried again at the next call. */
  watchOnly(folders: ReadonlySet<string>): void {
    for (const folder of this.watchers.keys()) if (!folders.has(folder)) this.stop(folder);
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      try {
        const watcher = watch(Buffer.from(folder, 'latin1'), (_, name) => {
          if (name !== null && name !== 'CMakeCache.txt') return;
          // The folder may have been removed and made again, which a watcher does not survive.
          this.stop(folder);
          this.onCacheChange();
        });
        this.watchers.set(
          folder,
          watcher.on('error', () => this.stop(folder)),
        );
      } catch {
        continue;
      }
    }
  }

  private stop(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
