import { seededRandom } from './fixtures.js';

export interface Choices {
  /** A whole number from `low` to `high`. */
  between(low: number, high: number): number;
  pick<const T>(items: readonly T[]): T;
}

export function seededChoices(seed: number): Choices {
  // Neighbouring seeds would otherwise start alike.
  const below = seededRandom(Math.imul(seed + 1, 0x9e3779b1));
  return { between: (low, high) => low + below(high - low + 1), pick: (items) => items[below(items.length)] };
}
