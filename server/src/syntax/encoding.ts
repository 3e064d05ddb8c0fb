/** Byte-order marks. */

const FOREIGN_MARKS: ReadonlyArray<readonly [mark: string, encoding: string]> = [
  ['\xff\xfe\0\0', 'UTF-32LE'],
  ['\0\0\xfe\xff', 'UTF-32BE'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
];

/** The length of the UTF-8 byte-order mark that begins a text, decoded or as bytes; 0 without one. */
export function byteOrderMarkLength(text: string): number {
  if (text.startsWith('\ufeff')) return 1;
  return text.startsWith('\xef\xbb\xbf') ? 3 : 0;
}

/** The encoding that the byte-order mark of a file names, when it is one that CMake refuses. */
export function foreignEncoding(bytes: string): string | undefined {
  // CMake gives up on a mark when the file ends in the middle of what could be the longer one.
  if (bytes.length === 3 && bytes.startsWith('\xff\xfe')) return undefined;
  return FOREIGN_MARKS.find(([mark]) => bytes.startsWith(mark))?.[1];
}
