/** Reads a profile piece by piece, so that its size does not decide how much memory is needed. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { JSONParser } from '@streamparser/json';
import { BadProfile, MAX_PROFILE_MB, type TraceEvent } from './events';

const MB = 1 << 20;
const MAX_EVENT_MB = 16;
const NOT_A_PROFILE = 'It is not a profile that CMake wrote with --profiling-format=google-trace.';

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isOptionalText = (value: unknown): boolean => value === undefined || typeof value === 'string';

function isEvent(value: unknown): value is TraceEvent {
  if (!isObject(value) || typeof value.ph !== 'string') return false;
  const { ph, ts, name, args = {} } = value;
  // Tools that process traces add metadata events, which have no time.
  if (ph === 'M') return true;
  if (!Number.isFinite(ts) || !isObject(args) || (ph === 'B' && typeof name !== 'string')) return false;
  const isTime = args.waited === undefined || (Number.isFinite(args.waited) && (args.waited as number) >= 0);
  return isTime && [args.functionArgs, args.location, args.program].every(isOptionalText);
}

function open(path: string): number {
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new BadProfile('It is not a file.');
    if (status.size === 0) throw new BadProfile('It is empty.');
    if (status.size > MAX_PROFILE_MB * MB) {
      throw new BadProfile(`It has ${Math.ceil(status.size / MB)} MB, and the limit is ${MAX_PROFILE_MB} MB.`);
    }
    return openSync(path, 'r');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new BadProfile(code === 'ENOENT' ? 'It does not exist.' : `It cannot be read: ${message}`);
  }
}

/** Returns whether the file is complete. One that is cut off is read as far as it goes. Throws `BadProfile`. */
export function readEvents(path: string, onEvent: (event: TraceEvent) => void): boolean {
  const descriptor = open(path);
  let count = 0;
  let bytesSinceEvent = 0;
  const damaged = (fault: string): BadProfile =>
    new BadProfile(count === 0 ? NOT_A_PROFILE : `It is damaged after event ${count}: ${fault}.`);

  let values: unknown[] = [];
  let isValidJson = true;
  const parser = new JSONParser({ paths: ['$.*'], keepStack: false });
  parser.onValue = ({ value }) => values.push(value);
  parser.onError = () => (isValidJson = false);
  try {
    const buffer = Buffer.alloc(MB / 4);
    for (let length; (length = readSync(descriptor, buffer)) > 0; values = []) {
      parser.write(buffer.subarray(0, length));
      for (const value of values) {
        if (!isEvent(value)) throw damaged('what follows is not a trace event');
        onEvent(value);
        count++;
      }
      if (!isValidJson) throw damaged('what follows is not valid JSON');
      bytesSinceEvent = values.length > 0 ? 0 : bytesSinceEvent + length;
      if (bytesSinceEvent > MAX_EVENT_MB * MB) throw damaged(`the next one is longer than ${MAX_EVENT_MB} MB`);
    }
  } finally {
    closeSync(descriptor);
  }
  if (count === 0 && !parser.isEnded) throw new BadProfile(NOT_A_PROFILE);
  return parser.isEnded;
}
