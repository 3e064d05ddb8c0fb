/** Hands formatting to gersemi or cmake-format. Both read the project's configuration, so the workspace must be trusted. */
import { execFile, type ExecFileException } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

export type FormatterName = 'gersemi' | 'cmake-format';

export interface ExternalFormatter {
  readonly name: FormatterName;
  /** The program and its first arguments. The default is `name`, found on PATH. */
  readonly command?: readonly string[];
  readonly timeLimitMs?: number;
}

const PACKAGES: Readonly<Record<FormatterName, string>> = { gersemi: 'gersemi', 'cmake-format': 'cmakelang' };
const DEFAULT_TIME_LIMIT_MS = 20_000;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const MAX_QUOTED_STDERR = 1000;
const BOM = '\ufeff';

/**
 * Gives the formatted text, with the line ends and byte-order mark of the original. It rejects with an error whose
 * message is meant for the user.
 */
export async function formatExternally(
  formatter: ExternalFormatter,
  text: string,
  filePath: string,
  signal?: AbortSignal,
): Promise<string> {
  const bom = text.startsWith(BOM) ? BOM : '';
  const input = text.slice(bom.length).replaceAll('\r\n', '\n');
  const output = await run(formatter, input, path.dirname(filePath), signal);
  if (output.trim() === '' && input.trim() !== '') throw new Error(`${formatter.name} printed nothing.`);
  return bom + output.replace(/\r?\n/g, /\r?\n/.exec(text)?.[0] ?? '\n');
}

function run(formatter: ExternalFormatter, input: string, folder: string, signal?: AbortSignal): Promise<string> {
  const [program = formatter.name, ...args] = formatter.command ?? [];
  const options = {
    // With text on stdin, both look for their configuration upwards from the working folder.
    cwd: existsSync(folder) ? folder : undefined,
    // Both are Python programs, which would otherwise use the code page of Windows.
    env: { ...process.env, PYTHONUTF8: '1', PYTHONIOENCODING: 'utf-8' },
    timeout: formatter.timeLimitMs ?? DEFAULT_TIME_LIMIT_MS,
    killSignal: 'SIGKILL' as const,
    maxBuffer: MAX_OUTPUT_BYTES,
    windowsHide: true,
    signal,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(program, [...args, '-'], options, (error, stdout, stderr) => {
      if (error) reject(new Error(explain(formatter.name, program, options.timeout, error, stderr), { cause: error }));
      else resolve(stdout);
    });
    // A program that ends without reading breaks the pipe; its exit status tells the story.
    child.stdin?.on('error', () => {});
    child.stdin?.end(input);
  });
}

function explain(
  name: FormatterName,
  program: string,
  limit: number,
  error: ExecFileException,
  stderr: string,
): string {
  if (error.code === 'ENOENT') return `${program} was not found. Install it with "pip install ${PACKAGES[name]}".`;
  if (error.killed) return `${name} did not finish within ${limit / 1000} s.`;
  if (typeof error.code === 'string') return `${name} could not be run: ${error.message}`;
  const ending = error.signal ? `was ended by ${error.signal}` : `failed with exit code ${error.code}`;
  return `${name} ${ending}. ${stderr.trim().slice(-MAX_QUOTED_STDERR)}`.trimEnd();
}
