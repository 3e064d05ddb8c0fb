export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE';

/** UTF-32LE's mark starts with UTF-16LE's, so it comes first. */
export const BYTE_ORDER_MARKS: Readonly<Record<Encoding, string>> = {
  'UTF-8': '\xef\xbb\xbf',
  'UTF-32LE': '\xff\xfe\0\0',
  'UTF-32BE': '\0\0\xfe\xff',
  'UTF-16LE': '\xff\xfe',
  'UTF-16BE': '\xfe\xff',
};

export function markedEncoding(content: string): Encoding | undefined {
  return (Object.keys(BYTE_ORDER_MARKS) as Encoding[]).find((name) => content.startsWith(BYTE_ORDER_MARKS[name]));
}
