/** Makes a planned run write a profile, and reads that afterwards. */
import { mkdtempSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { RunProcess } from '../child';
import type { Job } from '../job';
import type { Plan } from '../plan';
import { MAX_PROFILE_MB } from './events';
import { loadProfile, type ProfileOutcome } from './load';

/** An endless loop would fill the disk. This leaves room for what is written between two looks at the size. */
const STOP_AT_MB = MAX_PROFILE_MB / 2;
const LOOK_EVERY_MS = 200;

export class ProfiledRun {
  readonly job: Job;
  /** The run was stopped because of its profile's size. */
  wasStopped = false;
  private readonly folder = mkdtempSync(path.join(tmpdir(), 'cmake-lens-profile-'));
  private readonly file = path.join(this.folder, 'profile.json');
  private readonly notes: string[] = [];

  constructor(private readonly plan: Plan) {
    const { job } = plan;
    this.job = { ...job, args: ['--profiling-format=google-trace', `--profiling-output=${this.file}`, ...job.args] };
    if (job.seed) {
      this.notes.push(`The run began with the cache of ${job.seed.build}, so checks with a result there did not run.`);
    }
  }

  /** Waits for the end of the run's process, and summarises what it wrote. */
  async outcomeOf(child: RunProcess, bundles: string, stopping: Promise<unknown>): Promise<ProfileOutcome> {
    const { file, notes, plan } = this;
    const timer = setInterval(() => {
      if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) < STOP_AT_MB << 20) return;
      clearInterval(timer);
      notes.push(`The run was stopped when its profile reached ${STOP_AT_MB} MB.`);
      this.wasStopped = true;
      child.stop();
    }, LOOK_EVERY_MS);
    try {
      const exitCode = await child.ended;
      clearInterval(timer);
      if (exitCode) notes.push(`The run failed with exit code ${exitCode}. Its output says why.`);
      const { profile, problem } = await loadProfile({ bundles, file, uriOf: plan.uriOf }, stopping);
      if (profile) return { profile: { ...profile, notes: [...notes, ...profile.notes] } };
      return { problem: exitCode === 0 ? problem : 'The run ended too early. Its output says why.' };
    } finally {
      // Windows refuses while another program has the file open, which is no reason to lose the profile.
      await rm(this.folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
    }
  }
}
