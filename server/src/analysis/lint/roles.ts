/** The arguments that a built-in command got, each with the part that it plays. */
import { builtInCommands } from '../../commands';
import { expandList } from '../../interpreter/lists';
import type { Role } from '../../interpreter/signature';
import { matchSignature } from '../../interpreter/signature-match';
import { hasUnknown } from '../../interpreter/unknown';
import type { CommandNode, Span } from '../../syntax/tree';
import type { Moment } from '../moment';

export interface Item {
  /** In bytes, wholly known, and no part of a generator expression. */
  readonly value: string;
  /** Of the argument as written that gave it. */
  readonly index: number;
  readonly role: Role;
  /** The nearest keyword before it. */
  readonly keyword: string | undefined;
}

/** A function that makes targets is looked at for this many calls. */
export const MOST_CALLS = 500;

export function takesRole({ lowerName }: CommandNode, roles: readonly Role[]): boolean {
  if (!Object.hasOwn(builtInCommands, lowerName)) return false;
  return builtInCommands[lowerName].signature.some((form) => roles.some((role) => form.includes(`:${role}>`)));
}

export function itemsAt(moment: Moment, roles: readonly Role[]): Item[] {
  const args = moment.arguments();
  const words = args.map(({ value }) => (hasUnknown(value) ? undefined : value));
  const match = matchSignature(builtInCommands[moment.visit.call.node.lowerName].signature, words);
  const items: Item[] = [];
  let keyword: string | undefined;
  // A generator expression may span several arguments.
  let depth = 0;
  for (const [at, { parameter, isKeyword }] of match?.args.entries() ?? []) {
    const { value: text, index } = args[at];
    if (isKeyword) keyword = text;
    const role = parameter?.role;
    for (const value of role === 'source' || role === 'link' ? expandList(text) : [text]) {
      const isPlain = depth === 0 && value !== '' && !value.includes('$<') && !hasUnknown(text);
      if (isPlain && role && roles.includes(role)) items.push({ value, index, role, keyword });
      depth = Math.max(0, depth + value.split('$<').length - value.split('>').length);
    }
  }
  return items;
}

/** Where a text stands in an argument as written, if it does. */
export function spanOf(source: string, node: CommandNode, index: number, text: string): Span | undefined {
  const { offset, length } = node.args[index];
  const at = source.slice(node.start + offset, node.start + offset + length).lastIndexOf(text);
  const isName = source[node.start + offset + at + text.length] === '}';
  return at < 0 || isName ? undefined : { offset: offset + at, length: text.length };
}
