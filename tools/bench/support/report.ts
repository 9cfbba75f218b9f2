/** One decoder with one clip. */
export interface Entrant {
  /** Does the work once, and gives the milliseconds that it took. */
  measure(): Promise<number>;
  close?(): Promise<void>;
}

/** By the entrant's name, one time for each round. */
export type Times = Map<string, number[]>;

/** In turns, a slow spell of the machine hits all entrants. They are closed afterwards. */
export async function takeTurns(title: string, entrants: Map<string, Entrant>, rounds: number): Promise<Times> {
  const times: Times = new Map();
  try {
    for (let round = 1; round <= rounds; round++) {
      console.error(`${title}: round ${round}`);
      for (const [name, entrant] of entrants) times.set(name, [...(times.get(name) ?? []), await entrant.measure()]);
    }
  } finally {
    for (const entrant of entrants.values()) await entrant.close?.();
  }
  return times;
}

export function median(values: number[] = []): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Not a number if there are no values. */
export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Taken round by round, as the machine's own speed drifts. */
export function speedRatio(times: Times, name: string, other: string): number {
  const others = times.get(other) ?? [];
  return median(times.get(name)?.map((own, round) => others[round] / own));
}

/** In Markdown; nothing if there are no rows. */
export function printTable(head: string[], rows: (string | number)[][]): void {
  if (rows.length === 0) return;
  const textOf = (cell: string | number): string =>
    typeof cell === 'string' ? cell : Number.isFinite(cell) ? cell.toFixed(2) : '';
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.map(textOf).join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}
