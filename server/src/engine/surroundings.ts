/** Gives analysis the sandbox, the installed CMake and its toolchain. */
import path from 'node:path';
import type { Watchdog } from '../analysis/budget';
import type { Surroundings } from '../analysis/surroundings';
import type { DiskView } from '../host/disk-view';
import { findInstallation, type FoundInstallation } from '../host/installation';
import { SandboxHost } from '../host/sandbox';
import { InstalledToolchain } from '../host/toolchain-probe';
import { fromBytes } from '../interpreter/bytes';
import type { Toolchain } from '../project/toolchain';
import { ViewedDisk } from './disk';
import type { StoredResults } from './results';

function remembered<Value>(values: Map<string, Value>, key: unknown[], make: () => Value): Value {
  const text = JSON.stringify(key);
  if (!values.has(text)) values.set(text, make());
  return values.get(text)!;
}

/** `bundles` is the folder that holds the built product. */
export function realSurroundings(
  view: DiskView,
  results: StoredResults,
  bundles: string,
  watchdog: (root: string) => Watchdog | undefined,
): Surroundings {
  const installations = new Map<string, FoundInstallation>();
  const toolchains = new Map<string, Toolchain>();
  return {
    disk: new ViewedDisk(view),
    sandbox: (workingDirectory, environment) => new SandboxHost(view, { workingDirectory, environment }),
    installation: ({ cmakePath, storageDirectory }, command) =>
      remembered(installations, [cmakePath, command], () =>
        findInstallation({
          setting: cmakePath,
          buildFolderCommand: command && fromBytes(command),
          bundledRoot: path.join(bundles, 'cmake'),
          standIn: path.join(bundles, 'cmake-lens.js'),
          storageDirectory: storageDirectory || undefined,
        }),
      ),
    toolchain: ({ trusted, storageDirectory }, installation) =>
      remembered(
        toolchains,
        [trusted, installation.command],
        () =>
          new InstalledToolchain({
            installation,
            trusted,
            storageDirectory: storageDirectory || undefined,
            // Once the view has given a file's time, it reports any write to the file as a change.
            awaitSaving: (file) => void view.details(view.node(file)),
          }),
      ),
    results: (user, configuration) => results.resultsFor(user, configuration),
    watchdog,
  };
}
