/** The files and folders that a program may read or write, as far as its command line shows them. */
import type { Pipeline } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { pathStyle } from '../../interpreter/path-style';
import { collapsePath, directoryOf, fileNameOf, isInside, joinPath } from '../../interpreter/paths';
import { isPkgConfig, pkgConfigPaths } from '../../interpreter/pkg-config-paths';
import { foldersOfContent, isInFetchContent } from './fetched-content';
import { effectsOf, pathIn } from './program-effects';

/** A program that is given a folder may build what these describe. */
const BUILD_FILES = ['CMakeLists.txt', 'Makefile'];
const SHORTEST_OVERLONG_PATH = 1024;

/** The paths that the texts hold, also inside a line of shell code or an option such as `-Idir`. */
export function pathsNamedIn({ host }: Interpreter, texts: readonly string[], folder: string): string[] {
  const words = new Set(texts.flatMap((text) => [text, ...text.split(/[\s"'<>|&;(),]+/)]));
  return [...words].flatMap((word) => {
    if (word === '' || word.length >= SHORTEST_OVERLONG_PATH || /[\0\n]/.test(word)) return [];
    const local = word.replace(/^file:\/\/(?:\/(?=[A-Za-z]:))?/, '');
    const written = pathIn(local);
    const path = collapsePath(written ?? local, folder);
    if (local.includes('://') || /^\/(?:dev|proc|sys)\//.test(path)) return [];
    return host.kindOf(path) || (written !== undefined && !/[\s"']/.test(written)) ? [path] : [];
  });
}

/** The file that the system would start. */
function programFile({ host }: Interpreter, program: string, pipeline: Pipeline): string | undefined {
  if (/[/\\]/.test(program)) return collapsePath(program, pipeline.workingDirectory);
  const { isWindows } = pathStyle(host);
  const path = [...pipeline.environment()].find(([name]) => (isWindows ? name.toUpperCase() : name) === 'PATH')?.[1];
  return (path ?? '')
    .split(isWindows ? ';' : ':')
    .flatMap((folder) =>
      (isWindows ? ['', '.exe'] : ['']).map((end) => collapsePath(`${folder || '.'}/${program}${end}`, '/')),
    )
    .find((file) => host.kindOf(file) === 'file');
}

/** What changes with a commit, a checkout or a new tag. The index is left out, since `git status` rewrites it. */
function repositoryState({ host }: Interpreter, start: string): string[] {
  let top = start;
  while (!host.kindOf(joinPath(top, '.git'))) {
    if (directoryOf(top) === top || directoryOf(top) === '') return [joinPath(start, '.git')];
    top = directoryOf(top);
  }
  const own = joinPath(top, '.git');
  // A submodule or a work tree has a file there, which names the folder.
  const named = host.kindOf(own) === 'file' ? /^gitdir: (.*\S)/.exec(host.readFile(own))?.[1] : undefined;
  const folder = named === undefined ? own : collapsePath(named, top);
  return ['HEAD', 'logs/HEAD', 'packed-refs', 'refs/tags'].map((name) => joinPath(folder, name));
}

export function pathsReadBy(cmake: Interpreter, pipeline: Pipeline): string[] {
  const { host, topDirectory } = cmake;
  const { commands, workingDirectory, inputFile } = pipeline;
  const named = pathsNamedIn(
    cmake,
    commands.flatMap((command) => command.slice(1)),
    workingDirectory,
  );
  const folders = [workingDirectory, ...named].filter((path) => host.isDirectory(path));
  const paths = [
    ...named,
    ...commands.flatMap(([program]) => programFile(cmake, program, pipeline) ?? []),
    // The project's own CMakeLists.txt is edited all the time, and hardly any program reads it.
    ...folders
      .filter((folder) => folder !== topDirectory.source && isInside(folder, topDirectory.binary))
      .flatMap((folder) => BUILD_FILES.map((name) => joinPath(folder, name)))
      .filter((file) => fileNameOf(file) !== 'Makefile' || !host.kindOf(`${directoryOf(file)}/CMakeCache.txt`))
      .filter((file) => host.kindOf(file)),
    ...(inputFile === undefined ? [] : [inputFile]),
  ];
  if (commands.flat().some((word) => /(?:^|[\s/])git(?:\.exe)?(?:$|\s)/.test(word))) {
    // A repository in the build folder is a download, whose files analysis does not have.
    const outside = folders.filter((folder) => cmake.mode === 'script' || !isInside(folder, topDirectory.binary));
    paths.push(...outside.flatMap((folder) => repositoryState(cmake, folder)));
  }
  for (const [program] of commands) {
    if (isPkgConfig(program)) paths.push(...pkgConfigPaths(host, program, pipeline.environment()));
  }
  return paths;
}

/** Each folder is gone through before and after the program, so one that only seems to answer a question gets few. */
export function pathsWrittenBy(cmake: Interpreter, pipeline: Pipeline, isQuery: boolean): string[] {
  const { commands, workingDirectory, outputFile, errorFile } = pipeline;
  const { binary } = cmake.topDirectory;
  const files = [outputFile, errorFile].filter((file) => file !== undefined);
  // The other downloads in the build folder may be large.
  if (isInFetchContent(cmake)) return [workingDirectory, ...foldersOfContent(cmake)];
  const writers = commands.map((command) => effectsOf(command, isQuery)).filter(({ writes }) => writes);
  if (writers.length > 0) {
    const operands = writers.flatMap((effects) => effects.operands);
    return [...files, binary, workingDirectory, ...pathsNamedIn(cmake, operands, workingDirectory)];
  }
  const worksInBuild = cmake.mode === 'project' && isInside(workingDirectory, binary);
  return worksInBuild && commands.some((command) => effectsOf(command, false).writes)
    ? [...files, workingDirectory]
    : files;
}
