/** Learns about compilers by having the installed CMake configure a stub project, once for each request. */
import fs = require('node:fs');
import path from 'node:path';
import { fromBytes, toBytes } from '../interpreter/bytes';
import type { Installation } from '../interpreter/interpreter';
import { toForwardSlashes } from '../interpreter/paths';
import type { NoFacts, ProbeRequest, Toolchain, ToolchainFacts } from '../project/toolchain';
import {
  defaultStorageDirectory,
  inheritedVariable,
  readRecord,
  stampOf,
  writeAtomically,
} from './installation-storage';
import { load, orUndefined } from './system-calls';
import { factsOf, firstError, parseDump, stubProject } from './toolchain-stub';
import { untrustedRequest } from './untrusted-probe';

export interface ToolchainOptions {
  readonly installation: Installation;
  /** A native path. */
  readonly storageDirectory?: string;
  /** Whether programs and files that the workspace names may be run. */
  readonly trusted: boolean;
  /** Told of a file that kept a probe from running, and that it could use once the file is saved. */
  awaitSaving?(file: string): void;
}

interface Outcome {
  readonly result: Omit<ToolchainFacts, 'folder'> | NoFacts;
  /** The result holds while these files are as they were. */
  readonly stamps: Readonly<Record<string, string | undefined>>;
  readonly time: number;
}

interface ListFileInput {
  readonly path: string;
  readonly isExternal?: boolean;
  readonly isCMake?: boolean;
}

const FAILURE_LIFETIME_MS = 60_000;
const TIMEOUT_MS = 120_000;
const FILE_API = '.cmake/api/v1';
/** The request says what these would, or they would add programs that the facts do not depend on. */
const IGNORED_ENVIRONMENT =
  /^CMAKE_(?:GENERATOR\w*|TOOLCHAIN_FILE|\w+_LAUNCHER|BUILD_TYPE|CONFIGURATION_TYPES)$|^CLICOLOR/;

export class InstalledToolchain implements Toolchain {
  constructor(private readonly options: ToolchainOptions) {}

  probe(wanted: ProbeRequest): ToolchainFacts | NoFacts {
    const { installation, trusted, storageDirectory } = this.options;
    const request = trusted ? withAddedEnvironment(wanted) : untrustedRequest(wanted);
    if ('reason' in request) return request;
    const unsaved = unsavedFile(request);
    if (unsaved !== undefined) {
      this.options.awaitSaving?.(unsaved);
      return { reason: `the compiler depends on ${unsaved}, which is not saved` };
    }
    const stub = stubProject(request);
    const texts = request.steps.map(({ files }) => files);
    const identity = JSON.stringify([installation.command, installation.version, request.generator, stub, texts]);
    const key = load.crypto().createHash('sha256').update(identity).digest('hex').slice(0, 24);
    try {
      const folder = path.join(storageDirectory ?? defaultStorageDirectory(), 'toolchains', key);
      const file = path.join(folder, 'outcome.json');
      let outcome = readRecord<Outcome>(file);
      if (!outcome || !isCurrent(outcome)) {
        outcome = this.configure(request, stub, folder);
        writeAtomically(file, JSON.stringify(outcome));
      }
      return 'reason' in outcome.result
        ? outcome.result
        : { ...outcome.result, folder: toForwardSlashes(toBytes(folder)) };
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      return { reason: `the compiler could not be detected: ${toBytes(message)}` };
    }
  }

