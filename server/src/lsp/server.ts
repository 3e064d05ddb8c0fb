/** The language server: wires the protocol to the documents, the analysis worker and Run Script. */
import type { Worker } from 'node:worker_threads';
import {
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  type ExecuteCommandParams,
  type InitializeParams,
  type InitializeResult,
  LSPErrorCodes,
  MessageType,
  type PublishDiagnosticsParams,
  ResponseError,
  ShowMessageNotification,
  TextDocumentSyncKind,
  WorkspaceEdit,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { version } from '../../../package.json';
import type { Reference } from '../analysis/reference';
import type { FeatureContext } from '../features/context';
import { EVALUATED, SELECT_CONFIGURATION, type SelectConfigurationParams } from '../protocol';
import { WorkerClient } from './worker-client';
import { APPLY_FIX, ClientAnswers } from './client/answers';
import { ClientConfiguration } from './configuration';
import { Documents } from './documents';
import { withoutParentId } from './editor-process';
import { EvaluationProgress } from './evaluation-progress';
import { Lifecycle } from './lifecycle';
import { OpenRequests, type RequestParams } from './open-requests';
import { Publisher } from './publisher';
import { loadReference } from '../engine/bundled-reference';
import { CAPABILITIES, REQUESTS } from './requests';
import { registerRun } from './run';
import type { RunTarget } from '../engine/run/target';
import {
  format,
  FORMATTING_REQUESTS,
  type FormattingParams,
  SYNTAX_CAPABILITIES,
  SYNTAX_REQUESTS,
} from './syntax-requests';
import { pathOfUri, uriOfPath } from '../engine/uris';
import { type Change, RUN_TARGET } from './worker/messages';

/** `bundles` is the folder that holds the built product. */
export function startServer(bundles: string, worker: Worker): void {
  const lifecycle = new Lifecycle(withoutParentId);
  const connection = createConnection({ messageStrategy: lifecycle });
  lifecycle.answerRefusedRequests(connection);
  const server = new Server(connection, lifecycle, bundles, worker);
  connection.onInitialize((params) => server.initialize(params));
  connection.onInitialized(() => server.initialized());
  connection.listen();
}

class Server {
  private readonly documents = new Documents();
  private readonly openRequests = new OpenRequests(this.documents);
  private readonly publisher: Publisher;
  private readonly progress = new EvaluationProgress(() => this.connection.window.createWorkDoneProgress());
  private readonly workerClient: WorkerClient;
  private readonly reference: Reference;
  private readonly selections: SelectConfigurationParams[] = [];
  private configuration!: ClientConfiguration;
  private answers!: ClientAnswers;
  private client: ClientCapabilities = {};
  private hasToldOfCrash = false;

  constructor(
    private readonly connection: Connection,
    private readonly lifecycle: Lifecycle,
    bundles: string,
    worker: Worker,
  ) {
    this.publisher = new Publisher({ sendDiagnostics: (params) => this.sendDiagnostics(params) });
    this.reference = loadReference(bundles);
    this.workerClient = new WorkerClient(bundles, worker, {
      diagnostics: (diagnostics) => {
        this.publisher.setAnalysis(diagnostics);
        this.announceValues();
      },
      evaluating: (name) => lifecycle.isRunning && this.progress.update(name),
      log: (message) => connection.console.error(message),
      crashed: (reason) => this.tellOfCrash(reason),
      state: () => [
        this.settingsChange(),
        ...this.selections.map((params): Change => ({ type: 'select', params })),
        ...this.documents.all().map((document): Change => ({ type: 'open', ...document })),
      ],
    });
  }

  initialize(params: InitializeParams): InitializeResult {
    this.client = params.capabilities;
    this.answers = new ClientAnswers(params);
    this.configuration = new ClientConfiguration(this.connection, params, () =>
      this.workerClient.change(this.settingsChange()),
    );
    this.workerClient.change(this.settingsChange());
    this.followDocuments();
    this.followWorkspace();
    this.answerRequests();
    return {
      serverInfo: { name: 'CMake Lens', version },
      capabilities: this.answers.announce({
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
        workspace: {
          workspaceFolders: { supported: true, changeNotifications: true },
          fileOperations: { willRename: { filters: [{ scheme: 'file', pattern: { glob: '**/*' } }] } },
        },
        ...SYNTAX_CAPABILITIES,
        ...CAPABILITIES,
      }),
    };
  }

  initialized(): void {
    this.configuration.refresh();
    if (this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      // A project may read or glob any file.
      const watchers = [{ globPattern: '**/*' }];
      this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => undefined);
    }
  }

  private settingsChange(): Change {
    return { type: 'configure', folders: this.configuration.folders, defaults: this.configuration.defaults };
  }

  private followDocuments(): void {
    const { connection, documents, workerClient } = this;
    connection.onDidOpenTextDocument(({ textDocument: { uri, text } }) => {
      if (uri.endsWith('/CMakeCache.txt') || uri.endsWith('.json')) return;
      documents.open(uri, text);
      workerClient.change({ type: 'open', uri, text });
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri }, contentChanges: changes }) => {
      this.openRequests.noteEdit(uri, workerClient.changesSent);
      if (!documents.edit(uri, changes)) return;
      this.publisher.edited(uri);
      workerClient.change({ type: 'edit', uri, changes });
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      this.openRequests.noteEdit(uri, workerClient.changesSent);
      if (documents.close(uri)) workerClient.change({ type: 'close', uri });
    });
  }

  private followWorkspace(): void {
    const { connection, configuration, workerClient } = this;
    connection.onDidChangeConfiguration(({ settings }) => configuration.changeSettings(settings));
    connection.onDidChangeWatchedFiles(({ changes }) =>
      workerClient.change({ type: 'disk', uris: changes.map(({ uri }) => uri) }),
    );
    connection.onNotification(
      'workspace/didChangeWorkspaceFolders',
      ({ event }: { event: Record<'added' | 'removed', Array<{ uri: string }>> }) =>
        configuration.changeFolders(
          event.added.map(({ uri }) => uri),
          event.removed.map(({ uri }) => uri),
        ),
    );
    connection.onNotification(SELECT_CONFIGURATION, (params: SelectConfigurationParams) => {
      this.selections.push(params);
      workerClient.change({ type: 'select', params });
    });
  }

  private answerRequests(): void {
    const { connection, configuration, workerClient, documents } = this;
    const settingsFor = (uri: string): Promise<FeatureContext['settings']> =>
      configuration.ready.then(() => configuration.settingsFor(uri));
    for (const [method, handler] of Object.entries(REQUESTS)) {
      this.onRequest(method, async (params: RequestParams, token, noteChanges) => {
        await configuration.ready;
        const fallback = (): unknown => {
          noteChanges(workerClient.changesSent);
          const context = this.contextWithoutEvaluation(params.textDocument?.uri ?? '');
          return context ? handler.answer(context, params as never) : null;
        };
        return workerClient.request(method, params, {
          token,
          noteChanges,
          fallback: handler.cannotWait ? fallback : undefined,
          isAboutOneLine: handler.isAboutOneLine,
        });
      });
    }
    for (const [method, feature] of Object.entries(SYNTAX_REQUESTS)) {
      this.onRequest(method, async (params: RequestParams) => {
        const document = documents.get(params.textDocument?.uri ?? '');
        return document && feature(document, params as never);
      });
    }
    for (const method of FORMATTING_REQUESTS) {
      this.onRequest(method, async (params: FormattingParams, token) => {
        const settings = await settingsFor(params.textDocument.uri);
        const document = documents.get(params.textDocument.uri);
        return document && format(document, params, settings, token, (message) => this.warn(message));
      });
    }
    connection.onExecuteCommand((params) => this.applyFix(params));
    const run = registerRun(connection, {
      settingsFor,
      buffers: () =>
        new Map(documents.all().flatMap(({ uri, text }) => (pathOfUri(uri) ? [[URI.parse(uri).fsPath, text]] : []))),
      folderOf: (uri) => configuration.folderOf(uri),
      runTargetOf: async (uri) => {
        const { cmakePath } = await settingsFor(uri);
        return (
          ((await workerClient.request(RUN_TARGET, { textDocument: { uri } })) as RunTarget | null) ?? { cmakePath }
        );
      },
      resultsChanged: () => workerClient.change({ type: 'results' }),
      storageDirectories: () =>
        [configuration.defaults, ...configuration.folders.map(({ settings }) => settings)].map(
          ({ storageDirectory }) => storageDirectory,
        ),
      setRunDiagnostics: (diagnostics) => this.publisher.setRun(diagnostics),
    });
    connection.onShutdown(() => {
      this.progress.hide();
      run.dispose();
    });
  }

  /** The answer is fitted to the client, and is never one for a text that the request was not sent for. */
  private onRequest<Params extends RequestParams>(
    method: string,
    compute: (params: Params, token: CancellationToken, noteChanges: (applied: number) => void) => Promise<unknown>,
  ): void {
    this.connection.onRequest(method, async (params: Params, token) => {
      const answer = await this.openRequests.answer(method, params, (noteChanges) =>
        compute(params, token, noteChanges),
      );
      return this.answers.adapt(method, answer, params.textDocument?.uri);
    });
  }

  private async applyFix({ command, arguments: [edit] = [] }: ExecuteCommandParams): Promise<null> {
    if (command !== APPLY_FIX || !WorkspaceEdit.is(edit))
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${APPLY_FIX}, with an edit as its argument.`,
      );
    if (!this.client.workspace?.applyEdit)
      throw new ResponseError(LSPErrorCodes.RequestFailed, 'This editor does not let the server apply edits.');
    const { applied, failureReason } = await this.connection.workspace.applyEdit(edit);
    if (!applied)
      throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? 'The editor did not apply the fix.');
    return null;
  }

  private contextWithoutEvaluation(uri: string): FeatureContext | undefined {
    const document = this.documents.get(uri);
    if (!document) return undefined;
    const path = pathOfUri(uri) ?? '';
    const files: FeatureContext['files'] = {
      document: (wanted) => (wanted === path ? document : undefined),
      listFiles: () => [path],
      isInWorkspace: () => true,
      kindOf: () => undefined,
      readDirectory: () => [],
      uriOf: uriOfPath,
    };
    return {
      document,
      path,
      evaluation: undefined,
      files,
      settings: this.configuration.settingsFor(uri),
      reference: this.reference,
    };
  }

  private async sendDiagnostics(params: PublishDiagnosticsParams): Promise<void> {
    if (!this.lifecycle.isRunning) return;
    const diagnostics = params.diagnostics.map((diagnostic) => this.answers.diagnostic(diagnostic));
    await this.connection.sendDiagnostics({ ...params, diagnostics });
  }

  /** An edit in one file changes the hints and colours of others. */
  private announceValues(): void {
    const { connection, client } = this;
    if (!this.lifecycle.isRunning) return;
    void connection.sendNotification(EVALUATED);
    if (client.workspace?.inlayHint?.refreshSupport) connection.languages.inlayHint.refresh().catch(() => undefined);
    if (client.workspace?.semanticTokens?.refreshSupport)
      connection.sendRequest('workspace/semanticTokens/refresh').catch(() => undefined);
  }

  private tellOfCrash(reason: string): void {
    if (this.hasToldOfCrash) return;
    this.hasToldOfCrash = true;
    this.warn(`CMake Lens stopped evaluating because ${reason}. It starts again with your next edit.`);
  }

  private warn(message: string): void {
    if (!this.lifecycle.isRunning) return;
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
  }
}
