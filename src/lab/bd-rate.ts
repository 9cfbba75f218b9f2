// The Bjøntegaard delta rate, with the piecewise cubic interpolation of ITU-T HSTP-VID-WPOM.

export interface RatePoint {
  rate: number;
  psnr: number;
}

/** The logarithm of the rate over quality, with the slope at each point. */
type Curve = { x: number; y: number; slope: number }[];

/**
 * By how many percent `test` needs more bits than `anchor` for the same quality, over the qualities that both reach.
 * It is `null` if they share none, or if a curve has the same quality twice.
 */
export function bdRate(anchor: RatePoint[], test: RatePoint[]): number | null {
  return rateDifference(anchor, test)?.mean ?? null;
}

/** How many percent more bits one curve needs than another, over the qualities `from` to `to` that both reach. */
export interface RateDifference {
  from: number;
  to: number;
  mean: number;
  /** Outside those qualities, it is that at the nearest. */
  at(psnr: number): number;
}

/** In decibels: so narrow that the mean over it is the value at its start. */
const POINT_WIDTH = 1e-4;

export function rateDifference(anchor: RatePoint[], test: RatePoint[]): RateDifference | undefined {
  const [first, second] = [curveOf(anchor), curveOf(test)];
  if (!first || !second) return undefined;
  const from = Math.max(first[0].x, second[0].x);
  const to = Math.min(first[first.length - 1].x, second[second.length - 1].x);
  if (to <= from) return undefined;
  const meanOver = (start: number, end: number): number =>
    100 * Math.expm1((integral(second, start, end) - integral(first, start, end)) / (end - start));
  const at = (psnr: number): number => {
    const start = Math.max(from, Math.min(to - POINT_WIDTH, psnr));
    return meanOver(start, start + POINT_WIDTH);
  };
  return { from, to, mean: meanOver(from, to), at };
}

function curveOf(points: RatePoint[]): Curve | undefined {
  const knots = points.map(({ rate, psnr }) => ({ x: psnr, y: Math.log(rate) })).toSorted((a, b) => a.x - b.x);
  const spans = knots.slice(1).map(({ x, y }, at) => ({
    width: x - knots[at].x,
    rise: (y - knots[at].y) / (x - knots[at].x),
  }));
  if (spans.length < 2 || spans.some(({ rise }) => !Number.isFinite(rise))) return undefined;
  return knots.map((knot, at) => {
    if (at === 0) return { ...knot, slope: endSlope(spans[0], spans[1]) };
    if (at === spans.length) return { ...knot, slope: endSlope(spans[at - 1], spans[at - 2]) };
    return { ...knot, slope: innerSlope(spans[at - 1], spans[at]) };
  });
}

interface Span {
  width: number;
  rise: number;
}

/** A weighted harmonic mean, which keeps the curve from overshooting. */
function innerSlope(left: Span, right: Span): number {
  if (left.rise * right.rise <= 0) return 0;
  const [leftWeight, rightWeight] = [2 * right.width + left.width, right.width + 2 * left.width];
  return (leftWeight + rightWeight) / (leftWeight / left.rise + rightWeight / right.rise);
}

function endSlope(outer: Span, inner: Span): number {
  const slope = ((2 * outer.width + inner.width) * outer.rise - outer.width * inner.rise) / (outer.width + inner.width);
  if (slope * outer.rise <= 0) return 0;
  return outer.rise * inner.rise < 0 && Math.abs(slope) > 3 * Math.abs(outer.rise) ? 3 * outer.rise : slope;
}

function integral(curve: Curve, from: number, to: number): number {
  return curve.slice(1).reduce((sum, end, at) => {
    const start = curve[at];
    const width = end.x - start.x;
    const rise = (end.y - start.y) / width;
    const square = (3 * rise - 2 * start.slope - end.slope) / width;
    const cube = (start.slope - 2 * rise + end.slope) / width ** 2;
    const upTo = (x: number): number => {
      const t = Math.max(0, Math.min(width, x - start.x));
      return t * (start.y + t * (start.slope / 2 + t * (square / 3 + (t * cube) / 4)));
    };
    return sum + upTo(to) - upTo(from);
  }, 0);
}
