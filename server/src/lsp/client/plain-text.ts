/** Markdown as text, for an editor that does not render it. */
import type MarkdownIt from 'markdown-it';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];

export function toPlainText(markdown: string): string {
  // Loaded here, because most editors never need it.
  const Parser = require('markdown-it') as typeof MarkdownIt;
  const parser = new Parser();
  // By default it takes a link to a file for text, since it would be unsafe in a web page.
  parser.validateLink = () => true;
  /** For each open list, the number of its next item, or undefined for bullets. */
  const lists: Array<number | undefined> = [];
  let text = '';
  let isAtItemStart = false;

  function addBlock(block: string): void {
    const indent = '  '.repeat(lists.length);
    text += `${isAtItemStart ? '' : indent}${block.replaceAll('\n', `\n${indent}`)}\n${lists.length > 0 ? '' : '\n'}`;
    isAtItemStart = false;
  }

  let row: string[] | undefined;
  for (const token of parser.parse(markdown, {})) {
    const { type } = token;
    if (type === 'inline' && row) row.push(inlineText(token));
    else if (type === 'inline') addBlock(inlineText(token));
    else if (type === 'fence' || type === 'code_block')
      addBlock(token.content.replace(/\n$/, '').replace(/^/gm, '    '));
    else if (type === 'bullet_list_open') lists.push(undefined);
    else if (type === 'ordered_list_open') lists.push(Number(token.attrGet('start') ?? 1));
    else if (type.endsWith('_list_close')) {
      lists.pop();
      if (lists.length === 0) text += '\n';
    } else if (type === 'list_item_open') {
      const number = lists.pop();
      text += `${'  '.repeat(lists.length)}${number === undefined ? '-' : `${number}.`} `;
      lists.push(number === undefined ? undefined : number + 1);
      isAtItemStart = true;
    } else if (type === 'tr_open') row = [];
    else if (type === 'tr_close') {
      text += `${row!.join(' | ')}\n`;
      row = undefined;
    } else if (type === 'table_close') text += '\n';
  }
  return text.trimEnd();
}

/** A link keeps only its label, unless it leads to the web, where the label alone would be of no use. */
function inlineText({ children }: Token): string {
  let target = '';
  const pieces = (children ?? []).map((child) => {
    if (child.type === 'link_open') target = String(child.attrGet('href') ?? '');
    if (child.type === 'link_close') return /^https?:/.test(target) ? ` (${target})` : '';
    if (child.type === 'softbreak') return ' ';
    return child.type === 'hardbreak' ? '\n' : child.content;
  });
  return pieces.join('');
}
