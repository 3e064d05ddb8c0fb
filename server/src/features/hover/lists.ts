/** Paths, long lists and lists of possible values in a hover. */
import type { Evaluation } from '../../analysis/evaluation';
import type { Alternative } from '../../analysis/moment';
import type { FeatureContext } from '../context';
import { code, link } from '../markdown';
import { conditionText, readable } from '../wording';
import { inline } from './origins';

const LONGEST_PATH = 300;
const SHOWN_ALTERNATIVES = 5;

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

/** Each value with the conditions that lead to it. One that only tests the variable `name` itself would say nothing. */
export function eitherOf(evaluation: Evaluation, alternatives: readonly Alternative[], name?: string): string {
  const values = alternatives.slice(0, SHOWN_ALTERNATIVES).map((alternative) => {
    const when = alternative.when
      .map((label) => conditionText(evaluation, label))
      .filter((text) => text.replace(/^NOT /, '') !== name)
      .map((text) => code(text, 80));
    return inline(alternative) + (when.length > 0 ? ` if ${when.join(' and ')}` : '');
  });
  return [...values, ...(alternatives.length > values.length ? ['something else'] : [])].join(', or ');
}
