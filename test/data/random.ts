// Seeded generators of cases.
import fc from 'fast-check';

const SEED = Number(process.env.TEST_SEED ?? 1);

export const oneOf = fc.constantFrom;

export function sample(arbitrary, count) {
  return fc.sample(arbitrary, { seed: SEED, numRuns: count, unbiased: true });
}

/** Some of the pieces, run together. */
export function textOf(pieces, maxLength) {
  return fc.array(oneOf(...pieces), { maxLength, size: 'max' }).map((chosen) => chosen.join(''));
}

/** The text as one literal argument. */
export function quote(text) {
  return `"${text
    .replace(/["$\\]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')}"`;
}

/** A tag for a case whose holes are arbitraries. */
export function pattern(strings, ...holes) {
  return fc.tuple(...holes).map((values) => String.raw(strings, ...values).replaceAll('#{', '${'));
}
