/** JSON as `string(JSON)` holds it: integers are bigints, other numbers are doubles, and members are sorted by name. */

export type Json = null | boolean | bigint | number | string | JsonArray | JsonObject;
export type JsonArray = readonly Json[];
export type JsonObject = ReadonlyMap<string, Json>;

export function isArray(value: Json): value is JsonArray {
  return Array.isArray(value);
}

export function isObject(value: Json): value is JsonObject {
  return value instanceof Map;
}

/** Of members with one name, the last counts. */
export function objectOf(members: Array<[string, Json]>): JsonObject {
  return new Map(members.sort(([left], [right]) => (left < right ? -1 : left > right ? 1 : 0)));
}

export function typeOf(value: Json): string {
  if (value === null) return 'NULL';
  if (typeof value === 'object') return isArray(value) ? 'ARRAY' : 'OBJECT';
  return typeof value === 'bigint' ? 'NUMBER' : (typeof value).toUpperCase();
}

/** Undefined for what is neither an array nor an object. */
export function sizeOf(value: Json): number | undefined {
  return isArray(value) ? value.length : isObject(value) ? value.size : undefined;
}

/** An integer never equals a real number. */
export function areEqual(left: Json, right: Json | undefined): boolean {
  if (right === undefined || sizeOf(left) !== sizeOf(right)) return false;
  if (isArray(left)) return isArray(right) && left.every((item, at) => areEqual(item, right[at]));
  if (isObject(left)) return isObject(right) && [...left].every(([name, member]) => areEqual(member, right.get(name)));
  return left === right;
}

/** Whether `actual` has all that `pattern` has. Each item of an array takes the first free item that it matches. */
export function isContained(pattern: Json, actual: Json | undefined): boolean {
  if (actual === undefined) return false;
  if (isObject(pattern))
    return isObject(actual) && [...pattern].every(([name, member]) => isContained(member, actual.get(name)));
  if (!isArray(pattern)) return pattern === actual;
  if (!isArray(actual)) return false;
  const free = [...actual];
  return pattern.every((item) => {
    const at = free.findIndex((candidate) => isContained(item, candidate));
    if (at >= 0) free.splice(at, 1);
    return at >= 0;
  });
}
