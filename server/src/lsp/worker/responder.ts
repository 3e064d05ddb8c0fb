/** What the worker does with one change, and with one request. The scheduler decides when. */
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Engine } from '../../engine';
import { analysedTarget, type RunTarget } from '../../engine/run/target';
import { uriKey } from '../../engine/uris';
import type { FeatureContext } from '../../features/context';
import { REQUESTS } from '../requests';
import type { Handler } from '../requests/handler';
import { type Change, type Request, RUN_TARGET } from './messages';

function runTargetOf({ evaluation, settings, path }: FeatureContext): RunTarget {
  if (!evaluation) return { cmakePath: settings.cmakePath };
  return analysedTarget(evaluation.configuration, path.endsWith('/CMakeLists.txt'));
}

function handlerOf({ method }: Request): Handler {
  return method === RUN_TARGET ? { answer: runTargetOf } : REQUESTS[method];
}

export function isAboutOneLine(request: Request): boolean {
  return handlerOf(request).isAboutOneLine === true && request.params?.position !== undefined;
}

export class Responder {
  /** The documents of requests that were answered before their evaluation had ended. */
  readonly unfinished = new Set<string>();
  /** By `uriKey`. */
  private readonly documents = new Map<string, TextDocument>();

  constructor(private readonly engine: Engine) {}

  /** Returns false if the change cannot affect any answer. */
  apply(change: Change): boolean {
    const { engine, documents } = this;
    if (change.type === 'disk') return engine.changedOnDisk(change.uris);
    if (change.type === 'configure') engine.configure(change.folders, change.defaults);
    else if (change.type === 'select') engine.select(change.params);
    else if (change.type === 'results') engine.resultsChanged();
    else {
      const { uri } = change;
      const key = uriKey(uri);
      if (change.type === 'open') documents.set(key, TextDocument.create(uri, 'cmake', 0, change.text));
      else if (change.type === 'edit') TextDocument.update(documents.get(key)!, change.changes, 0);
      else documents.delete(key);
      engine.setText(uri, documents.get(key)?.getText());
    }
    return true;
  }

  answer(request: Request): unknown {
    const { engine } = this;
    const { params } = request;
    const uri = params.textDocument?.uri ?? this.anyUri();
    if (uri === undefined) return null;
    const answerIn = (context: FeatureContext): unknown => {
      const result = handlerOf(request).answer(context, params as never) ?? null;
      if (context.evaluation?.isFinished === false) this.unfinished.add(uri);
      return result;
    };
    if (isAboutOneLine(request)) return engine.answerEarly(uri, params.position!, answerIn);
    const context = engine.contextFor(uri);
    return context ? answerIn(context) : null;
  }

  /** Runs the evaluations to their end that stopped early for a request. */
  finishEvaluations(): void {
    for (const uri of this.unfinished) {
      this.engine.contextFor(uri);
      this.unfinished.delete(uri);
    }
  }

  private anyUri(): string | undefined {
    const { files, openUris } = this.engine;
    if (openUris.length > 0) return openUris[0];
    const [path] = files.listFiles();
    return path && files.uriOf(path);
  }
}
