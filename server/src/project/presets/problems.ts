import { fileNameOf } from '../../interpreter/paths';
import type { Fault } from './json';
import type { PresetProblem, Presets } from './types';

export interface Source {
  readonly path: string;
  readonly text: string;
}

function describe({ path, text }: Source, { message, offset, bare, quotesLine }: Fault): string {
  if (offset === undefined || bare) return message;
  const lines = text.slice(0, offset).split('\n');
  if (quotesLine === false) return `${fileNameOf(path)}:${lines.length}: ${message}`;
  const before = lines[lines.length - 1].replace(/^\uFEFF/, '');
  const line = before + text.slice(offset).split('\n', 1)[0];
  const column = new TextEncoder().encode(before).length;
  return `${fileNameOf(path)}:${lines.length}: ${message}\n${line}\n${' '.repeat(column)}^`;
}

/** Collects problems. CMake stops at its first report, whereas an editor wants what is left. */
export class Problems {
  readonly all: PresetProblem[] = [];
  /** The first report, as CMake prints it. */
  firstReport: string | undefined;

  unrecognised: Presets['unrecognised'];

  /** With a CMake that is newer than we know, what is not recognised is no problem. */
  noteUnrecognised({ path }: Source, offset: number | undefined, construct: string): void {
    this.unrecognised ??= { file: path, offset, construct };
  }

  report(source: Source, faults: readonly Fault[]): void {
    for (const { message, offset } of faults) this.all.push({ file: source.path, offset, message });
    this.firstReport ??= faults.map((fault) => describe(source, fault)).join('\n');
  }

  /** For messages that CMake prints without a position. */
  reportAt(source: Source, offset: number | undefined, ...messages: string[]): void {
    this.report(
      source,
      messages.map((message) => ({ message, offset, bare: true })),
    );
  }
}
