/** What an occurrence of a variable held, each time that its command ran. */
import { toBytes } from '../interpreter/bytes';
import { structureOf } from '../syntax/blocks';
import { literalName, type Namespace, parseTemplate } from '../syntax/references';
import type { CommandNode, Tree } from '../syntax/tree';
import type { Evaluation } from './evaluation';
import { Moment } from './moment';
import { isCondition, type Occurrence } from './occurrences';
import type { Raw } from './unknowns/placeholders';
import type { RecordedVisit } from './visit';

export interface Sample {
  /** When the value was held: for a write, just after it. */
  readonly moment: Moment;
  readonly namespace: Namespace;
  /** In bytes. A computed one may hold placeholders. */
  readonly name: string;
  readonly value: Raw;
  /** It is no variable, but an argument that a macro pastes in. */
  readonly isPasted: boolean;
  /** For a write, the moment before. */
  readonly before: Moment | undefined;
}

export interface CommandInFile {
  readonly path: string;
  readonly tree: Tree;
  readonly node: CommandNode;
}

/** A command that ran more often than this is sampled this often, and at its last run. */
export const MOST_SAMPLES = 20_000;

export interface Samples {
  readonly samples: readonly Sample[];
  /** How often the command ran. */
  readonly total: number;
}

export function isWrite({ access }: Occurrence): boolean {
  return access === 'write' || access === 'update' || access === 'cache';
}

export function samplesOf(
  evaluation: Evaluation,
  place: CommandInFile,
  occurrence: Occurrence,
  most = MOST_SAMPLES,
): Samples {
  const visits = visitsFor(evaluation, place, occurrence);
  const chosen = visits.length > most ? [...visits.slice(0, most - 1), visits.at(-1)!] : visits;
  const sample = samplerFor(evaluation, place, occurrence);
  return { samples: chosen.map(sample), total: visits.length };
}

function isLoopVariable(node: CommandNode, { access }: Occurrence): boolean {
  return node.lowerName === 'foreach' && access === 'write';
}

function visitsFor(
  evaluation: Evaluation,
  { path, tree, node }: CommandInFile,
  occurrence: Occurrence,
): RecordedVisit[] {
  if (isLoopVariable(node, occurrence)) return evaluation.iterationsOf(path, node);
  if (occurrence.access !== 'parameter' && !node.lowerName.startsWith('end')) return evaluation.visitsOf(path, node);
  const block = structureOf(tree).blocks.find(({ clauses, end }) => clauses[0].head === node || end === node);
  if (!block) return evaluation.visitsOf(path, node);
  const { head, body } = block.clauses[0];
  // The arguments of a closing command only repeat those of the head.
  if (block.end === node) return evaluation.visitsOf(path, head);
  const [first] = body;
  const visits = first ? evaluation.visitsOf(path, first.kind === 'command' ? first : first.clauses[0].head) : [];
  return visits.filter(({ frame }, index) => frame !== visits[index - 1]?.frame);
}

function samplerFor(
  evaluation: Evaluation,
  { node, path }: CommandInFile,
  occurrence: Occurrence,
): (visit: RecordedVisit) => Sample {
  const { namespace, access } = occurrence;
  const { text, delimiter } = node.args[occurrence.argument];
  const bytes = evaluation.listFile(path)?.toBytes(text) ?? toBytes(text);
  const template = parseTemplate(bytes);
  const reference = occurrence.reference === undefined ? undefined : template.references[occurrence.reference];
  const parts = reference?.name ?? (delimiter === 'bracket' ? [bytes] : template.parts);
  const canBePasted =
    namespace === 'variable' && (reference ? literalName(reference) !== undefined : access === 'parameter');
  const inParent = node.args.at(-1)?.text === 'PARENT_SCOPE';
  // A match in a condition sets these before the rest of it reads them.
  const readsMatch =
    !reference &&
    isCondition(node) &&
    /^CMAKE_MATCH_/.test(text) &&
    node.args.slice(0, occurrence.argument).some((argument) => argument.text === 'MATCHES');

  return (visit) => {
    const start = evaluation.before(visit);
    const written = start.expand(parts, 1);
    const name = reference || namespace === 'variable' ? written : written.slice(written.indexOf('{') + 1, -1);
    const pasted = canBePasted && (reference || node.lowerName === 'macro') ? start.macroArgument(name) : undefined;
    const common = { namespace, name, isPasted: pasted !== undefined, before: undefined };
    if (reference) return { ...common, moment: start, value: start.reference(reference) };
    if (!isWrite(occurrence) || isLoopVariable(node, occurrence)) {
      const moment = readsMatch ? new Moment(evaluation, visit, visit.tested) : start;
      return { ...common, moment, value: pasted ?? moment.value(namespace, name) };
    }
    const scope = (inParent && visit.scope.parent) || visit.scope;
    const moment = evaluation.after(visit).from(scope);
    return { ...common, moment, before: start.from(scope), value: moment.value(namespace, name) };
  };
}
