/** Chooses the documentation for an evaluation: that of its CMake where that is newer than the bundled one. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Configuration } from '../analysis/configuration';
import { convertHelp } from '../analysis/help';
import { COMMON_USAGE_FILE, Reference } from '../analysis/reference';
import { openHelpFolder } from '../host/help-folder';
import { BUNDLED_VERSION } from '../host/installation';
import { defaultStorageDirectory, readRecord, stampOf, writeAtomically } from '../host/installation-storage';
import { releaseOf } from '../interpreter/additions';
import { fromBytes } from '../interpreter/bytes';
import { compareVersions } from '../interpreter/values';
import { loadReference, readBundled } from './bundled-reference';
import type { Watchdog } from './watchdog';

/** The conversion takes a second or two, so it is kept in the storage folder. */
interface Converted {
  /** Changes when the installation or the converter does. */
  readonly stamp: string;
  readonly files: Record<string, string>;
}

export class References {
  readonly bundled: Reference;
  private readonly installed = new Map<string, Reference>();

  /** `bundles` is the folder that holds the built product. */
  constructor(
    private readonly bundles: string,
    private readonly isInWorkspace: (path: string) => boolean,
    private readonly watchdog: Pick<Watchdog, 'uncounted'>,
  ) {
    this.bundled = loadReference(bundles);
  }

  for(configuration: Configuration | undefined): Reference {
    if (!configuration) return this.bundled;
    const { installation, mayRunInstallation, settings } = configuration;
    const { root, version } = installation;
    if (compareVersions(releaseOf(version), releaseOf(BUNDLED_VERSION)) <= 0) return this.bundled;
    // An untrusted project must not supply the Markdown of hovers.
    if (!mayRunInstallation && this.isInWorkspace(root)) return this.bundled;
    const key = `${version} ${root}`;
    let reference = this.installed.get(key);
    if (!reference) {
      const storage = settings.storageDirectory || defaultStorageDirectory();
      const files = this.watchdog.uncounted(() => this.converted(fromBytes(root), version, storage));
      reference = files
        ? new Reference((name) => (name === COMMON_USAGE_FILE ? readBundled(this.bundles, name) : files[name]))
        : this.bundled;
      this.installed.set(key, reference);
    }
    return reference;
  }

  /** Frees the documentation of installed releases. It is read from the storage folder again when it is needed. */
  forget(): void {
    this.installed.clear();
  }

  /** Undefined if the installation has no Help, or one that cannot be converted. */
  private converted(root: string, version: string, storage: string): Converted['files'] | undefined {
    const file = path.join(storage, `help-${createHash('sha256').update(root).digest('hex').slice(0, 16)}.json`);
    let files: Converted['files'] | undefined;
    try {
      const converter = readFileSync(path.join(this.bundles, 'reference/stamp'), 'utf8');
      const stamp = [converter, version, stampOf(path.join(root, 'Help/manual/cmake-commands.7.rst'))].join(' ');
      const kept = readRecord<Converted>(file);
      if (kept?.stamp === stamp) return kept.files;
      files = Object.fromEntries(convertHelp(openHelpFolder(root), releaseOf(version)));
      writeAtomically(file, JSON.stringify({ stamp, files }));
    } catch {
      // The bundled documentation still serves, and a conversion that cannot be stored is used all the same.
    }
    return files;
  }
}
