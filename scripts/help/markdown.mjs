// Renders blocks as Markdown, cut to the length of a hover.
import { codeSpan, inlineMarkdown, plainText } from './inline.mjs';

/** Visible characters in a hover. */
const HOVER_LENGTH = 2000;
const SKIPPED_SECTIONS = /^See Also$/i;
const LABELS = {
  note: () => '**Note:**',
  warning: () => '**Warning:**',
  versionadded: (version) => `*Added in version ${version}.*`,
  versionchanged: (version) => `*Changed in version ${version}.*`,
  deprecated: (version) => `**Deprecated since version ${version}.**`,
};

const visibleLength = (markdown) => markdown.replace(/\]\(http[^)]*\)/g, '').length;

export function fence(text, language) {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

export function codeText(block, page) {
  return block.parsed ? plainText(block.text, page) : block.text;
}

/** Renders one hover's blocks, and stops between two of them when the length is used up. */
class Renderer {
  room = HOVER_LENGTH;
  wasCut = false;

  constructor(page) {
    this.page = page;
  }

  blocks(blocks) {
    const parts = [];
    for (const block of blocks) {
      if (this.room <= 0) {
        this.wasCut = true;
        break;
      }
      const render = block.type in LABELS ? this.labelled : this[block.type];
      if (!render) throw new Error(`${this.page.title}: no rendering for the directive "${block.type}"`);
      parts.push(render.call(this, block));
    }
    return parts.filter(Boolean).join('\n\n');
  }

  spend(markdown) {
    this.room -= visibleLength(markdown);
    return markdown;
  }

  /** The first lines that fit, with some grace so that a short block stays whole. */
  fittingLines(lines) {
    let room = this.room + HOVER_LENGTH / 4;
    const kept = lines.filter((line) => (room -= visibleLength(line) + 1) > 0);
    this.wasCut ||= kept.length < lines.length;
    return this.spend(kept.join('\n'));
  }

  /** A title is left out unless some of its text follows. */
  titled(title, blocks) {
    const body = this.blocks(blocks);
    return body || blocks.length === 0 ? `${this.spend(title)}\n\n${body}`.trimEnd() : '';
  }

  paragraph({ text }) {
    return this.spend(inlineMarkdown(text, this.page).replace(/^[#>]|^[-+](?= )/, '\\$&'));
  }

  code(block) {
    const text = codeText(block, this.page);
    const isCall = !block.language && /^\s*\w+ ?\(/m.test(text);
    return text && fence(this.fittingLines(text.split('\n')), isCall ? 'cmake' : block.language || 'text');
  }

  section({ title, blocks }) {
    return SKIPPED_SECTIONS.test(title) ? '' : this.titled(`#### ${inlineMarkdown(title, this.page)}`, blocks);
  }

  rubric({ argument }) {
    return this.spend(`**${inlineMarkdown(argument, this.page)}**`);
  }

  labelled({ type, argument, blocks }) {
    const label = LABELS[type](argument);
    const separator = blocks[0]?.type === 'paragraph' ? ' ' : '\n\n';
    return (label + separator + this.blocks(blocks)).trimEnd();
  }

  item({ marker, blocks }) {
    return listItem(marker, this.blocks(blocks));
  }

  definition({ term, blocks }) {
    return listItem('-', this.titled(inlineMarkdown(term, this.page), blocks));
  }

  signature({ argument, blocks }) {
    return this.titled(fence(argument, 'cmake'), blocks);
  }

  genex(block) {
    return this.signature(block);
  }

  command({ argument, blocks }) {
    return listItem('-', this.titled(codeSpan(argument.replaceAll('\n', ' ')), blocks));
  }

  variable(block) {
    return this.command(block);
  }

  envvar(block) {
    return this.command(block);
  }

  option(block) {
    return this.command(block);
  }

  table({ header, rows }) {
    const cell = (blocks) =>
      new Renderer(this.page)
        .blocks(blocks)
        .replace(/\s*\n\s*/g, ' ')
        .replaceAll('|', '\\|');
    const line = (cells) => `| ${cells.join(' | ')} |`;
    const titles = header?.map(cell) ?? rows[0].map(() => '');
    const lines = [titles, titles.map(() => '---'), ...rows.map((row) => row.map(cell))];
    return this.fittingLines(lines.map(line));
  }
}

function listItem(marker, markdown) {
  return markdown && `${marker} ${markdown.replace(/\n(?=.)/g, `\n${' '.repeat(marker.length + 1)}`)}`;
}

export function hoverMarkdown(blocks, page) {
  const renderer = new Renderer(page);
  const markdown = renderer.blocks(blocks);
  return renderer.wasCut ? `${markdown}\n\n…` : markdown;
}
