/** Transfers over http, https and file URLs, with curl's numbers and texts for what goes wrong. */
import * as fs from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { type Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { SecureVersion } from 'node:tls';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { native } from '../system-calls';
import type { Job, Jobs } from './protocol';

const OUTCOMES = {
  success: [0, 'No error'],
  protocol: [1, 'Unsupported protocol'],
  url: [3, 'URL using bad/illegal format or missing URL'],
  host: [6, 'Could not resolve hostname'],
  connection: [7, 'Could not connect to server'],
  partial: [18, 'Transferred a partial file'],
  status: [22, 'HTTP response code said error'],
  write: [23, 'Failed writing received data to disk/application'],
  timeout: [28, 'Timeout was reached'],
  handshake: [35, 'SSL connect error'],
  resume: [36, 'Could not resume download'],
  file: [37, 'Could not read a file:// file'],
  redirects: [47, 'Number of redirects hit maximum amount'],
  empty: [52, 'Server returned nothing (no headers, no data)'],
  receive: [56, 'Failure when receiving data from the peer'],
  certificate: [60, 'SSL peer certificate or SSH remote key was not OK'],
  authority: [77, 'Problem with the SSL CA cert (path? access rights?)'],
} as const;
type Outcome = keyof typeof OUTCOMES;

/** Node's error codes, as outcomes. */
const CAUSES: ReadonlyArray<readonly [RegExp, Outcome]> = [
  [/^(?:ENOTFOUND|EAI_)/, 'host'],
  [/^(?:ECONNREFUSED|E(?:HOST|NET)UNREACH|EADDRNOTAVAIL)/, 'connection'],
  [/^(?:ETIMEDOUT|ABORT_ERR)/, 'timeout'],
  [/CERT|SIGNATURE|ISSUER/, 'certificate'],
  [/^(?:EPROTO|ERR_SSL|ERR_TLS)/, 'handshake'],
  [/^ERR_INVALID_URL/, 'url'],
  [/^(?:ENOSPC|EDQUOT|EROFS)/, 'write'],
  [/^ECONNRESET/, 'empty'],
];
const MOST_REDIRECTS = 30;

type Request = Jobs['transfer']['input'];

class Failure extends Error {
  constructor(
    readonly outcome: Outcome,
    detail: string,
  ) {
    super(detail);
  }
}

function failingAs<Result>(outcome: Outcome, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Failure(outcome, (error as Error).message);
  }
}

class Session {
  log = '';
  private readonly aborter = new AbortController();

  constructor(
    private readonly request: Request,
    private readonly onProgress: (done: number, total: number) => void,
  ) {}

  get timedOut(): boolean {
    return this.aborter.signal.aborted;
  }

