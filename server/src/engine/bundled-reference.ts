import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Reference } from '../analysis/reference';

/** `bundles` is the folder that holds the built product. Nothing is read until something is looked up. */
export function loadReference(bundles: string): Reference {
  return new Reference((name) => readBundled(bundles, name));
}

export function readBundled(bundles: string, name: string): string {
  return readFileSync(path.join(bundles, 'reference', name), 'utf8');
}
