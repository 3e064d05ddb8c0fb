/** The hash algorithms of `string(<HASH>)` and `file(<HASH>)`. */
import type * as Crypto from 'node:crypto';

export const HASH_NAMES: readonly string[] = [
  'MD5',
  'SHA1',
  'SHA224',
  'SHA256',
  'SHA384',
  'SHA512',
  'SHA3_224',
  'SHA3_256',
  'SHA3_384',
  'SHA3_512',
];

let crypto: typeof Crypto | undefined;

/** The digest of some bytes, in lower-case hexadecimal. `name` is one of `HASH_NAMES`. */
export function hashOf(name: string, bytes: string): string {
  // Loading the module takes milliseconds, which most scripts need not spend.
  crypto ??= require('node:crypto') as typeof Crypto;
  return crypto.createHash(name.replace('_', '-')).update(bytes, 'latin1').digest('hex');
}
