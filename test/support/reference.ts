import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Reference } from '../../server/src/analysis/reference';

export const readReferenceFile = (name: string) =>
  readFileSync(path.join(__dirname, '../../dist/reference', name), 'utf8');

/** The documentation that `npm run build` converted. */
export const reference = new Reference(readReferenceFile);
