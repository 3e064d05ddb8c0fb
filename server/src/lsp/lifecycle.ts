/** What the protocol prescribes before `initialize` and after `shutdown`: requests fail, and notifications are dropped. */
import {
  type Connection,
  ErrorCodes,
  type InitializeParams,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from 'vscode-languageserver/node';

/** A message strategy cannot answer a request, so it passes a refused one on to the handler of this method. */
const REFUSED = '$/cmakeLens/refused';

interface Refusal {
  readonly code: number;
  readonly message: string;
}

export class Lifecycle implements MessageStrategy {
  private state: 'new' | 'running' | 'shut down' = 'new';

  /** `inner` gets the messages that are let through. */
  constructor(private readonly inner: MessageStrategy) {}

  /** Once this is false again, the server sends nothing of its own accord. */
  get isRunning(): boolean {
    return this.state === 'running';
  }

  answerRefusedRequests(connection: Connection): void {
    connection.onRequest(REFUSED, ({ code, message }: Refusal) => new ResponseError(code, message));
  }

  handleMessage(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message)) {
      const refusal = this.refusalOf(message);
      if (refusal) return next({ ...message, method: REFUSED, params: refusal } as RequestMessage);
      if (message.method === 'initialize') this.state = 'running';
      else if (message.method === 'shutdown') this.state = 'shut down';
    } else if (Message.isNotification(message) && !this.isRunning && message.method !== 'exit') {
      return;
    }
    this.inner.handleMessage(message, next);
  }

  private refusalOf({ method, params }: RequestMessage): Refusal | undefined {
    if (this.state === 'shut down')
      return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down.' };
    if (method !== 'initialize') {
      const message = 'The server has not been initialized.';
      return this.isRunning ? undefined : { code: ErrorCodes.ServerNotInitialized, message };
    }
    if (this.isRunning) return { code: ErrorCodes.InvalidRequest, message: 'The server is initialized already.' };
    const hasCapabilities = Boolean((params as InitializeParams | undefined)?.capabilities);
    return hasCapabilities
      ? undefined
      : { code: ErrorCodes.InvalidParams, message: 'initialize needs "capabilities".' };
  }
}
