/** The connection to the language server. */
import {
  type CancellationToken,
  CancellationTokenSource,
  EventEmitter,
  type ExtensionContext,
  ExtensionMode,
  Uri,
  workspace,
} from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import {
  EVALUATED,
  GRAPH_COMMAND,
  PICK_RUN_COMMAND,
  PREVIEW_COMMAND,
  TRACE_COMMAND,
  WHAT_IF_COMMANDS,
} from '../../server/src/protocol';
import { SETTLE_COMMAND } from '../../server/src/run-protocol';
import type { CMakeToolsConfiguration, Settings } from '../../server/src/settings';
import { ourSession } from './debug/session';
import { CMAKE_DOCUMENTS } from './documents';
import { HeldProblems } from './held-problems';
import { SECTION, serverSettings } from './settings';

const NEVER_CANCELLED = new CancellationTokenSource().token;
/** The commands that a link in a hover may run. */
const LINKED_COMMANDS = [
  TRACE_COMMAND,
  PICK_RUN_COMMAND,
  PREVIEW_COMMAND,
  GRAPH_COMMAND,
  SETTLE_COMMAND,
  ...WHAT_IF_COMMANDS,
];

function createClient(context: ExtensionContext, settingsOf: (scope?: Uri) => Settings): LanguageClient {
  const run = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  // The client starts `debug` when the extension runs under a debugger. .vscode/launch.json attaches to this port.
  const debug = { ...run, options: { execArgv: ['--inspect=6009'] } };
  const server = context.extensionMode === ExtensionMode.Development ? { run, debug } : run;
  const heldProblems = new HeldProblems();
  context.subscriptions.push(heldProblems);
  const client = new LanguageClient(SECTION, 'CMake Lens', server, {
    documentSelector: CMAKE_DOCUMENTS,
    initializationOptions: () => settingsOf(),
    markdown: { isTrusted: { enabledCommands: LINKED_COMMANDS } },
    middleware: {
      // Beside the debugger's values, those of analysis would pass for values of the moment.
      provideInlayHints: (document, range, token, next) => (ourSession() ? [] : next(document, range, token)),
      handleDiagnostics: (uri, diagnostics, next) => heldProblems.filter(uri, diagnostics, next),
      workspace: {
        async configuration(params, token, next) {
          const answers = await next(params, token);
          if (!Array.isArray(answers)) return answers;
          return params.items.map(({ section, scopeUri }, index) =>
            section === SECTION ? settingsOf(scopeUri ? Uri.parse(scopeUri) : undefined) : answers[index],
          );
        },
      },
    },
  });
  // The server puts links to these commands in hovers only if it is told that the editor has them.
  client.registerFeature({
    fillClientCapabilities(capabilities) {
      capabilities.experimental = { ...capabilities.experimental, commands: { commands: LINKED_COMMANDS } };
    },
    initialize: () => undefined,
    getState: () => ({ kind: 'static' }),
    clear: () => undefined,
  });
  return client;
}

export class Server {
  readonly client: LanguageClient;
  private readonly started = new EventEmitter<void>();
  private readonly evaluated = new EventEmitter<void>();
  /** A server has started, perhaps in the place of one that knew our choices. */
  readonly onDidStart = this.started.event;
  /** Answers may have changed. */
  readonly onDidEvaluate = this.evaluated.event;
  private cmakeTools: CMakeToolsConfiguration[] = [];

  constructor(private readonly context: ExtensionContext) {
    this.client = createClient(context, (scope) => serverSettings(context, this.cmakeTools, scope));
    context.subscriptions.push(
      this.started,
      this.evaluated,
      this.client.onNotification(EVALUATED, () => this.evaluated.fire()),
      this.client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire()),
      workspace.onDidGrantWorkspaceTrust(() => this.sendSettings()),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SECTION) && this.sendSettings()),
    );
  }

  /** Tells the server of the active configurations of CMake Tools, if they have changed. */
  follow(cmakeTools: CMakeToolsConfiguration[]): void {
    if (JSON.stringify(cmakeTools) === JSON.stringify(this.cmakeTools)) return;
    this.cmakeTools = cmakeTools;
    this.sendSettings();
  }

  /** The settings as the server gets them for a file or folder. */
  settingsFor(scope: Uri): Settings {
    return serverSettings(this.context, this.cmakeTools, scope);
  }

  private sendSettings(): void {
    const settings = { [SECTION]: serverSettings(this.context, this.cmakeTools) };
    this.tell(DidChangeConfigurationNotification.method, { settings });
  }

  /** For what is shown in passing. Undefined if the request is cancelled or fails; a failure is logged. */
  async ask<Answer>(
    method: string,
    params: object,
    token: CancellationToken = NEVER_CANCELLED,
  ): Promise<Answer | undefined> {
    if (!this.client.needsStop()) return undefined;
    try {
      const answer = await this.client.sendRequest<Answer>(method, params, token);
      return token.isCancellationRequested ? undefined : answer;
    } catch (error) {
      if (!token.isCancellationRequested) this.client.error(`${method} failed.`, error, false);
      return undefined;
    }
  }

  tell(method: string, params: object): void {
    if (!this.client.needsStop()) return;
    this.client.sendNotification(method, params).catch((error) => this.client.error(`${method} failed.`, error, false));
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.client.start();
  }

  async stop(): Promise<void> {
    // A server that does not answer in time is killed all the same.
    if (this.client.isRunning()) await this.client.stop().catch(() => undefined);
  }
}
