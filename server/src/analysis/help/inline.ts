// Turns reStructuredText's inline markup into Markdown or plain text.
import type { Page } from './page';

const MARKUP = new RegExp(
  [
    /``(?<literal>.+?)``(?!`)/,
    /:(?<role>[\w-]+):`(?<content>(?:\\.|[^`])+)`/,
    // One page closes a single backquote with two.
    /_?`(?<reference>(?:\\.|[^`])+)``?(?<underscores>_{0,2})/,
    /(?<![\w*])(?<stars>\*\*?)(?<emphasis>[^\s*](?:[^*]*[^\s*])?)\k<stars>(?![\w*])/,
    /\|(?<substitution>[\w-]+)\|_{0,2}/,
    /(?<footnote> ?\[#\w*\]_)/,
    /(?<url>https?:\/\/[^\s<>]*[\w/])/,
    /(?<![^\s([])(?<word>[A-Za-z\d]+(?:[-_.][A-Za-z\d]+)*)__?(?![^\s.,;:)\]])/,
    /\\(?<escaped>[^])/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'g',
);

interface Span {
  readonly text: string;
  readonly code?: boolean;
  /** The marks of its emphasis. */
  readonly stars?: string;
  readonly url?: string;
}

const PROSE_ROLES = new Set(['ref', 'guide', 'download']);

/** Splits `label <target>`. Without a space before it, `<...>` is a placeholder in a name. */
function splitTarget(content: string): { label: string; target: string } {
  const [, label = content, target = content] = /^(.*?\S)\s+<(.+)>$/s.exec(content) ?? [];
  const isCall = label.includes('(') && !label.includes(')');
  return isCall ? { label: content, target: content } : { label: label.replace(/\\(.)/g, '$1'), target };
}

function roleSpan(role: string, content: string, page: Page): Span {
  const { label, target } = splitTarget(content);
  if (role === 'pep') return { text: `PEP ${label}` };
  if (PROSE_ROLES.has(role)) return { text: label };
  const name = role === 'manual' ? target.replace(/\((\d)\)/, '.$1') : target.replace(/\(.*|[<>]/g, '');
  return { text: label, code: true, url: page.urlOf(`${role}/${name}`) };
}

function referenceSpan(content: string, underscores: string, page: Page): Span {
  if (!underscores) return { text: content, code: true };
  const { label, target } = splitTarget(content);
  const address = target.replace(/^<|>$/g, '');
  const url = /^https?:/.test(address) ? address : page.links.get(target.replace(/_$/, '').toLowerCase());
  return { text: label, url };
}

function markupSpans(groups: Record<string, string>, source: string, page: Page): Span[] {
  const { literal, role, content, reference, emphasis, stars, substitution, url, word, escaped } = groups;
  if (literal) return [{ text: literal, code: true }];
  if (role) return [roleSpan(role, content, page)];
  if (reference) return [referenceSpan(reference, source.startsWith('_') ? '_' : groups.underscores, page)];
  if (word) return [referenceSpan(word, '_', page)];
  if (emphasis) return [{ text: emphasis.replace(/\\(.)/g, '$1'), stars }];
  if (url) return [{ text: url, url }];
  if (escaped) return [{ text: escaped.trim() }];
  if (!substitution) return [];
  const replacement = page.substitutions.get(substitution);
  return replacement === undefined ? [{ text: source }] : spans(replacement, page);
}

function spans(text: string, page: Page): Span[] {
  const result: Span[] = [];
  let at = 0;
  for (const match of text.matchAll(MARKUP)) {
    result.push({ text: text.slice(at, match.index) }, ...markupSpans(match.groups!, match[0], page));
    at = match.index + match[0].length;
  }
  return [...result, { text: text.slice(at) }];
}

export function codeSpan(text: string): string {
  return text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``;
}

function spanToMarkdown({ text, code, stars = '', url }: Span): string {
  const escaped = (): string =>
    text.replace(/ +/g, ' ').replace(/[\\`*<[\]~]|&(?=\w+;)|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&');
  const label = code ? codeSpan(text) : stars + escaped() + stars;
  return url ? `[${label}](${url.replace(/[ ()]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)})` : label;
}

export function inlineMarkdown(text: string, page: Page): string {
  return spans(text, page).map(spanToMarkdown).join('');
}

export function plainText(text: string, page: Page): string {
  return spans(text, page)
    .map((span) => span.text)
    .join('');
}
