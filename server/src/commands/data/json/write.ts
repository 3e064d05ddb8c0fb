/** Writes JSON in CMake's layout. */
import { isArray, type Json, type JsonArray, type JsonObject, sizeOf } from './value';

const RIGHT_MARGIN = 74;
const DIGITS = 17;
const REPLACEMENT = 0xfffd;
/** What needs an escape. CMake trusts a UTF-8 lead byte, and does not look at the bytes that should continue it. */
const SPECIAL = /[\x80-\xdf][^]|[\xe0-\xef][^]{2}|[\xf0-\xf7][^]{3}|[^ !#-[\]-\x7f]/g;
const SMALLEST_BY_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

function decodeSequence(bytes: string): number {
  if (bytes.length === 1) return REPLACEMENT;
  let code = bytes.charCodeAt(0) & (0x7f >> bytes.length);
  for (let at = 1; at < bytes.length; at++) code = (code << 6) | (bytes.charCodeAt(at) & 63);
  return code < SMALLEST_BY_LENGTH[bytes.length] || (code >= 0xd800 && code <= 0xdfff) ? REPLACEMENT : code;
}

function escape(bytes: string): string {
  if (bytes < '\x80') return JSON.stringify(bytes).slice(1, -1);
  const code = decodeSequence(bytes);
  const units = code < 0x10000 ? [code] : [0xd800 + (((code - 0x10000) >> 10) & 0x3ff), 0xdc00 + (code & 0x3ff)];
  return units.map((unit) => `\\u${unit.toString(16).padStart(4, '0')}`).join('');
}

/** Without zeros at the end. C rounds a tie to the even digit, where JavaScript rounds it up. */
function significantDigits(value: number): [digits: string, exponent: number] {
  // oxlint-disable-next-line number-arg-out-of-range -- the limit has been 100 since ES2018
  const tie = value.toExponential(100).replace(/(?<=^\d\.\d{15}[02468])50*e/, 'e');
  const [mantissa, exponent] = (tie.length < 100 ? tie : value.toExponential(DIGITS - 1)).split('e');
  return [mantissa.replace(/\.|0+$/g, ''), Number(exponent)];
}

/** As C's `%.17g`, but always with a point or an exponent. */
function writeReal(value: number): string {
  if (value < 0 || Object.is(value, -0)) return `-${writeReal(-value)}`;
  if (value === Infinity) return '1e+9999';
  const [digits, exponent] = significantDigits(value);
  const pointAfter = (count: number): string => `${digits.slice(0, count).padEnd(count, '0')}.${digits.slice(count)}`;
  if (exponent < -4 || exponent >= DIGITS) {
    return `${pointAfter(1).replace(/\.$/, '')}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  }
  return exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : pointAfter(exponent + 1).replace(/\.$/, '.0');
}

function writeArray(items: JsonArray, indent: string): string {
  if (items.length === 0) return '[]';
  const texts = items.map((item) => writeJson(item, `${indent}  `));
  const line = `[ ${texts.join(', ')} ]`;
  if (line.length < RIGHT_MARGIN && !items.some(sizeOf)) return line;
  return `[\n${indent}  ${texts.join(`,\n${indent}  `)}\n${indent}]`;
}

/** An edit shares most of a document with the one before, and so most of its text. */
const written = new WeakMap<object, { indent: string; text: string }>();

export function writeJson(value: Json, indent = ''): string {
  if (typeof value === 'string') return `"${value.replace(SPECIAL, escape)}"`;
  if (typeof value === 'number') return writeReal(value);
  if (value === null || typeof value !== 'object') return String(value);
  let entry = written.get(value);
  if (entry?.indent !== indent) {
    entry = { indent, text: isArray(value) ? writeArray(value, indent) : writeObject(value, indent) };
    written.set(value, entry);
  }
  return entry.text;
}

function writeObject(value: JsonObject, indent: string): string {
  const inner = `${indent}  `;
  const members = [...value].map(([name, member]) => {
    const text = writeJson(member, inner);
    return `${inner}${writeJson(name)} : ${text[1] === '\n' ? `\n${inner}` : ''}${text}`;
  });
  return members.length === 0 ? '{}' : `{\n${members.join(',\n')}\n${indent}}`;
}
