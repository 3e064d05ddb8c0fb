/** The options that `check` and `explain` share, and the analysis that they set up. */
import { existsSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import type { Evaluation } from '../../analysis/evaluation';
import { fromBytes } from '../../interpreter/bytes';
import { Engine } from '../../engine';
import { localMachine } from '../../engine/machine';
import { workspaceAround } from '../../host/workspace-around';
import { type PlatformName, PLATFORMS } from '../../platforms';
import { readSettings, type Settings } from '../../settings';
import { parseDefinition, UsageError } from '../../project/command-line/options';
import { runFirst } from './run-first';

const COMMON = {
  'build-dir': { type: 'string', short: 'B' },
  preset: { type: 'string' },
  platform: { type: 'string' },
  define: { type: 'string', short: 'D', multiple: true },
  env: { type: 'string', multiple: true },
  cmake: { type: 'string' },
  trust: { type: 'boolean' },
  run: { type: 'boolean' },
  format: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export const COMMON_HELP = `  --format <text|json>         The default is text. --json is short for --format json.
  -B, --build-dir <folder>     Read the cache of this build folder. The default is one found nearby.
  --preset <name>              Use a configure preset.
  --platform <name>            host (the default), or evaluate as on a linux, windows or macos machine.
  -D <name>[:<type>]=<value>   Define a cache entry.
  --env <name>=<value>         Set an environment variable, whatever a preset says of it.
  --cmake <path>               The CMake whose modules and version are used, or "none" for the bundled ones.
  --trust                      Let a compiler, toolchain file or CMake that the project names be probed.
  --run                        First run the project in a scratch folder, so that the results of its programs, compiler
                               checks and downloads are known. This executes its code, and implies --trust.
`;

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Own extends Options> = ReturnType<
  typeof parseArgs<{ options: typeof COMMON & Own; allowPositionals: true }>
>;
export type CommonValues = Parsed<typeof COMMON>['values'];

export function readArguments<Own extends Options>(args: string[], own: Own): Parsed<Own> {
  return withUsageErrors(() => parseArgs({ args, options: { ...COMMON, ...own }, allowPositionals: true }));
}

/** Turns what `parseArgs` throws into a `UsageError`. */
export function withUsageErrors<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    // Node goes on to explain `--`, which is rarely the matter.
    throw new UsageError((error as Error).message.split(/(?<=\.) To specify/)[0]);
  }
}

export function oneOf<Choice extends string>(option: string, value: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new UsageError(`${option} must be one of ${choices.join(', ')}, not "${value}".`);
}

export function wantsJson({ format = 'text', json }: CommonValues): boolean {
  return oneOf('--format', format, ['text', 'json']) === 'json' || json === true;
}

export function platformIn({ platform = 'host', 'build-dir': build, run }: CommonValues): PlatformName {
  const name = oneOf('--platform', platform, PLATFORMS);
  if (name !== 'host' && run)
    throw new UsageError(`A run happens on this machine, so --run does not go with --platform ${name}.`);
  if (name === 'host' || !build) return name;
  throw new UsageError(`A build folder describes this machine, so -B does not go with --platform ${name}.`);
}

export function existing(given: string): string {
  if (!existsSync(given)) throw new UsageError(`"${given}" does not exist.`);
  return path.resolve(given);
}

export function isFolder(given: string): boolean {
  return statSync(given).isDirectory();
}

function parseVariable(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new UsageError(`--env takes <name>=<value>, not "${text}".`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** An engine whose workspace holds the files and folders. */
export function startEngine(given: readonly string[], values: CommonValues, severity = {}): Engine {
  const { 'build-dir': build, cmake = '', preset, define = [], env = [], trust } = values;
  const definitions = define.map(parseDefinition).map(({ name, type, value }) => [`${name}:${type}`, value]);
  const settings: Settings = readSettings({
    buildDirectory: build && path.resolve(build),
    cmakePath: /[\\/]/.test(cmake) ? existing(cmake) : cmake,
    preset,
    platform: platformIn(values),
    definitions: Object.fromEntries(definitions),
    environment: Object.fromEntries(env.map(parseVariable)),
    fromCommandLine: true,
    diagnostics: { severity },
    trusted: trust || values.run,
  });
  const [folders, files] = [given.filter(isFolder), given.filter((each) => !isFolder(each))];
  const engine = new Engine(localMachine(__dirname));
  // A script that merely lies in one of these has nothing to do with all the other files below it.
  const isShared = (folder: string): boolean => [homedir(), tmpdir(), path.parse(folder).root].includes(folder);
  const around = files.map((file) => path.dirname(file)).filter((folder) => !isShared(folder));
  const tops = [...new Set([...folders, ...around].map(workspaceAround))];
  engine.configure(
    tops.map((folder) => ({ uri: pathToFileURL(folder).href, settings })),
    settings,
  );
  if (values.run) runFirst(engine, given);
  return engine;
}

/** Answers for another configuration than the one that was asked for would mislead. */
export function requireConfiguration(
  { configuration }: Evaluation,
  { preset, 'build-dir': build }: CommonValues,
): void {
  if (configuration.kind !== 'project') return;
  const project = fromBytes(configuration.root);
  if (preset && configuration.presetRefusal) throw new UsageError(configuration.presetRefusal);
  if (preset && !configuration.preset) throw new UsageError(`${project} has no usable configure preset "${preset}".`);
  if (build && configuration.buildDirectorySource !== 'setting')
    throw new UsageError(`"${build}" is not a build folder of ${project}.`);
}

/** From the working directory if it lies below that. */
export function shownPath(uri: string): string {
  const file = fileURLToPath(uri);
  const relative = path.relative(process.cwd(), file);
  return relative.startsWith('..') ? file : relative;
}
