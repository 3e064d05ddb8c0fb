/** A test, as `add_test()` made it. */
import type { DirectoryModel } from './directory-model';
import { Properties } from './properties';
import type { Raw } from './unknowns';

export class Test extends Properties {
  constructor(
    private readonly owner: DirectoryModel,
    name: string,
    /** Whether it was added with the NAME keyword. Only the other form may add a test again. */
    readonly named: boolean,
  ) {
    super(owner.project, 'TEST', name);
  }

  protected override inherited(property: string): Raw {
    return this.project.definitions.inherit('TEST', property, () => this.owner.chained(property));
  }
}
