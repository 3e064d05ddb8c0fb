/** Labels and notifications draw `$(name)` as an icon and `[text](target)` as a link. This keeps a text as it is. */
export function asPlainText(text: string): string {
  return text.replace(/([$\]])\(/g, '$1\u200b(');
}
