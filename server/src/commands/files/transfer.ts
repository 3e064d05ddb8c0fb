/** `file(DOWNLOAD)` and `file(UPLOAD)`. */
import { lowerCase } from '../../interpreter/bytes';
import { CommandError } from '../../interpreter/errors';
import { type ExternalStep, outcomeOf } from '../../interpreter/external-step';
import { attempt, type Transfer, type TransferResult } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, directoryOf } from '../../interpreter/paths';
import { isOn } from '../../interpreter/values';
import { HASH_NAMES, hashOf } from '../data/hashes';
import type { Subcommands } from '../data/subcommands';
import { delegate } from './delegate';
import { inWorkingDirectory } from './locations';
import { netrcCredentials } from './netrc';
import { pathsNamedIn } from './program-paths';

/** Each keyword that takes a value, with what is said when that is missing. */
const COMMON_KEYWORDS: Readonly<Record<string, string>> = {
  TIMEOUT: 'missing time for TIMEOUT.',
  INACTIVITY_TIMEOUT: 'missing time for INACTIVITY_TIMEOUT.',
  LOG: 'missing VAR for LOG.',
  STATUS: 'missing VAR for STATUS.',
  TLS_VERSION: 'missing value for TLS_VERSION.',
  TLS_VERIFY: 'missing bool value for TLS_VERIFY.',
  TLS_CAINFO: 'missing file value for TLS_CAINFO.',
  NETRC_FILE: 'missing file value for NETRC_FILE.',
  NETRC: 'missing level value for NETRC.',
  USERPWD: 'missing string for USERPWD.',
  HTTPHEADER: 'missing string for HTTPHEADER.',
};
const DOWNLOAD_KEYWORDS: Readonly<Record<string, string>> = {
  ...COMMON_KEYWORDS,
  EXPECTED_MD5: 'missing sum value for EXPECTED_MD5.',
  EXPECTED_HASH: 'missing ALGO=value for EXPECTED_HASH.',
  RANGE_START: 'missing value for RANGE_START.',
  RANGE_END: 'missing value for RANGE_END.',
};

/** curl's codes for a failed handshake and a rejected certificate. */
const TLS_FAILURES = [35, 60];
const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY'];

interface Request {
  readonly subcommand: string;
  readonly url: string;
  file: string | undefined;
  readonly values: Record<string, string | undefined>;
  readonly headers: string[];
  showsProgress: boolean;
  expected?: { readonly algorithm: string; readonly digest: string };
}

function parseExpectedHash(text: string): Request['expected'] {
  const [, algorithm, digest] = /^([^=]*)=([^]*)$/.exec(text) ?? [];
  if (algorithm === undefined) throw new CommandError(`DOWNLOAD EXPECTED_HASH expects ALGO=value but got: ${text}`);
  if (!HASH_NAMES.includes(algorithm))
    throw new CommandError(`DOWNLOAD EXPECTED_HASH given unknown ALGO: ${algorithm}`);
  return { algorithm, digest: lowerCase(digest) };
}

function parseRequest(cmake: Interpreter, args: readonly string[]): Request {
  const [subcommand] = args;
  const uploads = subcommand === 'UPLOAD';
  if (args.length < (uploads ? 3 : 2)) {
    throw new CommandError(`${subcommand} must be called with at least ${uploads ? 'three' : 'two'} arguments.`);
  }
  const keywords = uploads ? COMMON_KEYWORDS : DOWNLOAD_KEYWORDS;
  const request: Request = {
    subcommand,
    url: args[uploads ? 2 : 1],
    file: uploads ? args[1] : undefined,
    values: {},
    headers: [],
    showsProgress: false,
  };
  for (let at = uploads ? 3 : 2; at < args.length; at++) {
    const word = args[at];
    if (word === 'SHOW_PROGRESS') request.showsProgress = true;
    else if (Object.hasOwn(keywords, word)) {
      if (++at === args.length) throw new CommandError(`${subcommand} ${keywords[word]}`);
      if (word === 'HTTPHEADER') request.headers.push(args[at]);
      else if (word.startsWith('EXPECTED_'))
        request.expected = parseExpectedHash(word === 'EXPECTED_MD5' ? `MD5=${args[at]}` : args[at]);
      else request.values[word] = args[at];
    } else if (!uploads && !request.file) request.file = word;
    else cmake.report('dev-warning', `Unexpected argument: ${word}`);
  }
  return request;
}

