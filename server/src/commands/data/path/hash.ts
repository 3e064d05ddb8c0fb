/** The value of `cmake_path(HASH)` on 64-bit Linux, where it is built on MurmurHash2. */

const MULTIPLIER = 0xc6a4a7935bd1e995n;
const SEED = 0xc70f6907n;
const GOLDEN_RATIO = 0x9e3779b9n;

const multiply = (value: bigint): bigint => BigInt.asUintN(64, value * MULTIPLIER);
const mix = (value: bigint): bigint => value ^ (value >> 47n);

function murmur(bytes: string): bigint {
  let hash = SEED ^ multiply(BigInt(bytes.length));
  for (let at = 0; at < bytes.length; at += 8) {
    const word = Buffer.from(bytes.slice(at, at + 8).padEnd(8, '\0'), 'latin1').readBigUInt64LE();
    hash = multiply(hash ^ (at + 8 <= bytes.length ? multiply(mix(multiply(word))) : word));
  }
  return mix(multiply(mix(hash)));
}

export function hashElements(elements: readonly string[]): string {
  let hash = 0n;
  for (const element of elements)
    hash ^= BigInt.asUintN(64, murmur(element) + GOLDEN_RATIO + (hash << 6n) + (hash >> 2n));
  return hash.toString(16);
}
