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
  const [first, second] = [curveOf(anchor), curveOf(test)];
  if (!first || !second) return null;
  const from = Math.max(first[0].x, second[0].x);
  const to = Math.min(first.at(-1)!.x, second.at(-1)!.x);
  if (to <= from) return null;
  return 100 * Math.expm1((integral(second, from, to) - integral(first, from, to)) / (to - from));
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
