/** Writes the diagnostics of `check`. Lines and columns count from 1. */
import type { Diagnostic, Location } from 'vscode-languageserver-types';
import { SEVERITIES } from '../../features/diagnostics';
import { count } from '../../features/wording';
import type { Engine } from '../../engine';
import { shownPath } from './options';
import { jsonText, placeOf, printable } from './text';

export interface Entry {
  readonly uri: string;
  readonly diagnostic: Diagnostic;
  /** With `--all-presets`, those that have the problem. */
  readonly presets?: readonly string[];
}

const STYLES = { error: '1;31', warning: '1;33', information: '1;36', hint: '1;36', place: '1', margin: '2' };
type Level = keyof typeof SEVERITIES;
type Paint = (style: keyof typeof STYLES, text: string) => string;

const LEVELS = Object.keys(SEVERITIES) as Level[];
const WIDEST_EXCERPT = 160;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

function levelOf({ severity }: Diagnostic): Level {
  return LEVELS.find((level) => SEVERITIES[level] === severity)!;
}

function jsonPlace({ uri, range: { start, end } }: Location): object {
  return {
    file: shownPath(uri),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

export function asJson(entries: readonly Entry[]): string {
  return jsonText(
    entries.map(({ uri, diagnostic, presets }) => ({
      ...jsonPlace({ uri, range: diagnostic.range }),
      severity: levelOf(diagnostic),
      code: diagnostic.code ?? null,
      message: diagnostic.message,
      presets,
      related: (diagnostic.relatedInformation ?? []).map(({ location, message }) => ({
        ...jsonPlace(location),
        message,
      })),
    })),
  );
}

/** In a terminal's columns. */
function widthOf(text: string): number {
  return Array.from(text.replace(WIDE, '  ').replace(/\p{Mark}/gu, '')).length;
}

/** The first line of the range, with the range marked below it. */
function excerpt(engine: Engine, { uri, diagnostic }: Entry, paint: Paint): string[] {
  const document = engine.files.document(engine.pathOf(uri));
  if (!document) return [];
  const { start, end } = diagnostic.range;
  const from = Math.max(0, start.character - WIDEST_EXCERPT / 2);
  const piece = (first: number, last: number): string => {
    const [a, b] = [first, last].map((character) => document.offsetAt({ line: start.line, character }));
    return printable(document.tree.text.slice(a, b).replaceAll('\t', '    ').replace('\ufeff', ''));
  };
  const until = from + WIDEST_EXCERPT;
  const marked = piece(start.character, end.line === start.line ? Math.min(end.character, until) : until);
  const marks =
    ' '.repeat(widthOf(piece(from, start.character))) + paint(levelOf(diagnostic), '^'.repeat(widthOf(marked) || 1));
  const number = String(start.line + 1).padStart(5);
  return [
    `${paint('margin', `${number} |`)} ${piece(from, until)}`,
    `${paint('margin', `${' '.repeat(number.length)} |`)} ${marks}`,
  ];
}

function describe(engine: Engine, entry: Entry, paint: Paint): string {
  const { uri, diagnostic } = entry;
  const { range, code, message, relatedInformation = [] } = diagnostic;
  const level = levelOf(diagnostic);
  const [first, ...rest] = message.split('\n').map(printable);
  const place = `${placeOf({ uri, range })}:${range.start.character + 1}:`;
  return [
    `${paint('place', place)} ${paint(level, `${level}:`)} ${first}${code ? ` ${paint('margin', `[${code}]`)}` : ''}`,
    ...rest.map((line) => `  ${line}`.trimEnd()),
    ...excerpt(engine, entry, paint),
    ...relatedInformation.map((each) => `  ${placeOf(each.location)}: note: ${printable(each.message)}`),
    ...(entry.presets
      ? [`  With the preset${entry.presets.length > 1 ? 's' : ''} ${printable(entry.presets.join(', '))}`]
      : []),
    '',
  ].join('\n');
}

export function asText(
  engine: Engine,
  entries: readonly Entry[],
  { checked, unused, presets }: { checked: number; unused: number; presets: readonly string[] },
  hasColours: boolean,
): string {
  const paint: Paint = (style, text) => (hasColours ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const totals = LEVELS.flatMap((level) => {
    const total = entries.filter(({ diagnostic }) => levelOf(diagnostic) === level).length;
    return total > 0 ? count(total, level === 'information' ? 'note' : level) : [];
  });
  const skipped = unused > 0 ? ` Left out ${count(unused, 'file')} that no project uses (see --all).` : '';
  const covered = presets.length > 0 ? `Presets: ${printable(presets.join(', '))}\n` : '';
  const summary = `${covered}Checked ${count(checked, 'file')}: ${totals.join(', ') || 'no problems'}.${skipped}\n`;
  return [...entries.map((entry) => describe(engine, entry, paint)), summary].join('\n');
}
