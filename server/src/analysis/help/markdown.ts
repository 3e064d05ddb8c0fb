// Renders blocks as Markdown, cut to the length of a hover.
import { codeSpan, inlineMarkdown, plainText } from './inline';
import type { Block, Page } from './page';

/** Visible characters in a hover. */
const HOVER_LENGTH = 2000;
const SKIPPED_SECTIONS = /^See Also$/i;
const LABELS: Readonly<Record<string, (version: string) => string>> = {
  note: () => '**Note:**',
  warning: () => '**Warning:**',
  versionadded: (version) => `*Added in version ${version}.*`,
  versionchanged: (version) => `*Changed in version ${version}.*`,
  deprecated: (version) => `**Deprecated since version ${version}.**`,
};

const visibleLength = (markdown: string): number => markdown.replace(/\]\(http[^)]*\)/g, '').length;

export function fence(text: string, language: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

export function codeText(block: Block, page: Page): string {
  return block.parsed ? plainText(block.text!, page) : block.text!;
}

/** Renders one hover's blocks, and stops between two of them when the length is used up. */
class Renderer {
  room = HOVER_LENGTH;
  wasCut = false;

  constructor(private readonly page: Page) {}

  blocks(blocks: readonly Block[] = []): string {
    const parts: string[] = [];
    for (const block of blocks) {
      if (this.room <= 0) {
        this.wasCut = true;
        break;
      }
      parts.push(this.block(block));
    }
    return parts.filter(Boolean).join('\n\n');
  }

  block(block: Block): string {
    const { type } = block;
    if (Object.hasOwn(LABELS, type)) return this.labelled(block);
    switch (type) {
      case 'paragraph':
      case 'code':
      case 'section':
      case 'rubric':
      case 'item':
      case 'definition':
      case 'table':
        return this[type](block);
      case 'signature':
      case 'genex':
        return this.signature(block);
      case 'command':
      case 'variable':
      case 'envvar':
      case 'option':
        return this.command(block);
      default:
        // A newer CMake may have directives of its own. Their content is still worth reading.
        return this.blocks(block.blocks);
    }
  }

  spend(markdown: string): string {
    this.room -= visibleLength(markdown);
    return markdown;
  }

  /** The first lines that fit, with some grace so that a short block stays whole. */
  fittingLines(lines: string[]): string {
    let room = this.room + HOVER_LENGTH / 4;
    const kept = lines.filter((line) => (room -= visibleLength(line) + 1) > 0);
    this.wasCut ||= kept.length < lines.length;
    return this.spend(kept.join('\n'));
  }

  /** A title is left out unless some of its text follows. */
  titled(title: string, blocks: readonly Block[] = []): string {
    const body = this.blocks(blocks);
    return body || blocks.length === 0 ? `${this.spend(title)}\n\n${body}`.trimEnd() : '';
  }

  paragraph({ text = '' }: Block): string {
    return this.spend(inlineMarkdown(text, this.page).replace(/^[#>]|^[-+](?= )/, '\\$&'));
  }

  code(block: Block): string {
    const text = codeText(block, this.page);
    const isCall = !block.language && /^\s*\w+ ?\(/m.test(text);
    return text && fence(this.fittingLines(text.split('\n')), isCall ? 'cmake' : block.language || 'text');
  }

  section({ title = '', blocks }: Block): string {
    return SKIPPED_SECTIONS.test(title) ? '' : this.titled(`#### ${inlineMarkdown(title, this.page)}`, blocks);
  }

  rubric({ argument = '' }: Block): string {
    return this.spend(`**${inlineMarkdown(argument, this.page)}**`);
  }

  labelled({ type, argument = '', blocks = [] }: Block): string {
    const label = LABELS[type](argument);
    const separator = blocks[0]?.type === 'paragraph' ? ' ' : '\n\n';
    return (label + separator + this.blocks(blocks)).trimEnd();
  }

  item({ marker = '-', blocks }: Block): string {
    return listItem(marker, this.blocks(blocks));
  }

  definition({ term = '', blocks }: Block): string {
    return listItem('-', this.titled(inlineMarkdown(term, this.page), blocks));
  }

  signature({ argument = '', blocks }: Block): string {
    return this.titled(fence(argument, 'cmake'), blocks);
  }

  command({ argument = '', blocks }: Block): string {
    return listItem('-', this.titled(codeSpan(argument.replaceAll('\n', ' ')), blocks));
  }

  table({ header, rows = [] }: Block): string {
    const cell = (blocks: Block[]): string =>
      new Renderer(this.page)
        .blocks(blocks)
        .replace(/\s*\n\s*/g, ' ')
        .replaceAll('|', '\\|');
    const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
    const titles = header?.map(cell) ?? rows[0].map(() => '');
    const lines = [titles, titles.map(() => '---'), ...rows.map((row) => row.map(cell))];
    return this.fittingLines(lines.map(line));
  }
}

function listItem(marker: string, markdown: string): string {
  return markdown && `${marker} ${markdown.replace(/\n(?=.)/g, `\n${' '.repeat(marker.length + 1)}`)}`;
}

export function hoverMarkdown(blocks: readonly Block[], page: Page): string {
  const renderer = new Renderer(page);
  const markdown = renderer.blocks(blocks);
  return renderer.wasCut ? `${markdown}\n\n…` : markdown;
}
