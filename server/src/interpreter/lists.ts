/** CMake's lists: strings that `;` divides, except after a backslash or inside square brackets. */

const SEMICOLON = 59;
const BACKSLASH = 92;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
/** Up to this length, looking at each character is faster than the engine's `split`. */
const LONGEST_SCANNED = 64;
/** The same for `includes`. */
const LONGEST_WORD = 6;
const LOST_IN_EXPANSION = /^;|^$|;;|;$|\\;/;

/** Whether every `;` in the list divides it. */
export function isSimpleList(list: string): boolean {
  return !list.includes('[') && !list.includes(']') && !list.includes('\\');
}

/** Whether the value of an unquoted argument is exactly one argument. */
export function isOneItem(value: string): boolean {
  if (value.length > LONGEST_WORD) return !value.includes(';');
  for (let at = 0; at < value.length; at++) if (value.charCodeAt(at) === SEMICOLON) return false;
  return value.length > 0;
}

/** Whether dividing the list, as an unquoted argument is, and joining its items again gives the same text. */
export function survivesExpansion(list: string): boolean {
  return isOneItem(list) || !LOST_IN_EXPANSION.test(list);
}

/** The items, empty ones too. An empty string is a list without items. */
export function splitList(list: string): string[] {
  if (list === '') return [];
  if (list.length > LONGEST_SCANNED) {
    if (!list.includes(';')) return [list];
    if (isSimpleList(list)) return list.split(';');
  }

  const items: string[] = [];
  let item = '';
  let start = 0;
  let nesting = 0;
  for (let at = 0; at < list.length; at++) {
    const code = list.charCodeAt(at);
    if (code === BACKSLASH && list.charCodeAt(at + 1) === SEMICOLON) {
      item += list.slice(start, at);
      start = ++at;
    } else if (code === OPEN_BRACKET) nesting++;
    else if (code === CLOSE_BRACKET) nesting--;
    else if (code === SEMICOLON && nesting === 0) {
      items.push(item + list.slice(start, at));
      item = '';
      start = at + 1;
    }
  }
  items.push(item + list.slice(start));
  return items;
}

/** Adds the items that are not empty to `into`, as an unquoted argument does. */
export function expandList(list: string, into: string[] = []): string[] {
  if (!list.includes(';')) {
    if (list !== '') into.push(list);
  } else {
    const items = splitList(list);
    for (let at = 0; at < items.length; at++) if (items[at] !== '') into.push(items[at]);
  }
  return into;
}

/** Whether `item` is one of the items, empty ones included. */
export function listContains(list: string, item: string): boolean {
  if (item === '' || item.includes(';')) return (list === '' && item === '') || splitList(list).includes(item);
  for (let at = list.indexOf(item); at >= 0; at = list.indexOf(item, at + 1)) {
    const end = at + item.length;
    const startsItem = at === 0 || list.charCodeAt(at - 1) === SEMICOLON;
    if (startsItem && (end === list.length || list.charCodeAt(end) === SEMICOLON)) {
      return isSimpleList(list) || splitList(list).includes(item);
    }
  }
  return false;
}
