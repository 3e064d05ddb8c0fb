/** The analysis worker: applies changes, answers requests in order, and works out diagnostics when it is idle. */
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { FeatureContext } from '../../features/context';
import { Refusal } from '../../features/refusal';
import { Engine } from '../../engine';
import { localMachine } from '../../engine/machine';
import { diagnose } from '../../engine/diagnostics';
import { REQUESTS } from '../requests';
import { analysedTarget, type RunTarget } from '../../engine/run/target';
import { uriKey } from '../../engine/uris';
import { FolderWatcher } from './folder-watcher';
import {
  type Change,
  type FromWorker,
  type Request,
  RUN_TARGET,
  SENT_CHANGES,
  SENT_REQUESTS,
  type ToWorker,
  type WorkerData,
} from './messages';
import { Interrupted, Watch } from '../../engine/watchdog';

/** How long after the last change diagnostics are worked out. */
const DIAGNOSTICS_DELAY_MS = 120;
/** What was read from disk is trusted for this long. Nothing is looked at while nobody asks. */
const FRESH_MS = 1000;
/** In a large project, it is trusted this many times as long as looking took. */
const FRESH_FACTOR = 50;

const port = parentPort!;
const { sent } = workerData as WorkerData;
const send = (message: FromWorker): void => port.postMessage(message);

/** By `uriKey`. */
const documents = new Map<string, TextDocument>();
const requests: Request[] = [];
let changesSeen = 0;
let requestsSeen = 0;
let diskIsFreshUntil = performance.now() + FRESH_MS;
let timer: NodeJS.Timeout | undefined;

const isOutdated = (): boolean => Atomics.load(sent, SENT_CHANGES) !== changesSeen;
const watch = new Watch(isOutdated, (busy) => send({ type: 'busy', busy }));
const engine = new Engine(localMachine(__dirname), (root) => watch.start(root));
const watcher = new FolderWatcher(() => {
  diskIsFreshUntil = 0;
  scheduleDiagnostics();
});

function apply(change: Change): void {
  if (change.type !== 'disk') changesSeen++;
  if (change.type === 'configure') engine.configure(change.folders, change.defaults);
  else if (change.type === 'select') engine.select(change.params);
  else if (change.type === 'disk') {
    if (!engine.changedOnDisk(change.uris)) return;
  } else {
    const { uri } = change;
    const key = uriKey(uri);
    if (change.type === 'open') documents.set(key, TextDocument.create(uri, 'cmake', 0, change.text));
    else if (change.type === 'edit') TextDocument.update(documents.get(key)!, change.changes, 0);
    else documents.delete(key);
    engine.setText(uri, documents.get(key)?.getText());
  }
  scheduleDiagnostics();
}

function receive(message: ToWorker): void {
  if (message.type === 'request') {
    requestsSeen++;
    requests.push(message);
  } else if (message.type === 'cancel') {
    const index = requests.findIndex(({ id }) => id === message.id);
    if (index >= 0) requests.splice(index, 1);
  } else {
    apply(message);
  }
}

/** Takes in all that was sent, for work that has been interrupted to start again from. */
function catchUp(): void {
  for (let next; (next = receiveMessageOnPort(port));) receive(next.message as ToWorker);
}

function checkDisk(): void {
  const started = performance.now();
  if (started < diskIsFreshUntil) return;
  if (engine.revalidate()) scheduleDiagnostics();
  diskIsFreshUntil = started + Math.max(FRESH_MS, FRESH_FACTOR * (performance.now() - started));
}

function runTargetOf({ evaluation, settings }: FeatureContext, isDirectory: boolean): RunTarget {
  if (!evaluation) return { cmakePath: settings.cmakePath };
  return analysedTarget(evaluation.configuration, isDirectory);
}

function resultOf({ method, params }: Request): unknown {
  checkDisk();
  const anyFile = (): string | undefined =>
    engine.files
      .listFiles()
      .slice(0, 1)
      .map((path) => engine.files.uriOf(path))[0];
  const uri = params.textDocument?.uri ?? engine.openUris[0] ?? anyFile();
  const handler = method === RUN_TARGET ? undefined : REQUESTS[method];
  if (uri !== undefined && handler?.isAboutOneLine && params.position) {
    return engine.answerEarly(uri, params.position, (early) => handler.answer(early, params as never) ?? null);
  }
  const context = uri === undefined ? undefined : engine.contextFor(uri);
  if (!context) return null;
  if (method === RUN_TARGET) return runTargetOf(context, context.path.endsWith('/CMakeLists.txt'));
  return handler!.answer(context, params as never) ?? null;
}

function answerRequests(): void {
  while (requests.length > 0) {
    const [request] = requests;
    const { id } = request;
    try {
      send({ type: 'answer', id, changes: changesSeen, result: resultOf(request) });
    } catch (error) {
      if (error instanceof Interrupted) {
        catchUp();
        continue;
      }
      const isRefusal = error instanceof Refusal;
      if (!isRefusal) logFault(error);
      send({
        type: 'failure',
        id,
        changes: changesSeen,
        message: error instanceof Error ? error.message : String(error),
        isRefusal,
      });
    }
    requests.shift();
  }
  watch.setBusy(false);
}

function logFault(error: unknown): void {
  send({ type: 'log', message: error instanceof Error ? (error.stack ?? error.message) : JSON.stringify(error) });
}

function scheduleDiagnostics(): void {
  clearTimeout(timer);
  timer = setTimeout(publishDiagnostics, DIAGNOSTICS_DELAY_MS);
}

function publishDiagnostics(): void {
  checkDisk();
  clearTimeout(timer);
  try {
    // Requests come first: they are answered between files.
    const { diagnostics, evaluations } = diagnose(engine, engine.openUris, () => {
      const changes = changesSeen;
      if (isOutdated() || Atomics.load(sent, SENT_REQUESTS) !== requestsSeen) {
        for (let next; (next = receiveMessageOnPort(port)); answerRequests()) receive(next.message as ToWorker);
      }
      if (changes !== changesSeen) throw new Interrupted();
    });
    send({ type: 'diagnostics', diagnostics, changes: changesSeen });
    engine.workspace.keepOnly(evaluations);
    const projects = [...evaluations]
      .map(({ configuration }) => configuration)
      .filter(({ kind }) => kind === 'project');
    watcher.watchOnly(new Set(projects.map(({ buildDirectory }) => buildDirectory)));
  } catch (error) {
    if (error instanceof Interrupted) scheduleDiagnostics();
    else logFault(error);
  }
  watch.setBusy(false);
}

port.on('message', (message: ToWorker) => {
  receive(message);
  answerRequests();
});
