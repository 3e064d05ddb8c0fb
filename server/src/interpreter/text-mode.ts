/** What the C library does to a file that CMake opens as text. Only on Windows does it do anything. */
import type { Host } from './host';

/** Windows drops the carriage return of each CR LF, and ends the text at Ctrl+Z. */
export function readAsText({ platform }: Host, content: string): string {
  return platform === 'win32' ? content.split('\x1a', 1)[0].replaceAll('\r\n', '\n') : content;
}

export function writtenAsText({ platform }: Host, text: string): string {
  return platform === 'win32' ? text.replaceAll('\n', '\r\n') : text;
}
