/** Downloads and uploads. */
import type { Transfer, TransferResult } from '../interpreter/host';
import { runJob } from './worker/client';

export function transfer({ onProgress, ...request }: Transfer): TransferResult {
  return runJob('transfer', request, (done, total) => onProgress?.(done, total));
}
