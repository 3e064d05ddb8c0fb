import type { Block } from '../../syntax/blocks';
import type { Compiler } from '../compiler';
import type { Statement } from '../frames';
import type { ListFile } from '../list-file';
import { ScopeStatement } from './block';
import { BlockEnd } from './block-end';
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

export function compileBlock(block: Block, file: ListFile, compiler: Compiler): Statement {
  const bodies = block.clauses.map((clause) => new Body(clause, file, compiler));
  const end = new BlockEnd(bodies[0].head, block.end && compiler.callOf(file, block.end));
  return block.kind === 'if' ? new IfStatement(bodies, end) : new STATEMENTS[block.kind](bodies[0], end);
}
