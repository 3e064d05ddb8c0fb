const TESTS: Record<string, (hits: number, limit: number) => boolean> = {
  '': (hits, limit) => hits === limit,
  '=': (hits, limit) => hits === limit,
  '==': (hits, limit) => hits === limit,
  '>': (hits, limit) => hits > limit,
  '>=': (hits, limit) => hits >= limit,
  '<': (hits, limit) => hits < limit,
  '<=': (hits, limit) => hits <= limit,
  '%': (hits, limit) => hits % limit === 0,
};

/** Reads a hit count such as `3`, `>= 3` or `% 3`. Undefined if the text is none. */
export function parseHitCondition(text: string): ((hits: number) => boolean) | undefined {
  const match = /^\s*(==?|[<>]=?|%|)\s*(\d+)\s*$/.exec(text);
  if (!match || (match[1] === '%' && Number(match[2]) === 0)) return undefined;
  return (hits) => TESTS[match[1]](hits, Number(match[2]));
}
