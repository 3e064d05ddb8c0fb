/**
 * Asks pkg-config and Python the questions of CMake's own modules, and stores the answers. The thread of analysis waits
 * a moment for each, since the next question depends on the answer. A slower program goes on in the background.
 */
import fs = require('node:fs');
import { fromBytes } from '../../interpreter/bytes';
import type { ExternalStep } from '../../interpreter/external-step';
import type { Interpreter } from '../../interpreter/interpreter';
import * as disk from '../disk';
import type { DiskView } from '../disk-view';
import { launchOf } from '../processes';
import { RealHost } from '../real';
import { load, makeTemporaryDirectory, orUndefined } from '../system-calls';
import { type Question, questionIn, type Trust } from './question-guards';
import { fingerprintOf, type ProjectFolders, type StepRecord, type StepResult } from './record';
import { pruneResults, type ResultStore } from './store';

const PATIENCE_MS = 1000;
const TIME_LIMIT_MS = 10_000;
/** A program that failed to answer is left alone for this long. */
const REST_MS = 5 * 60_000;
/** Installing a Python package changes none of the files that an answer is compared with. */
const LIFETIME_MS = 24 * 60 * 60_000;
const LONGEST_ANSWER = 1 << 20;

interface Answer {
  readonly exit: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface QuestionOptions {
  readonly store: ResultStore;
  readonly folders: ProjectFolders;
  readonly trust: Trust;
  readonly view: DiskView;
  /** Called when an answer has arrived in the background. Without it, analysis waits up to the time limit. */
  readonly onAnswer: (() => void) | undefined;
}

/** An editor drops the byte-order mark, evens out line ends, and may recode what is not ASCII. */
function plainText(text: string): string {
  return text.replace(/[\r\x80-\xff]/g, '');
}

export class Questions {
  /** The programs that have been slower than analysis waits. */
  private readonly slow = new Set<string>();
  /** For each program that is busy or has failed, the time until which it is asked nothing. */
  private readonly restsUntil = new Map<string, number>();
  private hasPruned = false;

  constructor(private readonly options: QuestionOptions) {}

  questionIn(cmake: Interpreter, step: ExternalStep): Question | undefined {
    return questionIn(cmake, step, this.options.trust);
  }

  isRecent({ time }: StepRecord): boolean {
    return Math.abs(Date.now() - time) < LIFETIME_MS;
  }

  /** Whether an editor has changes to the file that are not saved, and so may be half typed. */
  isUnsaved(path: string): boolean {
    const { view } = this.options;
    const node = view.node(disk.realPath(path));
    if (node.buffer === undefined) return false;
    // Once the view has given a file's time, it reports any write to the file as a change.
    view.details(node);
    return plainText(orUndefined(() => disk.readFile(path)) ?? '') !== plainText(node.buffer);
  }

  /** The answer is in the store on return, or later, or never. */
  ask({ host }: Interpreter, key: string, question: Question): void {
    const { folders, onAnswer } = this.options;
    const [program] = question.commandLine;
    if (Date.now() < (this.restsUntil.get(program) ?? 0)) return;
    const real = new RealHost();
    const dependencies = question.reads().map((path) => [path, fingerprintOf(real, path, folders)] as const);
    // The program would not see files that evaluation has written only in memory.
    if (dependencies.some(([path, fingerprint]) => fingerprintOf(host, path, folders) !== fingerprint)) return;

    // Python imports from the folder that it starts in, so that is an empty one.
    const cwd = fromBytes(makeTemporaryDirectory());
    const end = (answer: Answer | undefined): void => {
      orUndefined(() => fs.rmSync(cwd, { recursive: true, force: true }));
      this.restsUntil.set(program, answer ? 0 : Date.now() + REST_MS);
      if (answer) this.keep(key, question, dependencies, answer);
    };
    const answer = this.slow.has(program) ? undefined : askNow(question, cwd, onAnswer ? PATIENCE_MS : TIME_LIMIT_MS);
    if (answer || !onAnswer) return end(answer);
    this.slow.add(program);
    this.restsUntil.set(program, Infinity);
    const started = Date.now();
    askInBackground(question, cwd, (late) => {
      if (late && Date.now() - started < PATIENCE_MS) this.slow.delete(program);
      end(late);
      if (late) onAnswer();
    });
  }

  private keep(key: string, { merged }: Question, dependencies: StepResult['dependencies'], answer: Answer): void {
    const { store } = this.options;
    const printed = [
      ['stdout', answer.stdout],
      [merged ? 'stdout' : 'stderr', answer.stderr],
    ].filter(([, text]) => text !== '');
    const outcome = { exits: [answer.exit], timedOut: false, printed };
    store.put(key, { source: 'question', time: Date.now(), results: [{ dependencies, outcome, files: [] }] });
    if (!this.hasPruned) pruneResults(store.storageDirectory);
    this.hasPruned = true;
  }
}

const SPAWNING = { encoding: 'latin1', killSignal: 'SIGKILL', maxBuffer: LONGEST_ANSWER, windowsHide: true } as const;

function askNow({ commandLine, environment }: Question, cwd: string, timeout: number): Answer | undefined {
  const { program, args, env } = launchOf(commandLine, environment);
  const { status, stdout, stderr, error } = load
    .processes()
    .spawnSync(program, args, { ...SPAWNING, cwd, env, timeout, stdio: ['ignore', 'pipe', 'pipe'] });
  return error || status === null ? undefined : { exit: status, stdout, stderr };
}

function askInBackground(question: Question, cwd: string, done: (answer: Answer | undefined) => void): void {
  const { program, args, env } = launchOf(question.commandLine, question.environment);
  const options = { ...SPAWNING, cwd, env, timeout: TIME_LIMIT_MS };
  const child = load.processes().execFile(program, args, options, (error, stdout, stderr) => {
    const exit = error ? error.code : 0;
    done(typeof exit === 'number' ? { exit, stdout, stderr } : undefined);
  });
  child.stdin?.end();
}
