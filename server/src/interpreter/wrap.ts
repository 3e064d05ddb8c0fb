/** Lays out the text of an error or warning as CMake does. */

const INDENT = '  ';
const WIDTH = 75;

/** Each line is a paragraph, except that lines which start with a space are kept as they are. */
export function wrapText(text: string): string {
  let result = '';
  for (const [piece] of text.matchAll(/(?: [^\n]*\n?)+|[^\n]+\n?|\n/g)) {
    result += piece.startsWith(' ') ? piece.replace(/^(?=[^\n])|(?<=\n)(?=[^\n])/g, INDENT) : fill(piece);
    result += '\n';
  }
  return result;
}

function fill(paragraph: string): string {
  if (paragraph === '\n') return paragraph;
  let result = INDENT;
  let column = 0;
  let afterSentence = false;
  for (const [word] of paragraph.matchAll(/[^ \n]+/g)) {
    const gap = column === 0 ? '' : afterSentence ? '  ' : ' ';
    if (column + gap.length + word.length > WIDTH) {
      result += `\n${INDENT}${word}`;
      column = word.length;
    } else {
      result += gap + word;
      column += gap.length + word.length;
    }
    afterSentence = word.endsWith('.');
  }
  return paragraph.endsWith('\n') ? `${result}\n` : result;
}
