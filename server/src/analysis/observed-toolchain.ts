/**
 * The toolchain as one evaluation asks it. Each answer goes into the undo log, so that the evaluation can go back to a
 * probe whose answer has changed, as it does when a toolchain file is saved.
 */
import { isDeepStrictEqual } from 'node:util';
import { type HasLog, RecordedList } from '../interpreter/recorded';
import type { NoFacts, ProbeRequest, Toolchain, ToolchainFacts } from '../project/toolchain';

interface Probe {
  readonly time: number;
  readonly request: ProbeRequest;
  readonly answer: ToolchainFacts | NoFacts;
}

export class ObservedToolchain implements Toolchain {
  private readonly probes: RecordedList<Probe>;

  constructor(
    private readonly evaluation: HasLog,
    private readonly toolchain: Toolchain,
  ) {
    this.probes = new RecordedList(evaluation);
  }

  probe(request: ProbeRequest): ToolchainFacts | NoFacts {
    const answer = this.toolchain.probe(request);
    this.probes.pushNew({ time: this.evaluation.log.now, request, answer });
    return answer;
  }

  /** The time of the first probe before `limit` that would now answer differently. Infinite if there is none. */
  firstOutdated(limit: number): number {
    const isOutdated = ({ time, request, answer }: Probe): boolean =>
      time < limit && !isDeepStrictEqual(this.toolchain.probe(request), answer);
    return this.probes.all().find(isOutdated)?.time ?? Infinity;
  }
}
