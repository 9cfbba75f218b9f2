// Finds where two videos no longer show the same picture at the same place: one starts later, or has lost or repeated
// some. Distances are mean squared errors between fingerprints.

type Fingerprint = Float32Array;

/** The watch tries shifts up to this, over so many pairs. */
const NEAR = 3;
const WINDOW = 6;
/** A shift that comes this close to the unshifted distance is worth a search. */
const HINT = 0.93;
/** So is a distance above this, which is 28 dB. */
const FAR = 100;
/** After a search in vain the watch rests for so many pairs, and twice as long the next time. */
const REST = 100;

/** How many pairs before the latest a search begins. */
export const LOOK_BACK = 2 * WINDOW;
/** Each search has a range, and accepts a shift that leaves at most a share of the distance. */
export const SEARCHES = [
  { range: 16, share: 0.3 },
  { range: 250, share: 0.7 },
];
export const PROBES = WINDOW;

function distance(a: Fingerprint, b: Fingerprint): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += (a[at] - b[at]) ** 2;
  return sum / a.length;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** Looks at each pair as it is measured, at little cost. */
export class ShiftWatch {
  readonly #pairs: [Fingerprint, Fingerprint][] = [];
  /** For each recent pair: its own distance, and then those under each near shift. */
  readonly #distances: number[][] = [];
  #tolerated = FAR;
  #rest = 0;
  #nextRest = REST;

  add(reference: Fingerprint, test: Fingerprint): void {
    const earlier = this.#pairs.slice(-NEAR);
    if (this.#pairs.push([reference, test]) > NEAR) this.#pairs.shift();
    this.#rest--;
    if (earlier.length < NEAR) return;
    const shifted = earlier.flatMap((pair) => [distance(reference, pair[1]), distance(pair[0], test)]);
    if (this.#distances.push([distance(reference, test), ...shifted]) > WINDOW) this.#distances.shift();
  }

  /** The mean of the recent pairs. */
  get distance(): number {
    return sumOf(this.#distances.map(([own]) => own)) / Math.max(1, this.#distances.length);
  }

  /** What the best near shift leaves of the distance. */
  get share(): number {
    const [own, ...shifted] = Array.from({ length: 2 * NEAR + 1 }, (_, at) =>
      sumOf(this.#distances.map((all) => all[at])),
    );
    return own > 0 ? Math.min(...shifted) / own : 1;
  }

  get isSuspicious(): boolean {
    return this.distance > this.#tolerated || this.share < (this.#rest > 0 ? SEARCHES[0].share : HINT);
  }

  /** A search has found nothing. */
  calm(): void {
    this.#tolerated = Math.max(FAR, 4 * this.distance);
    this.#rest = this.#nextRest;
    this.#nextRest *= 2;
    this.#distances.length = 0;
  }
}

/** From pair `at` on, so many pictures of the reference are to be passed over; of the other video if negative. */
export interface Shift {
  at: number;
  by: number;
}

/** Both lists start with the same pair, and `latest` is the place of the one that was suspicious. */
export function findShift(
  references: Fingerprint[],
  tests: Fingerprint[],
  latest: number,
  { range, share }: (typeof SEARCHES)[number],
): Shift | undefined {
  const distanceAt = (pair: number, by: number): number | undefined => {
    const [reference, test] = [references.at(pair + Math.max(0, by)), tests.at(pair + Math.max(0, -by))];
    return reference && test && distance(reference, test);
  };
  const shareOf = (by: number): number => {
    let [shifted, own] = [0, 0];
    for (let pair = latest; pair < latest + PROBES; pair++) {
      const [moved, unmoved] = [distanceAt(pair, by), distanceAt(pair, 0)];
      if (moved !== undefined && unmoved !== undefined) [shifted, own] = [shifted + moved, own + unmoved];
    }
    return own > 0 ? shifted / own : 1;
  };
  let best = { by: 0, share };
  for (let size = 1; size <= range; size++) {
    for (const by of [size, -size]) if (shareOf(by) < best.share) best = { by, share: shareOf(by) };
  }
  if (best.by === 0) return undefined;

  // The shift begins where it gains the most in all. Still pictures fit either way, and go with it.
  let [gain, most, at] = [0, 0, latest];
  for (let pair = latest - 1; pair >= 0; pair--) {
    gain += (distanceAt(pair, 0) ?? 0) - (distanceAt(pair, best.by) ?? 0);
    if (gain >= most) [most, at] = [gain, pair];
  }
  return { at, by: best.by };
}
