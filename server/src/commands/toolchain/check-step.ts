/** A compiler check as an external step: all that its outcome depends on. */
import type { ExternalStep } from '../../interpreter/external-step';
import { attempt } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, directoryOf, isInside, joinPath } from '../../interpreter/paths';
import { enabledLanguages } from '../../project/languages';
import { pathsNamedIn } from '../files/program-paths';
import type { Check } from './check';
import { checkInputs } from './check-stub';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*[<"]([^>"\n]+)[>"]/gm;
const MOST_HEADERS = 500;
const LARGEST_SOURCE = 1 << 20;

/** Where the project's own headers are, or would be, that the sources include. Those of the system are not followed. */
function includedHeaders(cmake: Interpreter, named: readonly string[], texts: readonly string[]): string[] {
  const { host, topDirectory } = cmake;
  const own = named.filter((path) => isInside(path, topDirectory.source) || isInside(path, topDirectory.binary));
  const folders = own.filter((path) => host.isDirectory(path));
  const files = new Set(own.filter((path) => !folders.includes(path)));
  const follow = (text: string, searched: readonly string[]): void => {
    for (const [, name] of text.matchAll(INCLUDE)) for (const folder of searched) files.add(collapsePath(name, folder));
  };
  for (const text of texts) follow(text, folders);
  for (const file of files) {
    if (files.size > MOST_HEADERS) break;
    const isSource = host.kindOf(file) === 'file' && host.sizeOf(file) <= LARGEST_SOURCE;
    const text = isSource && attempt(() => host.readFile(file));
    if (typeof text === 'string') follow(text, [directoryOf(file), ...folders]);
  }
  return [...files];
}

/** The files of a whole project that is built, down to a few levels. */
function filesBelow({ host }: Interpreter, top: string): string[] {
  const paths = [top];
  for (const path of paths) {
    if (paths.length > MOST_HEADERS) break;
    if (host.isDirectory(path)) paths.push(...host.readDirectory(path).map((name) => joinPath(path, name)));
  }
  return paths.filter((path) => !host.isDirectory(path));
}

function pathsReadBy(cmake: Interpreter, check: Check): string[] {
  const { host, directory } = cmake;
  const texts = [...check.args, ...check.inputs.map((name) => cmake.get(name) ?? '')];
  const languages = enabledLanguages(cmake);
  const flags = languages.map((name) => cmake.get(`CMAKE_${name}_FLAGS`) ?? '');
  const compilers = languages.flatMap((name) => cmake.get(`CMAKE_${name}_COMPILER`) || []);
  // The text of a source is searched for includes, and not for paths.
  const words = [...check.args.filter((text) => !text.includes('\n')), ...flags];
  const named = pathsNamedIn(cmake, words, directory.source).filter(
    (path) => host.kindOf(path) && path !== check.copiedFile,
  );
  return [
    ...compilers,
    ...named.filter((path) => !host.isDirectory(path)),
    ...includedHeaders(cmake, named, texts),
    ...(check.projectSource ? filesBelow(cmake, collapsePath(check.projectSource, directory.source)) : []),
  ];
}

/** The files and folders that its arguments name for it, or its test program, to write. */
function pathsWrittenBy({ host }: Interpreter, check: Check, named: readonly string[]): string[] {
  const paths = [check.copiedFile, check.projectFolder, check.workingDirectory, ...named];
  return paths.flatMap((path) => (path === undefined ? [] : [collapsePath(path, host.workingDirectory)]));
}

export function stepOf(cmake: Interpreter, check: Check, cacheInputs: () => readonly string[]): ExternalStep {
  return {
    kind: 'compiler check',
    inputs: () => [...checkInputs(cmake, check), ...cacheInputs()].map((text) => cmake.known(text)!),
    environment: () => cmake.environment.all(),
    reads: () => pathsReadBy(cmake, check),
    writes: () => pathsWrittenBy(cmake, check, pathsNamedIn(cmake, check.programArguments, cmake.directory.binary)),
  };
}
