/** Formats a time as `string(TIMESTAMP)` and `file(TIMESTAMP)` do. */
import type { Interpreter } from '../../interpreter/interpreter';

const DAY = 86_400_000;
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

interface Zone {
  /** Minutes east of Greenwich. */
  readonly offset: number;
  readonly name: () => string;
}

interface Moment {
  /** The wall clock's reading, in this date's UTC fields. */
  readonly date: Date;
  readonly milliseconds: number;
  readonly zone: Zone;
}

const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY);
}

/** An ISO 8601 week belongs to the year of its Thursday. */
function isoWeek(date: Date): number {
  const thursday = new Date(date.getTime() + (3 - ((date.getUTCDay() + 6) % 7)) * DAY);
  return Math.floor(dayOfYear(thursday) / 7) + 1;
}

function formatOffset(minutes: number): string {
  return (minutes < 0 ? '-' : '+') + pad(Math.trunc(Math.abs(minutes) / 60)) + pad(Math.abs(minutes) % 60);
}

const SPECIFIERS: Record<string, (moment: Moment) => string> = {
  '%': () => '%',
  a: ({ date }) => WEEKDAYS[date.getUTCDay()].slice(0, 3),
  A: ({ date }) => WEEKDAYS[date.getUTCDay()],
  b: ({ date }) => MONTHS[date.getUTCMonth()].slice(0, 3),
  B: ({ date }) => MONTHS[date.getUTCMonth()],
  d: ({ date }) => pad(date.getUTCDate()),
  f: ({ milliseconds }) => pad(Math.floor((((milliseconds % 1000) + 1000) % 1000) * 1000), 6),
  H: ({ date }) => pad(date.getUTCHours()),
  I: ({ date }) => pad(date.getUTCHours() % 12 || 12),
  j: ({ date }) => pad(dayOfYear(date) + 1, 3),
  m: ({ date }) => pad(date.getUTCMonth() + 1),
  M: ({ date }) => pad(date.getUTCMinutes()),
  s: ({ milliseconds }) => String(Math.floor(milliseconds / 1000)),
  S: ({ date }) => pad(date.getUTCSeconds()),
  U: ({ date }) => pad(Math.floor((dayOfYear(date) + 7 - date.getUTCDay()) / 7)),
  V: ({ date }) => pad(isoWeek(date)),
  w: ({ date }) => String(date.getUTCDay()),
  y: ({ date }) => pad(date.getUTCFullYear() % 100),
  Y: ({ date }) => String(date.getUTCFullYear()),
  z: ({ zone }) => formatOffset(zone.offset),
  Z: ({ zone }) => zone.name(),
};
const ADDED_IN: Record<string, string> = { V: '3.22', f: '3.23', z: '3.26', Z: '3.26' };

/** The TZ form that spells out a fixed offset, west of Greenwich: `EST5`, `IST-5:30`. */
const FIXED_ZONE = /^([A-Za-z]{3,})([+-]?)(\d+)(?::(\d+))?$/;
/** Each of these knows the abbreviations of its own part of the world. */
const ZONE_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-NZ', 'en-ZA', 'en-CA', 'ja-JP'];

function zoneName(locale: string, timeZone: string | undefined, style: 'short' | 'longOffset', time: number): string {
  const parts = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: style }).formatToParts(time);
  return parts.find(({ type }) => type === 'timeZoneName')!.value;
}

function namedZoneOffset(timeZone: string, time: number): number | undefined {
  try {
    const [, sign, hours = 0, minutes = 0] =
      /([+-])(\d+):(\d+)/.exec(zoneName('en-US', timeZone, 'longOffset', time)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  } catch {
    return undefined;
  }
}

function localZone(cmake: Interpreter, time: number): Zone {
  const setting = cmake.environment.get('TZ')?.replace(/^:/, '');
  const [, fixedName, sign, hours, minutes = 0] = FIXED_ZONE.exec(setting ?? '') ?? [];
  if (fixedName) {
    return { offset: (sign === '-' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)), name: () => fixedName };
  }
  const offset = setting === undefined ? -new Date(time).getTimezoneOffset() : namedZoneOffset(setting, time);
  if (offset === undefined) return { offset: 0, name: () => /^[A-Za-z]{3,}/.exec(setting!)?.[0] ?? 'UTC' };
  const name = (): string => {
    cmake.requireRun("it holds the system's name for the time zone");
    const names = ZONE_LOCALES.map((locale) => zoneName(locale, setting, 'short', time));
    return names.find((text) => /^[A-Z]+$/.test(text)) ?? formatOffset(offset).replace(/00$/, '');
  };
  return { offset, name };
}

/** `milliseconds` count from 1970. An empty format is the default one. */
export function formatTimestamp(cmake: Interpreter, milliseconds: number, format: string, utc: boolean): string {
  if (Number.isNaN(new Date(milliseconds).getTime())) return '';
  const zone = utc
    ? { offset: 0, name: () => (cmake.host.platform === 'linux' ? 'GMT' : 'UTC') }
    : localZone(cmake, milliseconds);
  const moment = { date: new Date(milliseconds + zone.offset * 60_000), milliseconds, zone };
  return (format || `%Y-%m-%dT%H:%M:%S${utc ? 'Z' : ''}`).replace(/%([^])/g, (text, letter: string) =>
    letter in SPECIFIERS && cmake.isAtLeast(ADDED_IN[letter] ?? '0') ? SPECIFIERS[letter](moment) : text,
  );
}
