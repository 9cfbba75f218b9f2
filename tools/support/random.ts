import { seededRandom } from './fixtures.js';

/** Seeded choices: whole numbers from `low` to `high`, and items of a list. */
export function seededChoices(seed) {
  // Neighbouring seeds would otherwise start alike.
  const below = seededRandom(Math.imul(seed + 1, 0x9e3779b1));
  return { between: (low, high) => low + below(high - low + 1), pick: (items) => items[below(items.length)] };
}
