/** What `cmake_language(SET_DEPENDENCY_PROVIDER)` chose. */
import type { Interpreter } from '../interpreter/interpreter';
import { Recorded } from '../interpreter/recorded';
import { Table } from '../interpreter/tables';

export const PROVIDER_METHODS = ['FIND_PACKAGE', 'FETCHCONTENT_MAKEAVAILABLE_SERIAL'] as const;

export class DependencyProvider {
  /** The provider's command, by each method that it supports. */
  readonly commands: Table;
  /** True while the first `project()` reads CMAKE_PROJECT_TOP_LEVEL_INCLUDES, the only time to choose one. */
  readonly canBeSet: Recorded<boolean>;

  constructor(cmake: Interpreter) {
    this.commands = new Table(cmake);
    this.canBeSet = new Recorded(cmake, false);
  }
}
