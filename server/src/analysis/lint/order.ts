/** The order in which commands ran. The journal's time alone does not tell, since it stands still while nothing is written. */
import type { RecordedVisit } from '../visit';

function lineage(visit: RecordedVisit): RecordedVisit[] {
  const chain: RecordedVisit[] = [];
  for (let at: RecordedVisit | undefined = visit; at; at = at.parent) chain.push(at);
  return chain.reverse();
}

export function compareVisits(a: RecordedVisit, b: RecordedVisit): number {
  if (a.start !== b.start) return a.start - b.start;
  const [left, right] = [lineage(a), lineage(b)];
  const fork = left.findIndex((visit, depth) => visit !== right[depth]);
  if (fork < 0 || fork >= right.length) return left.length - right.length;
  return left[fork].iteration - right[fork].iteration || left[fork].call.node.start - right[fork].call.node.start;
}
