/** Finds the stored results that a value rests on, by going back through the writes and conditions that led to it. */
import type { RecalledStep } from '../interpreter/external-step';
import { isInside } from '../interpreter/paths';
import { hasUnknown } from '../interpreter/unknown';
import { type Namespace, parseTemplate } from '../syntax/references';
import type { Evaluation } from './evaluation';
import type { Moment } from './moment';
import { recorded, type RecordedVisit } from './visit';
import { arrivingWrites } from './writes';

/** It is enough to find one result, so a long chain of writes is given up on. */
const MOST_VISITS = 400;
const BARE_NAME = /^[\w.:+-]+$/;
/** They write a variable without reading what it held. Other commands may read any bare name among their arguments. */
const READS_NO_NAME = new Set(['set', 'unset', 'option']);

export class Provenance {
  private readonly steps: readonly RecalledStep[];
  private readonly pending = new Set<RecordedVisit>();

  constructor(private readonly evaluation: Evaluation) {
    this.steps = evaluation.results?.recalled ?? [];
  }

  addVariable(moment: Moment, namespace: Namespace, name: string): void {
    if (this.steps.length === 0 || hasUnknown(name)) return;
    for (const { origin } of arrivingWrites(moment, namespace, name)) this.addVisit(recorded(origin));
  }

  addVisit(visit: RecordedVisit | undefined): void {
    if (visit && this.steps.length > 0 && this.pending.size < MOST_VISITS) this.pending.add(visit);
  }

  /** The result nearest to what was added. Undefined if none bears on it. */
  nearest(): RecalledStep | undefined {
    for (const visit of this.pending) {
      const step = this.stepIn(visit) ?? this.stepWhoseFileIsUsedBy(visit);
      if (step) return step;
      this.addInputs(visit);
    }
    return undefined;
  }

  private stepIn(visit: RecordedVisit): RecalledStep | undefined {
    const own = this.steps.find((step) => step.visit === visit);
    if (own || !this.isInModule(visit)) return own;
    // A module passes results on by ways that are not followed here, such as properties. So its whole call counts.
    let call = visit;
    while (call.parent && this.isInModule(call)) call = call.parent;
    return this.steps.findLast(({ visit: at }) => at && at.start > call.start && at.start <= visit.start);
  }

  private isInModule({ call }: RecordedVisit): boolean {
    return isInside(call.file.path, this.evaluation.configuration.installation.root);
  }

  private stepWhoseFileIsUsedBy(visit: RecordedVisit): RecalledStep | undefined {
    const earlier = this.steps.filter((step) => step.files.length > 0 && step.visit!.start < visit.start);
    if (earlier.length === 0) return undefined;
    const paths = [visit.call.file.path];
    if (/^(?:file|if|elseif|find_\w+)$/.test(visit.call.node.lowerName)) {
      // A pattern counts for its folder.
      const values = this.evaluation.before(visit).arguments();
      paths.push(...values.map(({ value }) => value.replace(/\/[^/]*[*?[].*$/, '')));
    }
    return earlier.findLast(({ files }) => paths.some((path) => files.includes(path)));
  }

  private addInputs(visit: RecordedVisit): void {
    const moment = this.evaluation.before(visit);
    const { args, node } = visit.call;
    for (const { text, delimiter } of args) {
      if (delimiter === 'bracket') continue;
      for (const { namespace, name } of parseTemplate(text).references) {
        this.addVariable(moment, namespace, moment.expand(name, 1));
      }
      const mayBeRead = delimiter === 'unquoted' && !READS_NO_NAME.has(node.lowerName) && BARE_NAME.test(text);
      if (mayBeRead) this.addVariable(moment, 'variable', text);
    }
    // The conditions and loops around it, and the call of a macro that it stands in, decide its value too.
    if (visit.parent && (visit.parent.frame === visit.frame || visit.frame.macro)) this.addVisit(visit.parent);
  }
}
