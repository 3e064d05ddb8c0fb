/** The parts of a hover about runs: that a value comes from one, or that one would settle it. All is Markdown. */
import type { Evaluation } from '../../analysis/evaluation';
import { Provenance } from '../../analysis/provenance';
import type { Sample } from '../../analysis/samples';
import type { Cause } from '../../analysis/unknowns/decisions';
import { recorded, type RecordedVisit } from '../../analysis/visit';
import { SETTLE_COMMAND } from '../../run-protocol';
import type { FeatureContext } from '../context';
import { link } from '../markdown';
import { type Phrases, usersVisit } from '../phrases';
import { uriToRun } from '../run-results';

const SUBJECTS = {
  program: 'a program',
  'compiler check': 'a compiler check',
  download: 'a download',
  command: 'a command',
};

/** In local time. It needs no locale data, which takes long to load. */
function dateAndTime(milliseconds: number): string {
  const local = new Date(milliseconds - new Date(milliseconds).getTimezoneOffset() * 60_000).toISOString();
  return `${local.slice(0, 10)} at ${local.slice(11, 16)}`;
}

function resultNote(say: Phrases, provenance: Provenance): string {
  const step = provenance.nearest();
  if (!step) return '';
  const where = say.visit(usersVisit(say.evaluation, recorded(step.visit)!));
  return step.source === 'run'
    ? `From a run on ${dateAndTime(step.time)}: it rests on the result of ${SUBJECTS[step.kind]} in ${where}.`
    : `From an installed program that CMake Lens asked on ${dateAndTime(step.time)}, for ${where}.`;
}

export function valueNote(say: Phrases, samples: readonly Sample[]): string {
  const provenance = new Provenance(say.evaluation);
  for (const { moment, namespace, name, isPasted } of samples) {
    if (isPasted) provenance.addVisit(moment.visit.parent);
    else provenance.addVariable(moment, namespace, name);
  }
  return resultNote(say, provenance);
}

export function conditionNote(say: Phrases, visit: RecordedVisit): string {
  const provenance = new Provenance(say.evaluation);
  provenance.addVisit(visit);
  return resultNote(say, provenance);
}

/** The link is a paragraph of its own, since an editor without our commands is not given it. */
export function whatWouldSettle({ files }: FeatureContext, evaluation: Evaluation, causes: readonly Cause[]): string {
  const { kind } = evaluation.configuration;
  const uri = causes.some(({ settledByRunning }) => settledByRunning) ? uriToRun(files, evaluation) : undefined;
  const mayConfigure = causes.some(({ settledByConfiguring }) => settledByConfiguring);
  if (uri === undefined) return mayConfigure ? 'Configuring the project once would settle it.' : '';
  const advice = mayConfigure
    ? 'Configuring the project once would settle it. So would a run.'
    : 'A run would settle it.';
  const target = `command:${SETTLE_COMMAND}?${encodeURIComponent(JSON.stringify([uri]))}`;
  return `${advice}\n\n${link(`Run the ${kind}`, target)}`;
}
