import type { Block } from '../../syntax/blocks';
import type { Statement } from '../frames';
import type { ListFile } from '../list-file';
import { ScopeStatement } from './block';
import { Body } from './body';
import { DefinitionStatement } from './callables';
import { IfStatement } from './if';
import { ForeachStatement, WhileStatement } from './loops';

const STATEMENTS = {
  foreach: ForeachStatement,
  while: WhileStatement,
  function: DefinitionStatement,
  macro: DefinitionStatement,
  block: ScopeStatement,
};

export function compileBlock({ kind, clauses }: Block, file: ListFile): Statement {
  const bodies = clauses.map((clause) => new Body(clause, file));
  return kind === 'if' ? new IfStatement(bodies) : new STATEMENTS[kind](bodies[0]);
}
