import { Table } from '../interpreter/tables';

/** The files that have passed an `include_guard(DIRECTORY)` or `include_guard(GLOBAL)`. */
export class IncludeGuards extends Table {}
