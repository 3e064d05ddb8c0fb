/** How times are worded, beside a line and on the profile's page. */
import type { Cost } from '../../../server/src/profile-protocol';

export function formatTime(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(2)} s`;
  if (milliseconds >= 9.95) return `${milliseconds.toFixed(0)} ms`;
  return milliseconds >= 0.9995 ? `${milliseconds.toFixed(1)} ms` : `${(milliseconds * 1000).toFixed(0)} µs`;
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function interpreterTime({ time, checks, programs }: Cost): number {
  return Math.max(0, time - checks - programs);
}

/** Such as "1.20 s in compiler checks, 3.1 ms in the interpreter". */
export function formatParts(cost: Cost): string {
  const parts: Array<[number, string]> = [
    [cost.checks, 'compiler checks'],
    [cost.programs, 'programs'],
    [interpreterTime(cost), 'the interpreter'],
  ];
  return parts
    .filter(([time]) => time >= 0.0005)
    .map(([time, place]) => `${formatTime(time)} in ${place}`)
    .join(', ');
}
