/** What an unknown value may be like, whichever way its decisions go. */

export interface Shape {
  readonly mayBeUnset: boolean;
  readonly mayBeEmpty: boolean;
  readonly mayBeList: boolean;
  /** It is empty or begins with `;`. */
  readonly opensItem: boolean;
  /** It is empty or ends with `;`. */
  readonly closesItem: boolean;
}

/** Every shape that there is. A large project has a hundred thousand unknown values, which share these. */
const SHAPES: readonly Shape[] = Array.from({ length: 32 }, (_, bits) => ({
  mayBeUnset: (bits & 1) !== 0,
  mayBeEmpty: (bits & 2) !== 0,
  mayBeList: (bits & 4) !== 0,
  opensItem: (bits & 8) !== 0,
  closesItem: (bits & 16) !== 0,
}));

/** The shared object that equals `shape`. */
export function sharedShape({ mayBeUnset, mayBeEmpty, mayBeList, opensItem, closesItem }: Shape): Shape {
  return SHAPES[
    (mayBeUnset ? 1 : 0) + (mayBeEmpty ? 2 : 0) + (mayBeList ? 4 : 0) + (opensItem ? 8 : 0) + (closesItem ? 16 : 0)
  ];
}

export const ANY_TEXT = sharedShape({
  mayBeUnset: false,
  mayBeEmpty: true,
  mayBeList: true,
  opensItem: false,
  closesItem: false,
});
export const ONE_ITEM = sharedShape({ ...ANY_TEXT, mayBeEmpty: false, mayBeList: false });
export const UNSET = sharedShape({
  mayBeUnset: true,
  mayBeEmpty: true,
  mayBeList: false,
  opensItem: true,
  closesItem: true,
});
/** The shape of a choice among no values, to start joining from. */
export const NO_VALUE = sharedShape({ ...UNSET, mayBeUnset: false, mayBeEmpty: false });

/** The shape of a value that has one of two. */
export function either(a: Shape, b: Shape): Shape {
  return sharedShape({
    mayBeUnset: a.mayBeUnset || b.mayBeUnset,
    mayBeEmpty: a.mayBeEmpty || b.mayBeEmpty,
    mayBeList: a.mayBeList || b.mayBeList,
    opensItem: a.opensItem && b.opensItem,
    closesItem: a.closesItem && b.closesItem,
  });
}
