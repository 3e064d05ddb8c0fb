/** Hands one `try_compile()` or `try_run()` to the installed CMake, and takes over what it did. */
import { PlainError } from '../../interpreter/errors';
import { type ExternalStep, performStep, recall } from '../../interpreter/external-step';
import type { Interpreter } from '../../interpreter/interpreter';
import type { ProblemKind } from '../../interpreter/messages';
import { isInside, joinPath } from '../../interpreter/paths';
import { BuildFolder, cacheEntryOf, putCacheEntry, readCacheFile } from '../../project/build-folder';
import { type CacheEntry, formatCacheFile } from '../../project/cache-file';
import { setCacheEntry } from '../language/variables';
import type { Check } from './check';
import { stepOf } from './check-step';
import { CHECK_MARK, checkProject } from './check-stub';

/** CMake reads these from the cache itself. */
const CACHE_INPUT = /^CMAKE_(?:GENERATOR\w*|MAKE_PROGRAM|PLATFORM_INFO_INITIALIZED|SUPPRESS_DEVELOPER_\w+)$/;
const OWN_PROBLEM =
  /^CMake (Error|Warning)( \(dev\))? at CMakeLists\.txt:\d+ \(\w+\):\n((?: .*\n|\n)*?(?: .*)?)\n(?:This .*\n\n|\n\n(?![ \n]))/m;
const ANSWERS = 'TryRunResults.cmake';

/** When cross compiling, the user supplies what the program would have given in these. */
function answerEntries(check: Check): string[] {
  if (check.command !== 'try_run') return [];
  return ['', '__TRYRUN_OUTPUT', '__TRYRUN_OUTPUT_STDOUT', '__TRYRUN_OUTPUT_STDERR'].map(
    (end) => check.results[0] + end,
  );
}

/** Lays the stub out as a configured build folder, so that CMake detects nothing again. */
function prepare(cmake: Interpreter, check: Check, stub: string, returned: readonly string[]): void {
  const { host, cache } = cmake;
  const platform = `${stub}/CMakeFiles/${cmake.installation.version}`;
  host.makeDirectory(platform);
  const { files } = cmake.state(BuildFolder);
  for (const name of files.keys()) {
    const path = files.get(name)!;
    if (host.kindOf(path)) host.copyFile(path, `${platform}/${name}`);
  }
  const answers = cmake.isOn('CMAKE_CROSSCOMPILING') ? answerEntries(check) : [];
  const names = cache.names().filter((name) => CACHE_INPUT.test(name) || answers.includes(name));
  host.writeFile(
    `${stub}/CMakeCache.txt`,
    formatCacheFile(
      names.map((name) => cacheEntryOf(cmake, name)),
      stub,
    ),
  );
  const inputs = [...check.inputs, ...answers.filter((name) => cmake.hasNormal(name))];
  host.writeFile(`${stub}/CMakeLists.txt`, checkProject(cmake, { ...check, inputs }, returned));
}

/** Undoes the layout of a message, in which a paragraph is indented by two and wrapped. */
function unwrap(body: string): string {
  const paragraphs = body.replace(/^ {2}/gm, '').split('\n\n');
  return paragraphs.map((text) => (text.startsWith(' ') ? text : text.replaceAll('\n', ' '))).join('\n');
}

/** Problems of the command become those of the project's call. The rest is printed as it is. */
function relay(cmake: Interpreter, output: string): void {
  const pieces = output.split(OWN_PROBLEM);
  for (let at = 0; at < pieces.length; at += 4) {
    const [text, severity, isDev, body] = pieces.slice(at, at + 4);
    if (text) cmake.observer.message({ type: 'output', stream: 'stderr', text });
    if (/^CMake Error/m.test(text)) cmake.hadError = true;
    if (severity) cmake.report(`${isDev ? 'dev-' : ''}${severity.toLowerCase()}` as ProblemKind, unwrap(body));
  }
}

/** What the installed CMake did with a check. */
interface CheckOutcome {
  /** The values of `returnedVariables`, in order. Null for one that is not set. */
  readonly values: ReadonlyArray<string | null>;
  readonly entries: readonly CacheEntry[];
  /** What it asks the user to fill in when cross compiling. */
  readonly answers?: string;
  readonly printed: string;
  readonly hasStopped: boolean;
}

