/** The classes in which commands keep state of their own, one instance for each evaluation. */
import type { Interpreter } from './interpreter';
import { RecordedMap } from './recorded';

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type PlainContainer = Map<unknown, unknown> | Set<unknown> | unknown[];

/** The fields through which state could change without the undo log. */
type UnrecordedKeys<Holder> = {
  [Key in keyof Holder]-?: Holder[Key] extends (...args: never[]) => unknown
    ? never
    : Holder[Key] extends PlainContainer
      ? Key
      : IsSame<Pick<Holder, Key>, Readonly<Pick<Holder, Key>>> extends true
        ? never
        : Key;
}[keyof Holder];

export type HolderClass<Holder> = new (cmake: Interpreter) => Holder;

/** A class all of whose fields are read-only, and none a plain Map, Set or array. Any other is a type error. */
export type StateClass<Holder> = HolderClass<Holder> &
  ([UnrecordedKeys<Holder>] extends [never] ? unknown : { readonly unrecordedFields: UnrecordedKeys<Holder> });

export class StateHolders {
  private readonly states: RecordedMap<unknown, unknown>;
  private readonly memos = new Map<unknown, unknown>();

  constructor(private readonly cmake: Interpreter) {
    this.states = new RecordedMap(cmake);
  }

  state<Holder extends object>(type: HolderClass<Holder>): Holder {
    return (this.states.get(type) ?? this.states.obtain(type, () => sealed(new type(this.cmake)))) as Holder;
  }

  memo<Memo>(type: HolderClass<Memo>): Memo {
    let memo = this.memos.get(type) as Memo | undefined;
    if (memo === undefined) this.memos.set(type, (memo = new type(this.cmake)));
    return memo;
  }
}

/** Types do not show private fields, so those are checked here. */
function sealed<Holder extends object>(holder: Holder): Holder {
  for (const [name, field] of Object.entries(holder)) {
    if (field instanceof Map || field instanceof Set || Array.isArray(field)) {
      throw new Error(`${holder.constructor.name}.${name} would change without the undo log`);
    }
  }
  return Object.freeze(holder);
}
