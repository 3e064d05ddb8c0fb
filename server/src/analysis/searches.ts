/** The searches of a finished evaluation, and the targets that packages brought. */
import { type PackageRecord, SearchLog, type SearchRecord } from '../commands/find/search-log';
import type { Interpreter } from '../interpreter/interpreter';
import { type Alias, Project, type Target } from '../project/model';

export class Searches {
  constructor(private readonly cmake: Interpreter) {}

  /** In the order in which they ended. */
  all(): SearchRecord[] {
    return this.cmake.state(SearchLog).records.all();
  }

  /** The targets and aliases that had been made by a time of the undo log. */
  targetsBefore(time: number): Array<Target | Alias> {
    const { everyTarget } = this.cmake.state(Project);
    return everyTarget.all().slice(0, everyTarget.lengthAt(time));
  }

  /** The innermost `find_package()` call that made the target. */
  packageOf(target: Target): PackageRecord | undefined {
    const { everyTarget } = this.cmake.state(Project);
    const index = everyTarget.all().indexOf(target);
    return this.all()
      .filter((record) => record.kind === 'package')
      .find(
        ({ visit, endTime }) => index < everyTarget.lengthAt(endTime) && index >= everyTarget.lengthAt(visit.start),
      );
  }
}