  async run(): Promise<void> {
    const { url: text, timeout } = this.request;
    const timer = timeout ? setTimeout(() => this.aborter.abort(), timeout * 1000) : undefined;
    try {
      const url = new URL(fromBytes(/^[a-z][\w+.-]*:\//i.test(text) ? text : `http://${text}`));
      if (text.startsWith('/')) throw new Failure('url', 'No host part in the URL');
      await (url.protocol === 'file:' ? this.copy(url) : this.fetch(url));
    } finally {
      clearTimeout(timer);
    }
  }

  private async copy(url: URL): Promise<void> {
    if (url.host !== '') throw new Failure('url', 'Bad file:// URL');
    const { direction, file, range } = this.request;
    if (direction === 'upload') {
      const fd = failingAs('write', () => fs.openSync(url, 'w'));
      return pipeline(this.readUpload(), fs.createWriteStream('', { fd }));
    }
    const stats = failingAs('file', () => (fs.accessSync(url, fs.constants.R_OK), fs.statSync(url)));
    if (stats.isDirectory()) return;
    const [from, to] = range?.split('-') ?? [];
    const [start, end] = [Number(from || 0), to ? Number(to) : Infinity];
    if (start > stats.size || start > end) throw new Failure('resume', 'failed to resume file:// transfer');
    await this.save(fs.createReadStream(url, { start, end }), Math.min(stats.size, end + 1) - start, file);
  }

  private async fetch(first: URL): Promise<void> {
    const { direction, file } = this.request;
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await this.send(url, url.origin === first.origin);
      const { statusCode = 0, statusMessage, httpVersion, headers, rawHeaders } = response;
      this.log += `HTTP/${httpVersion} ${statusCode} ${statusMessage}\r\n`;
      this.log += `${rawHeaders.map((text, at) => text + (at % 2 ? '\r\n' : ': ')).join('')}\r\n`;
      const location = statusCode >= 300 && statusCode < 400 ? headers.location : undefined;
      if (statusCode < 400 && location === undefined) {
        const size = direction === 'download' ? Number(headers['content-length'] ?? 0) : 0;
        return this.save(response, size, direction === 'download' ? file : undefined).catch((error: Error) => {
          throw response.errored === error ? new Failure('partial', error.message) : error;
        });
      }
      response.destroy();
      if (location === undefined) throw new Failure('status', `The requested URL returned error: ${statusCode}`);
      url = new URL(location, url);
    }
    throw new Failure('redirects', `Maximum (${MOST_REDIRECTS}) redirects followed`);
  }

  /** Secrets go only to the server that the script named, and not to one that it redirects to. */
  private headersFor(isNamedServer: boolean): Record<string, string> {
    const { direction, file, credentials, range } = this.request;
    const headers: Record<string, string> = { 'user-agent': 'curl/8 (cmake-lens)', accept: '*/*' };
    if (direction === 'upload') headers['content-length'] = String(fs.statSync(native(file!)).size);
    if (range) headers.range = `bytes=${range}`;
    if (credentials) headers.authorization = `Basic ${btoa(credentials)}`;
    for (const header of this.request.headers) {
      const [, name, value] = /^([^:\s]+):\s*(.*)$/.exec(header) ?? [];
      if (value) headers[name.toLowerCase()] = value;
      else if (name) delete headers[name.toLowerCase()];
    }
    if (!isNamedServer) for (const secret of ['authorization', 'cookie']) delete headers[secret];
    return headers;
  }

  private send(url: URL, isNamedServer: boolean): Promise<http.IncomingMessage> {
    const { direction, inactivityTimeout = 0, tls } = this.request;
    const client = { 'http:': http, 'https:': https }[url.protocol];
    if (!client) throw new Failure('protocol', `Protocol "${url.protocol.slice(0, -1)}" not supported`);
    const authority = client === https ? tls.authorityFile : undefined;
    const options: https.RequestOptions = {
      method: direction === 'upload' ? 'PUT' : 'GET',
      headers: this.headersFor(isNamedServer),
      agent: false,
      signal: this.aborter.signal,
      timeout: inactivityTimeout * 1000,
      rejectUnauthorized: tls.verify,
      minVersion: tls.minimumVersion ? (`TLSv${tls.minimumVersion.replace('.0', '')}` as SecureVersion) : undefined,
      ca: authority && failingAs('authority', () => fs.readFileSync(native(authority))),
    };
    this.log += `${options.method} ${url.pathname}${url.search} HTTP/1.1\r\nHost: ${url.host}\r\n\r\n`;
    return new Promise((resolve, reject) => {
      const outgoing = client.request(url, options, resolve);
      outgoing.on('error', reject).on('timeout', () => this.aborter.abort());
      if (direction === 'upload') pipeline(this.readUpload(), outgoing).catch(reject);
      else outgoing.end();
    });
  }

  private readUpload(): Readable {
    const file = native(this.request.file!);
    return this.counted(fs.createReadStream(file), fs.statSync(file).size);
  }

  private save(source: Readable, size: number, file: string | undefined): Promise<void> {
    const sink = file ? fs.createWriteStream(native(file)) : new Writable({ write: (_chunk, _, done) => done() });
    return pipeline(this.counted(source, size), sink, { signal: this.aborter.signal });
  }

  private counted(source: Readable, total: number): Readable {
    let done = 0;
    return source.pause().on('data', (chunk: Buffer) => this.onProgress((done += chunk.length), total));
  }
}

export const runTransfer: Job<'transfer'> = async (request, onProgress) => {
  const session = new Session(request, onProgress);
  let outcome: Outcome = 'success';
  try {
    await session.run();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = error instanceof Failure ? error.outcome : CAUSES.find(([codes]) => codes.test(code))?.[1];
    outcome = session.timedOut ? 'timeout' : (cause ?? 'receive');
    session.log += `${toBytes(message)}\n`;
  }
  const [code, message] = OUTCOMES[outcome];
  return { code, message, log: session.log };
};
