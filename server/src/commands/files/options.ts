/** Keyword arguments, read the way most of CMake's newer commands read them. */
import { CommandError, PlainError } from '../../interpreter/errors';

/** An `optional` value may be missing. `list` may be empty and `items` may not; `lists` starts a new list each time. */
type Kind = 'flag' | 'value' | 'optional' | 'list' | 'items' | 'lists';
export type Keywords = Readonly<Record<string, Kind>>;

interface Types {
  flag: true;
  value: string;
  optional: string;
  list: string[];
  items: string[];
  lists: string[][];
}

export interface Options<Spec extends Keywords> {
  readonly values: { [Keyword in keyof Spec]?: Types[Spec[Keyword]] };
  /** The arguments that no keyword owns. */
  readonly unknown: string[];
  /** The keywords that lack their value. */
  readonly incomplete: ReadonlySet<string>;
}

const MOST: Partial<Record<Kind, number>> = { flag: 0, value: 1, optional: 1 };

export function parseOptions<const Spec extends Keywords>(args: readonly string[], spec: Spec): Options<Spec> {
  const values: Record<string, Types[Kind]> = {};
  const unknown: string[] = [];
  const incomplete = new Set<string>();
  for (let at = 0; at < args.length;) {
    const word = args[at++];
    if (!Object.hasOwn(spec, word)) {
      unknown.push(word);
      continue;
    }
    const kind = spec[word];
    const most = MOST[kind] ?? Infinity;
    const taken: string[] = [];
    while (taken.length < most && at < args.length && !Object.hasOwn(spec, args[at])) taken.push(args[at++]);
    if (taken.length === 0 && (kind === 'value' || kind === 'items')) incomplete.add(word);
    if (kind === 'flag') values[word] = true;
    else if (most === 1) values[word] = taken[0] ?? values[word];
    else if (kind === 'lists') values[word] = [...((values[word] ?? []) as string[][]), taken];
    else values[word] = [...((values[word] ?? []) as string[]), ...taken];
  }
  return { values: values as Options<Spec>['values'], unknown, incomplete };
}

export function requireValues({ incomplete }: Options<Keywords>, fatal = false): void {
  if (incomplete.size === 0) return;
  const errors = [...incomplete].sort().map((word) => `Error after keyword "${word}":\n  missing required value\n`);
  throw new PlainError(errors.join(''), fatal);
}

/** The values, where each keyword must have its own and every argument must belong to one. */
export function requireOptions<const Spec extends Keywords>(
  args: readonly string[],
  spec: Spec,
): Options<Spec>['values'] {
  const options = parseOptions(args, spec);
  requireValues(options);
  if (options.unknown.length > 0) throw new CommandError(`given unknown argument "${options.unknown[0]}".`);
  return options.values;
}
