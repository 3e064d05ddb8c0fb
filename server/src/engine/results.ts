/** Gives each evaluation the stored results of its project's runs, and the questions that it may ask by itself. */
import type { Configuration } from '../analysis/configuration';
import { withChanges } from '../analysis/environment';
import type { DiskView } from '../host/disk-view';
import { processEnvironment } from '../host/machine';
import { Questions } from '../host/results/questions';
import { Recall } from '../host/results/recall';
import { ResultStore } from '../host/results/store';
import type { ResultsUser, StepResults } from '../interpreter/external-step';
import { toForwardSlashes } from '../interpreter/paths';

export class StoredResults {
  /** Called when a question has been answered in the background. Without it, evaluation waits for each answer. */
  onAnswer: (() => void) | undefined = undefined;
  private readonly stores = new Map<string, WeakRef<ResultStore>>();

  constructor(
    private readonly view: DiskView,
    private readonly workspaceFolders: () => readonly string[],
  ) {}

  resultsFor(user: ResultsUser, configuration: Configuration): StepResults {
    const { kind, root, buildDirectory: build, settings, settingDefinitions, environmentChanges } = configuration;
    const store = this.storeOf(configuration);
    const folders = { source: kind === 'script' ? build : root, build };
    if (!settings.trusted || !settings.askInstalledPrograms) return new Recall(user, { store, folders });
    const inherited = { environment: processEnvironment(), platform: this.view.platform };
    const ofUser = environmentChanges.filter(
      ({ source }) => source === 'environment setting' || source === 'command line',
    );
    const trust = {
      environment: withChanges(inherited, ofUser).environment,
      definitions: settingDefinitions.map(({ value }) => toForwardSlashes(value)),
      ownFolders: () => [...this.workspaceFolders(), folders.source, build],
    };
    const questions = new Questions({ store, folders, trust, view: this.view, onAnswer: this.onAnswer });
    return new Recall(user, { store, folders, questions });
  }

  /** Takes in what runs have stored since, and returns whether there was anything. `isAnnounced` says that there is. */
  refresh(isAnnounced: boolean): boolean {
    let changed = false;
    for (const [key, reference] of this.stores) {
      const store = reference.deref();
      if (store) changed = store.refresh(isAnnounced) || changed;
      else this.stores.delete(key);
    }
    return changed;
  }

  /** A store lives as long as an evaluation uses it. */
  private storeOf({ root, buildDirectory, settings: { storageDirectory } }: Configuration): ResultStore {
    const key = [storageDirectory, root, buildDirectory].join('\0');
    const store = this.stores.get(key)?.deref() ?? new ResultStore(storageDirectory, root, buildDirectory);
    this.stores.set(key, new WeakRef(store));
    return store;
  }
}
