/** Lists and argument lists that have placeholders in them. Their known items stay known. */
import { expandList, splitList } from '../../interpreter/lists';
import { hasUnknown } from '../../interpreter/unknown';
import { KEEPS_ITEMS, type Placeholders, type Raw } from './placeholders';
import { ANY_TEXT } from './shapes';

export class PartialLists {
  constructor(private readonly placeholders: Placeholders) {}

  isLoose(argument: string): boolean {
    const sole = this.placeholders.sole(argument);
    return sole?.kind === 'derived' && sole.loose;
  }

  /** A loose argument as it was before it was divided, with its known parts in the open. */
  undivided(argument: string): string {
    const sole = this.placeholders.sole(argument);
    return sole?.kind === 'derived' && sole.loose ? sole.inputs[0]! : argument;
  }

  /** Adds the items to `into`. Where their number is not known, one loose placeholder stands for them. */
  split(list: string, into: string[], keepEmpty = false): string[] {
    for (const piece of splitList(this.settle(list))) {
      if (hasUnknown(piece)) this.splitPiece(piece, into);
      else if (piece !== '' || keepEmpty) into.push(piece);
    }
    return into;
  }

  /** Arguments as one list; unset if there turn out to be none. */
  join(args: readonly string[]): Raw {
    const firm = args.findIndex((argument) => !this.isLoose(argument));
    if (firm >= 0) {
      const before = args.slice(0, firm).map((argument) => this.beforeItem(argument));
      return before.join('') + args[firm] + this.afterItem(args.slice(firm + 1));
    }
    if (args.length === 0) return undefined;
    const shape = { ...ANY_TEXT, mayBeUnset: true };
    return this.placeholders.derive(
      'join',
      args,
      shape,
      (...lists) => lists.filter(Boolean).join(';') || undefined,
      KEEPS_ITEMS,
    );
  }

  append(list: Raw, args: readonly string[]): Raw {
    const { placeholders } = this;
    const old = placeholders.narrow(list);
    if (!placeholders.shapeOf(old).mayBeEmpty) return old + this.afterItem(args);
    const added = this.join(args);
    if (!old) return placeholders.orElse(added, old);
    if (!placeholders.mayBeUnset(added)) return this.beforeItem(old) + added;
    const shape = { ...ANY_TEXT, mayBeUnset: placeholders.mayBeUnset(old) };
    return placeholders.derive('append', [old, added], shape, (a, b) => (a && b ? `${a};${b}` : (b ?? a)), KEEPS_ITEMS);
  }

  /** Puts in the values that the current path has settled. */
  private settle(list: string): string {
    const { placeholders } = this;
    return placeholders.substitute(list, (placeholder) => placeholders.settled(placeholder) ?? placeholder);
  }

  /** `piece` has no `;` of its own. Placeholders at its ends that bring their own `;` are separate items. */
  private splitPiece(piece: string, into: string[]): void {
    const { placeholders } = this;
    let start = 0;
    let end = piece.length;
    while (start < end && placeholders.at(piece, start)?.shape.closesItem) start += 2;
    while (end > start + 1 && placeholders.at(piece, end - 2)?.shape.opensItem) end -= 2;
    for (let at = 0; at < start; at += 2) into.push(this.item(piece.slice(at, at + 2)));
    if (start < end) into.push(this.item(piece.slice(start, end)));
    for (let at = end; at < piece.length; at += 2) into.push(this.item(piece.slice(at, at + 2)));
  }

  private item(text: string): string {
    const { mayBeEmpty, mayBeList } = this.placeholders.shapeOf(text);
    if ((!mayBeEmpty && !mayBeList) || this.isLoose(text)) return text;
    const shape = { ...ANY_TEXT, mayBeList };
    return this.placeholders.derive('items', [text], shape, (list) => expandList(list ?? '').join(';'), {
      ...KEEPS_ITEMS,
      loose: true,
    });
  }

  /** The list and a `;`, unless it is empty. */
  private beforeItem(list: string): string {
    return this.placeholders.derive(
      'before',
      [list],
      { ...ANY_TEXT, closesItem: true },
      (text) => (text ? `${text};` : ''),
      KEEPS_ITEMS,
    );
  }

  /** Each argument after a `;`. */
  private afterItem(args: readonly string[]): string {
    const shape = { ...ANY_TEXT, opensItem: true };
    const loosely = (list: string): string =>
      this.placeholders.derive('after', [list], shape, (text) => (text ? `;${text}` : ''), KEEPS_ITEMS);
    return args.map((argument) => (this.isLoose(argument) ? loosely(argument) : `;${argument}`)).join('');
  }
}