  /** Works in a folder of its own, so that other processes may do the same meanwhile. */
  private configure(request: ProbeRequest, stub: string, folder: string): Outcome {
    const { command, version } = this.options.installation;
    fs.mkdirSync(folder, { recursive: true });
    const scratch = fs.mkdtempSync(`${folder}-`);
    const build = path.join(scratch, 'build');
    const read = (name: string): string => fs.readFileSync(path.join(build, name), 'latin1');
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !IGNORED_ENVIRONMENT.test(name)));
    const args = ['-Wno-dev', '-Wno-deprecated', '-G', request.generator, scratch];
    const options = { cwd: build, env, encoding: 'latin1', timeout: TIMEOUT_MS, windowsHide: true } as const;
    const run = () =>
      load.processes().spawnSync(fromBytes(command), args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    const toolchainFile = request.steps[0].settings.find(({ name }) => name === 'CMAKE_TOOLCHAIN_FILE')?.value;
    const stamps = stampsOf([command, toolchainFile]);
    try {
      fs.mkdirSync(path.join(build, FILE_API, 'query'), { recursive: true });
      fs.writeFileSync(path.join(build, FILE_API, 'query/cmakeFiles-v1'), '');
      fs.writeFileSync(path.join(scratch, 'CMakeLists.txt'), stub, 'latin1');
      const { status, stdout, stderr, error } = run();
      if (status !== 0) {
        const reason = `CMake could not detect the compiler: ${error ? toBytes(error.message) : firstError(stderr)}`;
        return { result: { reason }, stamps, time: Date.now() };
      }
      const [before, after] = ['before', 'after'].map((name) => parseDump(read(name)));
      const cache = read('CMakeCache.txt');
      const platform = `CMakeFiles/${version}`;
      const files = fs.readdirSync(path.join(build, platform)).filter((name) => name.endsWith('Compiler.cmake'));
      for (const name of files)
        writeAtomically(path.join(folder, name), Buffer.from(read(`${platform}/${name}`), 'latin1'));
      run();
      const result = factsOf(request, { stdout, stderr, cache, before, after, again: parseDump(read('after')) });
      const compilers = request.steps.flatMap(({ languages }) =>
        languages.map((name) => after.get(`CMAKE_${name}_COMPILER`)),
      );
      const kept = files.map((name) => toBytes(path.join(folder, name)));
      return {
        result,
        stamps: { ...stampsOf([...compilers, ...kept, ...includedFiles(build)]), ...stamps },
        time: Date.now(),
      };
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}

/** A file that the evaluation saw with another text than the probe would. An editor may recode what is not ASCII. */
function unsavedFile({ steps }: ProbeRequest): string | undefined {
  const plain = (text: string): string => text.replace(/[\r\x80-\xff]/g, '');
  const isSaved = ([file, text]: [string, string]): boolean =>
    plain(orUndefined(() => fs.readFileSync(fromBytes(file), 'latin1')) ?? '') === plain(text);
  return steps.flatMap(({ files = {} }) => Object.entries(files)).find((entry) => !isSaved(entry))?.[0];
}

/** Passes on what a preset, a setting or the project changed of the environment that a probe inherits from us. */
function withAddedEnvironment(request: ProbeRequest): ProbeRequest {
  const steps = request.steps.map((step) => {
    const added = Object.entries(step.otherEnvironment ?? {}).filter(
      ([name, value]) => !IGNORED_ENVIRONMENT.test(name) && value !== toBytes(inheritedVariable(name) ?? ''),
    );
    return { ...step, environment: { ...Object.fromEntries(added), ...step.environment } };
  });
  return { ...request, steps };
}

/** The list files that the stub read, apart from its own and CMake's. CMake names them since 3.14, if it was asked. */
function includedFiles(build: string): string[] {
  const folder = path.join(build, FILE_API, 'reply');
  const name = orUndefined(() => fs.readdirSync(folder))?.find((entry) => entry.startsWith('cmakeFiles-'));
  const reply = name ? readRecord<{ inputs: ListFileInput[] }>(path.join(folder, name)) : undefined;
  return (reply?.inputs ?? [])
    .filter((input) => input.isExternal && !input.isCMake)
    .map((input) => toBytes(input.path));
}

function stampsOf(files: ReadonlyArray<string | undefined>): Outcome['stamps'] {
  return Object.fromEntries(files.flatMap((file) => (file ? [[fromBytes(file), stampOf(fromBytes(file)) ?? '']] : [])));
}

function isCurrent({ result, stamps, time }: Outcome): boolean {
  if (!result || !stamps || ('reason' in result && Math.abs(Date.now() - time) > FAILURE_LIFETIME_MS)) return false;
  return Object.entries(stamps).every(([file, stamp]) => (stampOf(file) ?? '') === stamp);
}