/** An option, else the variable that gives its default, else that environment variable. */
function setting(cmake: Interpreter, values: Request['values'], name: string): string | undefined {
  return values[name] ?? cmake.get(`CMAKE_${name}`) ?? cmake.environment.get(`CMAKE_${name}`);
}

/** Where certificates are verified only by default, CMake says how to turn that off. */
function withAdvice(cmake: Interpreter, { values }: Request, result: TransferResult): TransferResult {
  const isDefault = cmake.isAtLeast('3.31') && setting(cmake, values, 'TLS_VERIFY') === undefined;
  if (!TLS_FAILURES.includes(result.code) || !isDefault) return result;
  const advice =
    'If this is due to https certificate verification failure, one may set environment variable CMAKE_TLS_VERIFY=0 to suppress it.';
  return { ...result, message: `${result.message}.  ${advice}` };
}

function tlsOf(cmake: Interpreter, { subcommand, values }: Request): Transfer['tls'] {
  const isStrict = cmake.isAtLeast('3.31');
  const minimumVersion = setting(cmake, values, 'TLS_VERSION') ?? (isStrict ? '1.2' : '1.0');
  if (!/^1\.[0-3]$/.test(minimumVersion))
    throw new CommandError(`${subcommand} given unknown TLS/SSL version ${minimumVersion}`);
  const verify = setting(cmake, values, 'TLS_VERIFY');
  const authority = values.TLS_CAINFO ?? cmake.get('CMAKE_TLS_CAINFO') ?? cmake.environment.get('SSL_CERT_FILE');
  return {
    verify: verify === undefined ? isStrict : isOn(verify),
    minimumVersion,
    authorityFile: authority && inWorkingDirectory(cmake, authority),
  };
}

function progressReporter(cmake: Interpreter, direction: string): Transfer['onProgress'] {
  let shown = -1;
  return (done, total) => {
    const percent = total > 0 ? Math.min(100, Math.round((100 * done) / total)) : shown;
    if (percent !== shown) cmake.status(`[${direction} ${(shown = percent)}% complete]`);
  };
}

function downloadStep(
  cmake: Interpreter,
  { url, file, headers, credentials = '', range = '' }: Transfer,
): ExternalStep {
  return {
    kind: 'download',
    inputs: () => [url, file ?? '', credentials, range, ...headers],
    environment: () => cmake.environment.all(),
    reads: () => (url.startsWith('file:') ? pathsNamedIn(cmake, [url], cmake.host.workingDirectory) : []),
    writes: () => (file === undefined ? [] : [collapsePath(file, '/')]),
  };
}

function perform(cmake: Interpreter, request: Request, file: string | undefined): TransferResult {
  const { url, values, headers } = request;
  const direction = request.subcommand === 'UPLOAD' ? 'upload' : 'download';
  const seconds = (text = ''): number | undefined => Math.max(0, Number.parseInt(text, 10)) || undefined;
  const { RANGE_START, RANGE_END } = values;
  cmake.observer.flush?.();
  const transfer: Transfer = {
    direction,
    url,
    file,
    headers,
    tls: tlsOf(cmake, request),
    credentials: netrcCredentials(cmake, url, values.NETRC, values.NETRC_FILE) ?? values.USERPWD,
    range: (RANGE_START ?? RANGE_END) === undefined ? undefined : `${RANGE_START ?? 0}-${RANGE_END ?? ''}`,
    timeout: seconds(values.TIMEOUT),
    inactivityTimeout: seconds(values.INACTIVITY_TIMEOUT),
    onProgress: request.showsProgress ? progressReporter(cmake, direction) : undefined,
  };
  let log = '';
  // The log holds the request's headers, which may be secret, and so is no part of a stored result.
  const carryOut = (): TransferResult => {
    const result = cmake.host.transfer(transfer);
    ({ log } = result);
    return { ...result, log: '' };
  };
  const outcome = direction === 'download' ? outcomeOf(cmake, downloadStep(cmake, transfer), carryOut) : carryOut();
  const result = withAdvice(cmake, request, outcome);
  if (values.STATUS) cmake.set(values.STATUS, statusOf(result));
  if (values.LOG) cmake.set(values.LOG, cmake.analyst?.unknown('it is the log of a download') ?? log);
  return result;
}

function statusOf({ code, message }: TransferResult): string {
  return `${code};"${message}"`;
}

