/** Between URIs and the paths that the interpreter uses. */
import { URI } from 'vscode-uri';
import { fromBytes, toBytes } from '../interpreter/bytes';
import { collapsePath, joinPath, toForwardSlashes } from '../interpreter/paths';

/** Some editors put a network path's server after an empty authority, which `URI.parse` refuses. */
function parse(uri: string): URI {
  return URI.parse(uri.replace(/^file:\/{4,}/i, 'file://'));
}

/** In bytes, with an upper-case drive letter as CMake writes it. Undefined if the URI names no file. */
export function pathOfUri(uri: string): string | undefined {
  const { scheme, authority, path } = parse(uri);
  if (scheme !== 'file') return undefined;
  const server = authority.toLowerCase();
  const isLocal = server === '' || server === 'localhost';
  const local = path.replace(/^\/([a-z]):[/\\]?/i, (_, drive: string) => `${drive.toUpperCase()}:/`);
  return collapsePath(toForwardSlashes(toBytes(isLocal ? local : `//${server}${path}`)), '/');
}

/**
 * What stands for a URI in a map or a comparison. Editors encode one file's URI in different ways, such as `+` and
 * `%2B`, or `c%3A` and `C:`, so its text will not do.
 */
export function uriKey(uri: string): string {
  return pathOfUri(uri) ?? URI.parse(uri).toString();
}

export function uriOfPath(path: string): string {
  return URI.file(fromBytes(path)).toString();
}

/** Where a document that is no file is taken to be, so that it can be evaluated as a script. */
export function standInPath(uri: string, folder: string): string {
  const { scheme, path } = URI.parse(uri);
  return joinPath(folder, toBytes(`${scheme}-${path.replace(/[/\\:]/g, '-')}`));
}
