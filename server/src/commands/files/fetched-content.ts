/**
 * Recognises content that FetchContent has already fetched into the build folder. Analysis takes the steps that would
 * fetch it again to succeed and to change nothing. They would differ only for a Git branch that has moved.
 */
import type { SavedVersion } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { directoryOf, fileNameOf, isInside, joinPath } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';

/** Whether the running command is written in the FetchContent module. */
export function isInFetchContent({ call, installation }: Interpreter): boolean {
  const path = call?.file.path ?? '';
  return path.endsWith('/FetchContent.cmake') && isInside(path, installation.root);
}

/** While FetchContent runs a sub-build, the source folder and then the build folder of the content. */
export function foldersOfContent(cmake: Interpreter): string[] {
  return ['ARG_SOURCE_DIR', 'ARG_BINARY_DIR'].flatMap((name) => cmake.get(name) || []);
}

/** What a sub-build's project fetches. The lines before it hold the version of Git, which analysis may not know. */
function declarationIn(project: string): string | undefined {
  return /^ExternalProject_Add\([^]*/m.exec(project)?.[0].replaceAll('\r', '');
}

/** What the build folder has of the content that a sub-build in `folder` is about to fetch. */
function stateOfSubBuild(cmake: Interpreter, folder: string | undefined): 'fetched' | 'other content' | undefined {
  const { host } = cmake;
  if (!folder || hasUnknown(folder) || !isInFetchContent(cmake)) return undefined;
  const project = host.savedVersionOf?.(joinPath(folder, 'CMakeLists.txt'));
  const wanted = project && declarationIn(project.current);
  if (!project || wanted === undefined || hasUnknown(wanted)) return undefined;
  if (wanted !== declarationIn(project.saved)) return 'other content';
  const name = /^ExternalProject_Add\((\S+)/.exec(wanted)?.[1];
  // A generator with several configurations has a folder for each.
  const isComplete = ['CMakeFiles', 'CMakeFiles/Debug'].some(
    (stamps) => (host.savedVersionOf!(`${folder}/${stamps}/${name}-complete`)?.time ?? -1) >= project.time,
  );
  return isComplete ? 'fetched' : undefined;
}

/** Takes the place of an `execute_process()` that configures or builds a finished sub-build. Returns whether it did. */
export function skipFinishedSubBuild(
  cmake: Interpreter,
  options: Partial<Record<'WORKING_DIRECTORY' | 'RESULT_VARIABLE' | 'OUTPUT_VARIABLE', string>>,
): boolean {
  const { WORKING_DIRECTORY, RESULT_VARIABLE, OUTPUT_VARIABLE } = options;
  if (stateOfSubBuild(cmake, WORKING_DIRECTORY) !== 'fetched') return false;
  if (RESULT_VARIABLE) cmake.set(RESULT_VARIABLE, '0');
  if (OUTPUT_VARIABLE) cmake.set(OUTPUT_VARIABLE, cmake.analyst!.unknown('it is the log of a download'));
  return true;
}

/** For a sub-build that analysis could not run: what an earlier declaration fetched says nothing of this one. */
export function doubtOtherContent(cmake: Interpreter, folder: string | undefined, unknown: string): void {
  if (stateOfSubBuild(cmake, folder) !== 'other content') return;
  const [sources] = foldersOfContent(cmake);
  for (const name of sources ? cmake.host.readDirectory(sources) : []) {
    cmake.host.mayHaveChanged?.(joinPath(sources, name), unknown, 'existence');
  }
}

/** The options that depend on the version of Git are unknown, and may stand for anything within their line. */
function agreesWithSaved({ current, saved }: SavedVersion): boolean {
  const [wanted, present] = [current, saved].map((text) => text.split(/\r?\n/));
  const pattern = (line: string): string => line.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/[^\0-\xff]+/g, '.*');
  const agrees = (line: string, at: number): boolean =>
    hasUnknown(line) ? new RegExp(`^${pattern(line)}$`).test(present[at]) : line === present[at];
  return wanted.length === present.length && wanted.every(agrees);
}

/** Whether the script is a step of a population without a sub-build (policy CMP0168) that has already been done. */
export function isFinishedFetchStep(cmake: Interpreter, script: string): boolean {
  const { host } = cmake;
  if (!host.savedVersionOf || !isInFetchContent(cmake)) return false;
  const scripts = directoryOf(script);
  if (!/^(?:download|update|patch)\.cmake$/.test(fileNameOf(script))) return false;
  const stamps = scripts.replace(/\/fc-tmp\/(?=[^/]+$)/, '/fc-stamp/').replace(/-tmp$/, '-stamp');
  const finished = host.savedVersionOf(joinPath(stamps, 'patch.stamp'))?.time;
  if (finished === undefined) return false;
  // The module has just written down what it wants in these folders.
  return [scripts, stamps].every((folder) =>
    host
      .readDirectory(folder)
      .filter((name) => /\.(?:cmake|txt)$/.test(name) && !name.endsWith('-lastrun.txt'))
      .map((name) => host.savedVersionOf!(joinPath(folder, name)))
      .every((file) => file && file.time <= finished && agreesWithSaved(file)),
  );
}
