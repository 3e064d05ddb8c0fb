/** Writes users' text into Markdown so that it stays text. */
import type { Location } from 'vscode-languageserver-types';

const SHOWN: Record<string, string> = { '\n': '⏎', '\r': '␍', '\t': '⇥' };

/** One line, with control characters made visible, and cut to `length`. */
export function oneLine(text: string, length = 200): string {
  const cut = text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
  return cut.replace(/[\0-\x1f\x7f\u2028\u2029]/g, (character) => SHOWN[character] ?? '�');
}

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least));
}

export function code(text: string, length?: number): string {
  const line = oneLine(text, length);
  const fence = fenceFor(line, 1);
  // Markdown takes one space off each end where both have one.
  const pad = /^[` ]|[` ]$|^$/.test(line) ? ' ' : '';
  return fence + pad + line + pad + fence;
}

export function codeBlock(text: string, language = 'text'): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function plain(text: string): string {
  return oneLine(text, 2000).replace(
    /[\\`*[\]<>|~&#$]|(?<![^\W_])_|_(?![^\W_])|:(?=\/\/)|(?<=www)\.|@|^[-+=]|(?<=^\d+)\./g,
    '\\$&',
  );
}

/** `label` is Markdown. */
export function link(label: string, target: string): string {
  return `[${label}](${target.replace(/[()<> \\]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`)})`;
}

export function linkTo(label: string, location: Location | undefined): string {
  return location ? link(label, `${location.uri}#L${location.range.start.line + 1}`) : label;
}
