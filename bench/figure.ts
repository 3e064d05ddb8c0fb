/** What a part of the benchmark reports. */

export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  /** Without either limit, the figure is only for information. */
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The measurements behind it. */
  readonly detail?: string;
}

/** It gets the project folders and the scripts that the command line names. */
export type Part = (
  projects: readonly string[],
  scripts: readonly string[],
) => Iterable<Figure> | AsyncIterable<Figure>;

export function isMet({ value, atLeast = -Infinity, atMost = Infinity }: Figure): boolean {
  return value >= atLeast && value <= atMost;
}

export function rounded(value: number): string {
  return Math.abs(value) >= 100 ? value.toFixed(0) : String(Number(value.toPrecision(3)));
}

export function formatFigure(figure: Figure): string {
  const { name, value, unit, atLeast, atMost, detail = '' } = figure;
  const limit = atLeast ?? atMost;
  const target = limit === undefined ? '' : `${atLeast === undefined ? '<=' : '>='} ${limit}${unit}`;
  const verdict = limit === undefined ? '' : isMet(figure) ? 'ok' : 'MISSED';
  const columns = [verdict.padEnd(6), name.padEnd(50), (rounded(value) + unit).padStart(9), target.padEnd(10), detail];
  return columns.join('  ').trimEnd();
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
