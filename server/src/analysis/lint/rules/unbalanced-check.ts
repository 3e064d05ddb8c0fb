/** `message(CHECK_START)` that no CHECK_PASS or CHECK_FAIL answers, and the reverse. */
import type { Evaluation } from '../../evaluation';
import type { RecordedVisit } from '../../visit';
import type { Finding } from '../finding';
import type { LintedFile } from '../linted-file';
import { compareVisits } from '../order';

interface Step {
  readonly visit: RecordedVisit;
  readonly mode: string;
}

const MODE = /^CHECK_(?:START|PASS|FAIL)$/;
const unbalancedSteps = new WeakMap<Evaluation, readonly Step[]>();

/** CMake's own modules answer each check that they start. */
function stepsOf(evaluation: Evaluation): Step[] {
  const paths = evaluation
    .listFiles()
    .filter(({ path, tree }) => !evaluation.isCMakesOwn(path) && tree.text.includes('CHECK_'))
    .map(({ path }) => path);
  const steps = paths.flatMap((path) =>
    evaluation.visitsIn(path).flatMap((visit): Step[] => {
      if (visit.call.node.lowerName !== 'message' || visit.call.args.length === 0) return [];
      const moment = evaluation.before(visit);
      const modes = moment.alternatives(moment.argument(0)).map(({ text }) => text.split(';', 1)[0]);
      return modes
        .filter((mode) => MODE.test(mode))
        .slice(0, 1)
        .map((mode) => ({ visit, mode }));
    }),
  );
  return steps.sort((a, b) => compareVisits(a.visit, b.visit));
}

/** Where both branches of an undecided condition give a result, too many checks are closed, and so none is blamed. */
function findUnbalanced(evaluation: Evaluation): Step[] {
  const open: Step[] = [];
  const unstarted: Step[] = [];
  let lastResult: Step | undefined;
  let isCertain = true;
  for (const step of stepsOf(evaluation)) {
    isCertain &&= !step.visit.conditional;
    if (step.mode === 'CHECK_START') {
      open.push(step);
      continue;
    }
    lastResult = step;
    const start = open.pop();
    if (!start && isCertain) unstarted.push(step);
    // One result may answer a start in each of several branches.
    while (start?.visit.conditional && !step.visit.conditional && open.at(-1)?.visit.conditional) open.pop();
  }
  const { cutShort, stoppedAt } = evaluation;
  // A fatal error is a result too.
  const isCutOff = (visit: RecordedVisit): boolean =>
    !!cutShort || (!!stoppedAt && compareVisits(visit, stoppedAt) < 0);
  const isLast = (visit: RecordedVisit): boolean => !lastResult || compareVisits(visit, lastResult.visit) > 0;
  const unanswered = open.filter(({ visit }) => !isCutOff(visit) && (!visit.conditional || isLast(visit)));
  return [...unanswered, ...unstarted];
}

export function* unbalancedCheck(file: LintedFile): Iterable<Finding> {
  const { evaluation } = file;
  if (!file.calls('message').some(({ args }) => MODE.test(args[0]?.text ?? ''))) return;
  if (!unbalancedSteps.has(evaluation)) unbalancedSteps.set(evaluation, findUnbalanced(evaluation));
  const reported = new Set<unknown>();
  for (const { visit, mode } of unbalancedSteps.get(evaluation)!) {
    const { node } = visit.call;
    if (visit.call.file.path !== file.path || reported.has(node)) continue;
    reported.add(node);
    const moment = evaluation.before(visit);
    const text = file.say.value(
      moment,
      moment
        .arguments()
        .slice(1)
        .map(({ value }) => value)
        .join(''),
    );
    yield {
      node,
      span: node.args[0],
      message:
        mode === 'CHECK_START'
          ? `The check ${text} gets no result: no CHECK_PASS or CHECK_FAIL answers it.`
          : `The result ${text} is ignored: there is no CHECK_START for this ${mode}.`,
      explains: mode === 'CHECK_START' ? undefined : { words: /without CHECK_START/, note: '' },
      related: file.callerOf(visit),
    };
  }
}