function checkHash(
  cmake: Interpreter,
  { url, file, expected, values }: Request,
  result: TransferResult,
  actual: string,
): void {
  const { digest } = expected!;
  const status = `status: [${statusOf(result)}]`;
  if (result.code !== 0 && cmake.isAtLeast('3.26')) {
    const source = cmake.isAtLeast('4.0') ? `  from url: "${url}"\n` : '';
    throw new CommandError(`DOWNLOAD cannot compute hash on failed download\n${source}  ${status}`);
  }
  if (actual === digest) return;
  if (values.STATUS && result.code === 0)
    cmake.set(values.STATUS, `1;HASH mismatch: expected: ${digest} actual: ${actual}`);
  throw new CommandError(
    cmake.isAtLeast('4.0')
      ? `DOWNLOAD HASH mismatch\n  for file: "${file}"\n    expected hash: "${digest}"\n      actual hash: "${actual}"\n`
      : `DOWNLOAD HASH mismatch\n  for file: [${file}]\n    expected hash: [${digest}]\n      actual hash: [${actual}]\n           ${status}\n`,
  );
}

/** Proxies and the other protocols are left to the installed CMake, which has curl. Returns whether it took the job. */
function handedOver(cmake: Interpreter, args: readonly string[], url: string): boolean {
  if (cmake.installation.bundled) return false;
  const isProxied = /^https?:/i.test(url) && PROXY_VARIABLES.some((name) => cmake.environment.get(name));
  if (!isProxied && !/^s?ftps?:/i.test(url)) return false;
  const settings = ['TLS_VERIFY', 'TLS_VERSION', 'TLS_CAINFO', 'NETRC', 'NETRC_FILE'];
  const [subcommand, , file] = args;
  const writes = subcommand === 'DOWNLOAD' && file ? [inWorkingDirectory(cmake, file)] : [];
  delegate(cmake, 'file', args, { variables: settings.map((name) => `CMAKE_${name}`), writes });
  return true;
}

function download(cmake: Interpreter, args: readonly string[]): void {
  const { host } = cmake;
  const request = parseRequest(cmake, args);
  if (handedOver(cmake, args, request.url)) return;
  const { expected, values } = request;
  if (!request.file) {
    if (expected) throw new CommandError('DOWNLOAD cannot calculate hash if file is not saved.');
    return void perform(cmake, request, undefined);
  }
  const file = inWorkingDirectory(cmake, request.file);
  const digest = (): unknown => attempt(() => hashOf(expected!.algorithm, host.readFile(file)));
  if (expected && digest() === expected.digest) {
    const note = `0;"skipping download as file already exists with expected ${expected.algorithm} sum"`;
    return values.STATUS ? cmake.set(values.STATUS, note) : undefined;
  }
  if (attempt(() => host.makeDirectory(directoryOf(file))) && !host.kindOf(directoryOf(file))) {
    throw new CommandError(
      `DOWNLOAD error: cannot create directory '${directoryOf(request.file)}' - Specify file by full path name and verify that you have directory creation and file write privileges.`,
    );
  }
  if (attempt(() => host.writeFile(file, ''))) {
    throw new CommandError(
      `DOWNLOAD cannot open file for write${cmake.isAtLeast('4.0') ? `\n  file: "${request.file}"` : '.'}`,
    );
  }
  const result = perform(cmake, request, file);
  if (expected) checkHash(cmake, request, result, String(digest()));
}

function upload(cmake: Interpreter, args: readonly string[]): void {
  const request = parseRequest(cmake, args);
  if (handedOver(cmake, args, request.url)) return;
  const file = inWorkingDirectory(cmake, request.file!);
  if (!cmake.host.canAccess(file, 'read'))
    throw new CommandError(`UPLOAD cannot open file '${request.file}' for reading.`);
  perform(cmake, request, file);
}

const OPTIONS =
  '[INACTIVITY_TIMEOUT <seconds>] [LOG <variable:write>] [SHOW_PROGRESS] [STATUS <variable:write>] [TIMEOUT <seconds>] ' +
  '[USERPWD <credentials>] [HTTPHEADER <HTTP-header>] [NETRC {IGNORED|OPTIONAL|REQUIRED}] [NETRC_FILE <netrc:file>] ' +
  '[TLS_VERSION {1.0|1.1|1.2|1.3}] [TLS_VERIFY {ON|OFF}] [TLS_CAINFO <certificates:file>]';

export const transferSubcommands: Subcommands = {
  DOWNLOAD: {
    forms: [
      `<url> [<file:output>] ${OPTIONS} [EXPECTED_HASH <hash>] [EXPECTED_MD5 <value>] [RANGE_START <value>] [RANGE_END <value>]`,
    ],
    run: download,
  },
  UPLOAD: { forms: [`<file:file> <url> ${OPTIONS}`], run: upload },
};