function returnedVariables({ isCached, results, outputs }: Check): readonly string[] {
  return isCached ? outputs : [...results, ...outputs];
}

function perform(cmake: Interpreter, check: Check): CheckOutcome {
  const { host, installation } = cmake;
  const { binary } = cmake.topDirectory;
  const stub = joinPath(binary, `CMakeFiles/Check-${Math.random().toString(36).slice(2, 8)}`);
  const returned = returnedVariables(check);
  const read = (name: string | number): string | undefined =>
    host.kindOf(`${stub}/${name}`) && host.readFile(`${stub}/${name}`);
  try {
    prepare(cmake, check, stub, returned);
    let stderr = '';
    const { failure } = host.run({
      commands: [
        [installation.command, '-Wno-deprecated', `${cmake.isAtLeast('3.13') ? '-S' : '-H'}${stub}`, `-B${stub}`],
      ],
      workingDirectory: host.workingDirectory,
      environment: () => cmake.environment.all(),
      onOutput: (stream, text) => (stderr += stream === 'stderr' ? text : ''),
    });
    const [, during, after] = stderr
      .replaceAll('\r\n', '\n')
      .split(new RegExp(`(?:CMake Error.*\\n  )?${CHECK_MARK}\\n`));
    if (during === undefined)
      throw new PlainError(`${check.command} could not be run by CMake:\n${failure ?? stderr}`, true);
    const cache = readCacheFile(host, stub)?.entries;
    return {
      values: returned.map((_, index) => read(index) ?? null),
      entries: [...new Set([...check.results, ...answerEntries(check)])].flatMap((name) => {
        const entry = cache?.get(name);
        return entry?.value === undefined ? [] : [{ ...entry, help: entry.help.replaceAll(stub, binary) }];
      }),
      answers: read(ANSWERS),
      printed: during.replaceAll(`${stub}/${ANSWERS}`, joinPath(binary, ANSWERS)),
      hasStopped: after === undefined,
    };
  } finally {
    host.remove(stub, true);
  }
}

function takeOver(cmake: Interpreter, check: Check, outcome: CheckOutcome): void {
  const { values, entries, answers, printed, hasStopped } = outcome;
  returnedVariables(check).forEach((name, index) => {
    if (values[index] !== null) cmake.set(name, values[index]);
  });
  for (const entry of entries) {
    setCacheEntry(cmake, entry.name, entry.value!, entry.type, entry.help, true);
    putCacheEntry(cmake, entry);
  }
  if (answers !== undefined) cmake.host.appendFile(joinPath(cmake.topDirectory.binary, ANSWERS), answers);
  relay(cmake, printed);
  if (hasStopped) cmake.fail(true);
}

function stepFor(cmake: Interpreter, check: Check): ExternalStep {
  const answers = (): string[] => (cmake.isOn('CMAKE_CROSSCOMPILING') ? answerEntries(check) : []);
  return stepOf(cmake, check, () => answers().map((name) => `${name}=${cmake.get(name)}`));
}

export function runCheck(cmake: Interpreter, check: Check): void {
  if (cmake.installation.bundled) {
    const text = `${check.command} needs an installed CMake, and none is in use.  Put cmake on the PATH, or name it in CMAKE_LENS_CMAKE or the setting cmakeLens.cmakePath.`;
    throw new PlainError(text, true);
  }
  const outcome = performStep(cmake, stepFor(cmake, check), () => perform(cmake, check));
  takeOver(cmake, check, outcome);
}

/** In analysis, takes over what the same check did in a run. Returns whether there was such a run. */
export function recallCheck(cmake: Interpreter, check: Check): boolean {
  const outcome = recall<CheckOutcome>(cmake, stepFor(cmake, check));
  if (!outcome) return false;
  takeOver(cmake, check, outcome);
  // CMake's modules only search a build log for warnings. A project may show it, and the next one will be different.
  if (isInside(cmake.call!.file.path, cmake.installation.root)) return true;
  for (const name of check.logs) {
    cmake.set(name, cmake.analyst!.unknown('it is a build log, which names other temporary files each time'));
  }
  return true;
}
