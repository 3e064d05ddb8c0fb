/** Paths and long lists in a hover. */
import type { FeatureContext } from '../context';
import { code, link } from '../markdown';
import { readable } from '../wording';

const LONGEST_PATH = 300;

/** Bytes, as code. */
export function asCode(raw: string): string {
  return code(readable(raw), LONGEST_PATH);
}

/** A link that opens a text file, if it exists. */
export function fileLink({ files }: FeatureContext, path: string): string {
  return files.kindOf(path) === 'file' ? link(asCode(path), files.uriOf(path)) : asCode(path);
}

/** The texts on one line, without repetitions. */
export function inLine(texts: readonly string[], most: number): string {
  const distinct = [...new Set(texts)];
  return distinct.slice(0, most).join(', ') + (distinct.length > most ? ` and ${distinct.length - most} more` : '');
}

/** A Markdown list under a heading. Empty without rows. */
export function bulletList(heading: string, rows: readonly string[], most: number): string {
  const distinct = [...new Set(rows)];
  const more = distinct.length > most ? [`… and ${distinct.length - most} more`] : [];
  return rows.length === 0
    ? ''
    : [heading, ...[...distinct.slice(0, most), ...more].map((row) => `- ${row}`)].join('\n');
}
