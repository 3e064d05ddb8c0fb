/** A program that prints the times of a full parse, and of a reparse after one more letter in an argument. */
import { parse } from '../../server/src/syntax/parser';
import { reparseText } from '../../server/src/syntax/reparse';
import { median } from '../figure';
import { longFile } from '../generate';

const PLACES = { start: 0, middle: 0.5, end: 0.999 };

/** Joined strings are copied on first use. That is the cost of the edit, and neither kind of parse should pay it. */
function flat(text: string): string {
  return Buffer.from(text).toString();
}

function elapsedMs(action: () => unknown): number {
  const started = performance.now();
  action();
  return performance.now() - started;
}

const original = flat(longFile(50_000));

function keystrokeMs(share: number): number {
  const at = original.indexOf('_io.c', original.length * share);
  let tree = parse(original);
  const times = Array.from({ length: 101 }, () => {
    const text = flat(`${tree.text.slice(0, at)}x${tree.text.slice(at)}`);
    return elapsedMs(() => (tree = reparseText(tree, text)));
  });
  return median(times);
}

/** Whether CMake accepts the command then depends on all the rest of the file. */
function openQuoteMs(): number {
  const at = original.indexOf('_io.c');
  const text = flat(`${original.slice(0, at)}"${original.slice(at)}`);
  let tree = parse(original);
  const times = Array.from({ length: 101 }, () => {
    tree = reparseText(tree, original);
    return elapsedMs(() => (tree = reparseText(tree, text)));
  });
  return median(times);
}

console.log(
  JSON.stringify({
    fullMs: median(Array.from({ length: 15 }, () => elapsedMs(() => parse(original)))),
    keystrokeMs: Object.fromEntries(Object.entries(PLACES).map(([place, share]) => [place, keystrokeMs(share)])),
    openQuoteMs: openQuoteMs(),
  }),
);
