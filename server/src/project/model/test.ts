/** A test, as `add_test()` made it. */
import type { DirectoryModel } from './directory-model';
import { Properties } from './properties';

export class Test extends Properties {
  constructor(
    private readonly owner: DirectoryModel,
    /** Whether it was added with the NAME keyword, whose tests cannot be added again. */
    readonly named: boolean,
  ) {
    super(owner.project.cmake);
  }

  override inherited(name: string): string | undefined {
    return this.owner.project.definitions.isInherited('TEST', name) ? this.owner.chained(name) : undefined;
  }
}
