/** The host of analysis. It changes no file, starts no program and opens no connection. */
import type { Host, Pipeline, PipelineResult, Stream, SystemIdentity, Transfer } from '../interpreter/host';
import { fileNameOf } from '../interpreter/paths';
import { Undecided } from '../interpreter/unknown';
import type { DiskView } from './disk-view';
import { machineHardware, systemIdentity } from './machine';
import { SandboxFiles } from './sandbox-files';
import { fileTools, runOneOf } from './tools';

export interface SandboxOptions {
  readonly workingDirectory: string;
  readonly environment: ReadonlyMap<string, string>;
}

const SYSTEM_UNAME = /^(?:(?:\/usr)?\/bin\/)?uname$/;
/** In the order in which `uname` prints them. */
const UNAME_FIELDS: Readonly<Record<string, keyof SystemIdentity>> = {
  s: 'name',
  n: 'hostName',
  r: 'release',
  v: 'version',
  m: 'machine',
};

function uname(args: readonly string[]): string | undefined {
  if (!args.every((flags) => /^-[snrvm]+$/.test(flags))) return undefined;
  const letters = Object.keys(UNAME_FIELDS).filter((letter) => (args.join('') || 's').includes(letter));
  return `${letters.map((letter) => systemIdentity()[UNAME_FIELDS[letter]]).join(' ')}\n`;
}

export class SandboxHost extends SandboxFiles implements Host {
  readonly platform: NodeJS.Platform;
  readonly workingDirectory: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly system = systemIdentity;
  readonly hardware = machineHardware;

  constructor(view: DiskView, options: SandboxOptions) {
    super(view);
    this.platform = view.platform;
    this.workingDirectory = options.workingDirectory;
    this.environment = options.environment;
  }

  lock(): () => void {
    return () => {};
  }

  /** CMake's file tools and `uname` are carried out here, since they need no program. */
  run(pipeline: Pipeline): PipelineResult {
    const { commands, workingDirectory, inputFile, outputFile, errorFile, merged } = pipeline;
    const printed = { stdout: '', stderr: '' };
    const print = (stream: Stream, text: string): void => {
      printed[merged || (outputFile && outputFile === errorFile) ? 'stdout' : stream] += text;
    };
    const isSimple = commands.length === 1 && inputFile === undefined && this.isDirectory(workingDirectory);
    const exit = isSimple ? this.imitate(commands[0], workingDirectory, print) : undefined;
    if (exit === undefined) {
      const reason = `it is the output of ${fileNameOf(commands.at(-1)![0])}, and analysis starts no programs`;
      throw new Undecided(reason, { settledByRunning: true });
    }
    for (const [stream, file] of [['stderr', errorFile] as const, ['stdout', outputFile] as const]) {
      if (file !== undefined) this.writeFile(file, printed[stream]);
      else if (printed[stream] !== '') pipeline.onOutput(stream, printed[stream]);
    }
    return { exits: [exit], timedOut: false };
  }

  transfer({ direction, url }: Transfer): never {
    const what = direction === 'download' ? 'downloading' : 'uploading to';
    const reason = `it comes from ${what} ${url.replace(/\/\/[^/]*@/, '//')}, and analysis opens no connections`;
    throw new Undecided(reason, { settledByRunning: direction === 'download' });
  }

  makeTemporaryDirectory(): never {
    throw new Undecided('it needs a temporary folder, and analysis changes no files');
  }

  now(): never {
    throw new Undecided('it depends on the time at which CMake runs');
  }

  randomBytes(): never {
    throw new Undecided('it is random');
  }

  availableMemory(): never {
    throw new Undecided('it depends on how much memory is free when CMake runs');
  }

  /** The exit code, or undefined if only the program itself could tell. */
  private imitate(command: readonly string[], directory: string, print: Pipeline['onOutput']): number | undefined {
    const [program, option, ...args] = command;
    if (program === this.cmake.installation.command && option === '-E') {
      return runOneOf(fileTools, args, { host: this, directory, print });
    }
    const answer = SYSTEM_UNAME.test(program) && this.platform !== 'win32' ? uname(command.slice(1)) : undefined;
    if (answer === undefined) return undefined;
    print('stdout', answer);
    return 0;
  }
}
