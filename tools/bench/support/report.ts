import type { Measurement } from './runtimes.js';

/** By the entrant's name, one measurement for each round. */
export type ClipResults = Map<string, Measurement[]>;

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function ratesOf(results: ClipResults, name: string): number[] {
  return (results.get(name) ?? []).map(({ pictures, milliseconds }) => (1000 * pictures) / milliseconds);
}

export function rate(results: ClipResults, name: string): number {
  return median(ratesOf(results, name));
}

/** Taken round by round, as the machine's own speed drifts. */
export function speedRatio(results: ClipResults, name: string, other: string): number {
  const others = ratesOf(results, other);
  return median(ratesOf(results, name).map((own, round) => own / others[round]));
}

/** A Markdown table with a column for each clip. Rows that have no figures are left out. */
export function printTable(
  title: string,
  clips: Map<string, ClipResults>,
  rows: [name: string, figure: (results: ClipResults) => number][],
  { digits = 0, withMean = false } = {},
): void {
  const head = [title, ...clips.keys(), ...(withMean ? ['geometric mean'] : [])];
  const lines = [head, head.map(() => '---')];
  for (const [name, figure] of rows) {
    const figures = Array.from(clips.values(), figure);
    if (withMean) figures.push(figures.reduce((product, value) => product * value) ** (1 / figures.length));
    if (figures.some(Number.isFinite)) lines.push([name, ...figures.map((value) => value.toFixed(digits))]);
  }
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
